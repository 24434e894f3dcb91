//! `evoku record`.

use crate::desk::{CLASSIC, Desk, repository};

#[test]
fn every_view_is_recorded_in_every_format_with_the_same_bytes_each_time() {
    let desk = Desk::new();
    for view in ["run", "population", "crossover", "generation", "map"] {
        for (ending, start) in [("gif", &b"GIF89a"[..]), ("png", b"\x89PNG"), ("svg", b"<svg")] {
            let record = || {
                desk.out(&format!(
                    "record --preset ga-small --view {view} --steps 4 --size 80x24 --out a.{ending} --force"
                ));
                std::fs::read(desk.0.path().join(format!("a.{ending}"))).unwrap()
            };
            let first = record();
            assert!(first.starts_with(start) && first == record(), "{view} as {ending}");
        }
    }
}

#[test]
fn a_recording_has_no_hints_and_takes_a_theme() {
    let desk = Desk::new();
    desk.out("record --steps 3 --out plain.svg");
    desk.out("record --steps 3 --theme ascii --present --out ascii.svg");
    assert!(["help", "New here", "m/M"].iter().all(|hint| !desk.read("plain.svg").contains(hint)));
    assert!(desk.read("ascii.svg").contains("###") && !desk.read("ascii.svg").contains("100 particles"));
}

#[test]
fn a_name_stays_text_and_a_saved_run_keeps_its_edits() {
    let desk = Desk::new();
    desk.write("a&b.txt", CLASSIC);
    desk.out("record a&b.txt --steps 3 --out a.svg");
    assert!(
        desk.read("a.svg").contains(" · a&amp;b.txt</text>") && desk.read("a.svg").contains("generation 3")
    );
    std::fs::copy(repository().join("tests/samples/v1.run.ron"), desk.0.path().join("saved.run.ron"))
        .unwrap();
    desk.out("record saved.run.ron --out b.svg");
    assert!(desk.read("b.svg").contains('→'));
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let desk = Desk::new();
    for (line, cause) in [
        ("--size 301x30 --out a.gif", "300x100"),
        ("--steps 9000 --out a.gif", "limit is 120 s"),
        ("--steps 1000001 --out a.png", "1,000,000"),
        ("--out a.mp4", ".gif, .png or .svg"),
        ("hard --preset ants --view crossover --steps 0 --out a.png", "no parents"),
    ] {
        let ran = desk.run(&format!("record {line}"));
        assert!(ran.status == 2 && ran.err.contains(cause), "{line}: {}", ran.err);
    }
    assert_eq!(desk.0.path().read_dir().unwrap().count(), 0);
}
