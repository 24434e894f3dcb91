//! The commands that need no terminal, on the real binary.

mod comparisons;
mod desk;
mod exercises;
mod identity;
mod logs;
mod pictures;
#[cfg(unix)]
mod processes;
#[cfg(unix)]
mod programs;
mod scripts;
#[cfg(unix)]
mod verdicts;

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use desk::{CLASSIC, Desk, repository};

#[test]
fn solve_prints_the_promised_fields_for_seeds_in_a_row() {
    let desk = Desk::new();
    let runs = desk.runs("--runs 2 --seed 9");
    let mut fields: Vec<&String> = runs[0].as_object().unwrap().keys().collect();
    fields.sort();
    assert_eq!(
        fields,
        [
            "evaluations",
            "fitness",
            "found_at",
            "grid",
            "max_fitness",
            "overrun",
            "preset",
            "puzzle",
            "restarts",
            "seconds",
            "seed",
            "solved",
            "steps",
            "stop"
        ]
    );
    assert_eq!((&runs[0]["stop"], &runs[0]["evaluations"]), (&"evaluations".into(), &100_000.into()));
    assert_eq!((&runs[1]["stop"], &runs[1..]), (&"solved".into(), &desk.runs("--seed 10")[..]));
    assert_eq!([desk.run("solve --seed 9").status, desk.run("solve --seed 10").status], [1, 0]);
}

#[test]
fn diagnose_gives_the_same_forecast_with_any_number_of_threads() {
    let desk = Desk::new();
    let line = "diagnose --preset gpso:population=20,mutation=0 --seed 1 --max-evals 4000 --json";
    let with_threads = |threads| {
        let mut command = desk.command(&format!("{line} --step 100"));
        serde_json::from_slice::<serde_json::Value>(
            &command.env("RAYON_NUM_THREADS", threads).output().unwrap().stdout,
        )
        .unwrap()
    };
    let found = with_threads("1");
    assert_eq!(found, with_threads("3"));
    assert_eq!((&found["step"], &found["forecast"][0]["set"]), (&100.into(), &serde_json::json!({})));
    assert_eq!(found["forecast"][1]["runs"], 64);
    assert!(found["findings"].as_array().unwrap().iter().any(|finding| finding["kind"] == "digits-lost"));
    assert!(desk.out(line).contains(r#""step":199"#) && desk.out(line).contains(r#""forecast":[]"#));
}

#[test]
fn a_limit_on_the_command_line_replaces_the_presets_rule() {
    let run =
        &Desk::new().runs("hard --preset ga-tournament --set population=100 --max-evals 9000 --seed 1")[0];
    assert_eq!((&run["steps"], &run["stop"]), (&89.into(), &"evaluations".into()));
}

#[test]
fn bad_input_gets_status_2_and_its_cause() {
    let desk = Desk::new();
    desk.write("broken.ron", "(version: 1, puzzle_name: ");
    desk.write("newer.ron", "(version: 99, novelty: 1)");
    for (line, cause) in [
        (format!("solve {}", &CLASSIC[1..]).as_str(), "80 cells"),
        (&CLASSIC.replacen('.', "5", 1), "r1c1 and r1c3"),
        ("clasic", "Did you mean 'classic'?"),
        ("slove", "Did you mean `evoku solve`?"),
        ("--preset gspo", "Did you mean 'gpso'?"),
        ("--set mutation=NaN", "from 0 to 1"),
        ("--set sociality=0.9", "over 1"),
        ("--set population=1000000", "from 2 to 100000"),
        ("solve 49x49 --preset ga:population=30000", "25,510 or less"),
        ("49x49 --set population=30000", "too much memory"),
        ("--max-seconds nan", "above 0"),
        ("--speed 0", "or max"),
        ("", "evoku solve"),
        ("solve 16x16 --index 21", "from 1 to 20"),
        ("solve '16x16#0'", "from 1 to 20"),
        ("solve '16x16#2' --index 3", "not both"),
        ("solve missing.txt", "no file missing.txt"),
        ("solve --box 2x3", "holds none"),
        ("solve --preset '\x1b[2J'", "\u{fffd}[2J"),
        ("crossover --parent '1 2 3' --parent '1 1 3'", "needs permutations"),
        ("generation --step 0", "the first is 1"),
        ("generation hard --preset ga-tournament:population=10 --step 50 --print", "ended at generation 40"),
        ("race gpso", "two to four"),
        ("race ga gpso hard", "--puzzle hard"),
        ("solve ga", "--preset ga"),
        ("solve --mutation 0.3", "--set mutation=VALUE"),
        ("--seed 1 solve", "comes first"),
        ("replay broken.ron --check", "cut short"),
        ("replay newer.ron", "newer evoku"),
        ("lesson newer.ron", "newer evoku"),
        ("report broken.ron", "not a result file"),
        ("sweep --out broken.ron", "holds something else"),
        ("puzzle generate --size 7", "choose from 4, 6, 8"),
        ("puzzle generate --out broken.ron", "--force"),
    ] {
        let ran = desk.run(line);
        assert!(
            ran.status == 2 && ran.err.contains(cause) && ran.out.is_empty(),
            "evoku {line}: {}",
            ran.err
        );
    }
    assert_eq!(desk.read("broken.ron"), "(version: 1, puzzle_name: ");
}

#[test]
fn every_command_checks_its_output_before_it_reads_or_works() {
    let desk = Desk::new();
    // Each input is missing too, so only a check that comes first can name the folder.
    for line in [
        "record missing.txt --out nofolder/a.gif",
        "report missing.csv --out nofolder/a.txt",
        "sweep missing.ron --out nofolder/a.csv",
        "reproduce missing.ron --out nofolder/a.csv",
        "puzzle generate --evolve missing.ron --out nofolder/a.txt",
        "script new --out nofolder/a.lua",
        "exercise --key key.txt --out nofolder/a.txt",
    ] {
        let ran = desk.run(line);
        assert!(ran.status == 2 && ran.err.contains("there is no folder nofolder"), "{line}: {}", ran.err);
    }
    assert_eq!(desk.0.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_damaged_puzzle_does_not_stop_the_rest() {
    let ran = Desk::new()
        .feed("solve - --all --preset repair --json", &format!("{CLASSIC}\n{}\n{CLASSIC}", &CLASSIC[2..]));
    assert_eq!((ran.status, ran.out.lines().count()), (2, 2));
    assert!(ran.err.contains("line 2") && ran.out.contains("stdin#3"));
}

#[test]
fn a_puzzle_can_be_named_as_the_program_prints_it() {
    let desk = Desk::new();
    assert_eq!(desk.out("puzzle show '16x16#3'"), desk.out("puzzle show 16x16 --index 3"));
    desk.write("draft#2", CLASSIC);
    assert_eq!(desk.out("puzzle show 'draft#2' --line").trim_end(), CLASSIC);
}

#[test]
fn generate_prints_each_puzzle_as_it_is_made() {
    let desk = Desk::new();
    let mut endless = desk.command("puzzle generate --size 4 --seed 1 --count 1000000000000");
    let mut child = endless.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(lines.next()));
    // The limit only turns a hang into a failure.
    let first = receiver.recv_timeout(std::time::Duration::from_secs(60));
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(first.unwrap().unwrap().unwrap(), desk.out("puzzle generate --size 4 --seed 1").trim_end());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::new();
    let mut child = desk
        .command("solve 4x4 --runs 100000000")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn the_handout_ends_with_the_papers_child() {
    let handout = Desk::new().out("crossover --print");
    assert!(handout.contains("parent 1  1 5 3 4 2 6 7") && handout.ends_with("\n1 5 3 4 2 7 6\n"));
}

#[test]
fn each_small_bundled_puzzle_comes_from_the_command_beside_it() {
    let desk = Desk::new();
    for name in ["02-easy", "03-medium", "04-hard", "05-4x4", "06-6x6", "07-12x12", "09b-36x36", "09c-49x49"]
    {
        let file = fs::read_to_string(repository().join(format!("puzzles/{name}.txt"))).unwrap();
        let lines: Vec<&str> = file.lines().collect();
        assert_eq!(desk.out(lines[1].strip_prefix("# evoku ").unwrap()).trim_end(), lines[2]);
    }
}

/// One sample of each released format. They must open in every later release, so they are never edited.
#[test]
fn files_of_every_format_version_still_open() {
    let desk = Desk::new();
    let sample = |name: &str| {
        shlex::try_quote(repository().join("tests/samples").join(name).to_str().unwrap())
            .unwrap()
            .into_owned()
    };
    assert!(desk.out(&format!("presets {}", sample("v1.preset.ron"))).contains("\"mutation\": 0.6"));
    assert!(desk.out(&format!("presets {} --params", sample("v2.preset.ron"))).contains("How many swaps"));
    for run in ["v1.run.ron", "v2.run.ron"] {
        assert!(desk.out(&format!("replay --check {}", sample(run))).contains("repeats exactly"));
    }
    desk.out("script new --out mine.lua");
    assert!(desk.run(&format!("sweep {} --out two.csv", sample("v2.sweep.ron"))).err.contains("4 runs"));
    assert!(desk.out(&format!("report {}", sample("v1.results.csv"))).contains("gpso mutation=0.30"));
    assert!(desk.out(&format!("report {}", sample("v2.results.csv"))).contains("Budget: 2,000 evaluations."));
    assert!(desk.out(&format!("report {}", sample("v4.results.csv"))).contains("0 of 3 runs"));
    for log in ["v1.log.csv", "v2.log.csv"] {
        assert!(
            desk.out(&format!("report {} --plot generations", sample(log))).contains("average of 3 runs")
        );
    }
    assert!(desk.out(&format!("report {}", sample("v3.results.csv"))).contains("go by generations"));
    assert!(
        desk.out(&format!("replay --check {}", sample("v1.program.jsonl")))
            .contains("solved after 1 step and 4")
    );
    assert!(desk.run(&format!("sweep {} --out new.csv", sample("v1.sweep.ron"))).err.contains("4 runs"));
    assert!(desk.out(&format!("reproduce {}", sample("v1.experiment.ron"))).contains("2/2 (1/2)"));
    for lesson in ["v1.lesson.ron", "v2.lesson.ron", "v3.lesson.ron", "v4.lesson.ron"] {
        assert!(desk.run(&format!("lesson {}", sample(lesson))).err.contains("needs a terminal"));
    }
}

#[test]
fn a_puzzle_may_begin_with_a_dash() {
    let desk = Desk::new();
    for puzzle in ["-2--3--1--4--3-2", "'-1 2 -1 -1 3 -1 -1 1 -1 -1 4 -1 -1 3 -1 2'"] {
        assert_eq!(desk.out(&format!("puzzle show {puzzle} --line")), ".2..3..1..4..3.2\n");
        desk.out(&format!("sweep --puzzle {puzzle} --runs 1 --out runs.csv"));
    }
    assert!(desk.run("solve --max-generationz").err.contains("--max-generations"));
}

#[test]
fn a_printed_mask_can_be_typed_again() {
    let desk = Desk::new();
    let parents = "crossover --op pmx --parent ABCDEFGHI --parent ICGHBFEAD --print";
    assert_eq!(
        desk.out(&format!("{parents} --cuts 4-7")),
        desk.out(&format!("{parents} --mask '2 2 2 1 1 1 1 2 2'"))
    );
}

/// Runs each `evoku` line in the `sh` blocks of a page, in one folder, after writing the files that the
/// page shows. Where a command takes long, it is cut down by flags that every such command has.
#[test]
fn the_documented_commands_run() {
    let pages = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages.chain([repository().join("README.md")]) {
        let (desk, text) = (Desk::new(), fs::read_to_string(&page).unwrap());
        desk.out("program module --out evoku.py");
        fs::copy(repository().join("tests/samples/v1.program.jsonl"), desk.0.path().join("run.jsonl"))
            .unwrap();
        for block in text.split("```").skip(1).step_by(2) {
            let (language, body) = block.split_once('\n').unwrap();
            let opener = [("ron", "// "), ("lua", "-- ")].into_iter().find(|(known, _)| *known == language);
            if let Some(name) = opener.and_then(|(_, opener)| body.strip_prefix(opener)?.lines().next()) {
                desk.write(name, body);
            }
            for line in
                body.lines().filter(|_| language == "sh").filter_map(|line| line.strip_prefix("evoku"))
            {
                let line = line.split(" #").next().unwrap().trim();
                let (line, target) =
                    line.split_once(" > ").map_or((line, None), |(line, target)| (line, Some(target)));
                let ran = desk.run(&cut_down(line));
                // The tests must pass without Python. Then a program does not start, and its results are missing.
                let needs_python = page.ends_with("programs.md") || body.contains("--program");
                let lacks_python = needs_python && !has_python();
                let has_run = ran.status < 2 || ran.err.contains("needs a terminal") || lacks_python;
                assert!(has_run, "{}: evoku {line}: {}", page.display(), ran.err);
                if let Some(target) = target.filter(|target| !target.contains('/')) {
                    desk.write(target, &ran.out);
                }
                count += 1;
            }
        }
    }
    assert!(count > 40);
}

fn has_python() -> bool {
    std::process::Command::new("python").arg("--version").output().is_ok_and(|ran| ran.status.success())
}

fn cut_down(line: &str) -> String {
    if !["solve", "sweep ", "reproduce ", "puzzle rate"].iter().any(|command| line.starts_with(command)) {
        return line.into();
    }
    let mut words: Vec<&str> = line.split(' ').collect();
    while let Some(at) =
        words.iter().position(|word| ["--runs", "--max-evals", "--max-seconds"].contains(word))
    {
        words.drain(at..at + 2);
    }
    words.join(" ") + " --runs 1 --max-evals 500"
}
