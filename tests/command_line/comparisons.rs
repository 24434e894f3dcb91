//! Sweeps and reports compare runs fairly, and write the files that were asked for.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::desk::{CLASSIC, Desk, repository};

impl Desk {
    pub fn report(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.out(&format!("report {arguments} --format json"))).unwrap()
    }

    pub fn column(&self, arguments: &str, field: &str) -> Vec<Value> {
        self.report(arguments)["groups"]
            .as_array()
            .unwrap()
            .iter()
            .map(|group| group[field].clone())
            .collect()
    }

    /// Rewrites a result file as version 1 had it, or with a column emptied.
    pub fn rewrite(&self, from: &str, to: &str, change: impl Fn(&mut Vec<String>, bool)) {
        let mut writer = csv::Writer::from_path(self.0.path().join(to)).unwrap();
        let mut reader =
            csv::ReaderBuilder::new().has_headers(false).from_path(self.0.path().join(from)).unwrap();
        for (line, record) in reader.records().enumerate() {
            let mut fields: Vec<String> = record.unwrap().iter().map(String::from).collect();
            change(&mut fields, line == 0);
            writer.write_record(fields).unwrap();
        }
    }
}

fn to_version_1(fields: &mut Vec<String>, is_header: bool) {
    fields.drain(14..18);
    if !is_header {
        fields[0] = "1".into();
    }
}

#[test]
fn a_run_is_judged_by_what_it_had_at_the_budget() {
    let desk = Desk::new();
    desk.out("sweep --preset gpso,memetic --max-evals 10000 --runs 30 --out runs.csv");
    let runs = desk.runs("--preset memetic --max-evals 10000 --runs 30 --seed 1");
    let solved = || runs.iter().filter(|run| run["solved"] == true);
    let in_time = solved().filter(|run| run["found_at"].as_u64().unwrap() <= 10_000).count();
    assert!(solved().count() == 23 && in_time < 23);
    assert!(runs.iter().all(|run| run["overrun"].as_u64().unwrap() + 10_000 == run["evaluations"]));
    assert_eq!(desk.column("runs.csv", "solved"), [0, in_time]);
    assert_eq!(desk.run("report runs.csv").err, "");
    let told = desk.run("solve --preset memetic --max-evals 10000 --runs 30 --seed 1").out;
    assert!(
        told.contains("overran the budget by")
            && told.contains(&format!("{} of them after the budget", 23 - in_time))
    );
    let experiment = r#"(version: 1, title: "", paper: "", about: "", stand_ins: "", base: (preset: "memetic",
        puzzles: ["classic"], show: solved), size: (runs: 30), columns: [()], rows: [()])"#;
    desk.write("table.ron", experiment);
    assert!(desk.out("reproduce table.ron --max-evals 10000").contains(&format!(" {in_time}/30")));
}

#[test]
fn budgets_stay_apart_and_are_named() {
    let desk = Desk::new();
    for budget in [2000, 10_000] {
        desk.out(&format!(
            "sweep --puzzle hard --puzzle medium --runs 2 --max-evals {budget} --out {budget}.csv"
        ));
        desk.rewrite(&format!("{budget}.csv"), &format!("old{budget}.csv"), to_version_1);
    }
    assert_eq!(
        desk.column("2000.csv 10000.csv --pool", "label"),
        ["gpso (2,000 evaluations)", "gpso (10,000 evaluations)"]
    );
    assert_eq!(desk.column("2000.csv 10000.csv", "label")[1], "gpso (10,000 evaluations)");
    assert_eq!(desk.column("old2000.csv old10000.csv --pool", "runs"), [4, 4]);
    assert!(desk.run("report 2000.csv 10000.csv").err.contains("budgets differ"));
    let old = desk.run("report old2000.csv old10000.csv");
    assert!(old.out.contains("gpso (up to 2,000 evaluations)") && old.err.contains("older file"));
    assert_eq!(desk.column("old2000.csv 2000.csv", "runs"), [2, 2]);
}

#[test]
fn an_emptied_column_drops_no_run() {
    let desk = Desk::new();
    desk.out("sweep --preset gpso,gpso:mutation=0.3,memory=0.4,de --runs 3 --max-evals 500 --out runs.csv");
    desk.rewrite("runs.csv", "emptied.csv", |fields, is_header| {
        if !is_header {
            fields[2].clear();
        }
    });
    assert_eq!(desk.column("emptied.csv", "label"), ["de", "gpso", "gpso mutation=0.30 memory=0.40"]);
    assert_eq!(desk.report("emptied.csv"), desk.report("runs.csv"));
}

#[test]
fn a_missing_shard_is_counted() {
    let desk = Desk::new();
    for shard in [1, 3] {
        desk.out(&format!(
            "sweep --preset gpso,de --runs 6 --max-evals 200 --shard {shard}/3 --out {shard}.csv"
        ));
    }
    assert!(desk.run("report 1.csv 3.csv").err.contains("4 of a sweep's 12 runs are absent"));
}

#[test]
fn a_sweep_begun_in_version_1_is_finished_in_it() {
    let desk = Desk::new();
    let sample = std::fs::read_to_string(repository().join("tests/samples/v1.results.csv")).unwrap();
    let begun: String = sample.split_inclusive('\n').take(3).collect();
    desk.write("runs.csv", &begun);
    assert!(
        desk.run("sweep --vary mutation=0.3,0.7 --runs 2 --max-evals 2000 --out runs.csv")
            .err
            .contains("2 of them new")
    );
    assert!(desk.read("runs.csv").starts_with(&begun));
    assert_eq!(desk.column("runs.csv", "mean_fitness"), [219.0, 220.0]);
}

/// That tool charges a run the first number of evaluations at which it has the target, or else its last number.
#[test]
fn iohanalyzer_gets_the_reports_expected_running_time() {
    let desk = Desk::new();
    desk.out("sweep --preset gpso-ring,ga:population=300,repair,memetic --runs 12 --out runs.csv");
    let export = desk.out("report runs.csv --format ioh");
    let mut groups: BTreeMap<&str, BTreeMap<&str, Vec<_>>> = BTreeMap::new();
    for row in export.lines().skip(1).map(|row| row.split(',').collect::<Vec<_>>()) {
        let point: (u64, u64) = (row[0].parse().unwrap(), row[1].parse().unwrap());
        groups.entry(row[3]).or_default().entry(row[5]).or_default().push(point);
    }
    for group in desk.report("runs.csv")["groups"].as_array().unwrap() {
        let runs = &groups[group["label"].as_str().unwrap()];
        let grids: BTreeSet<Vec<u64>> =
            runs.values().map(|run| run.iter().map(|point| point.0).collect()).collect();
        assert_eq!(grids.len(), 1);
        let hits: Vec<Option<u64>> =
            runs.values().map(|run| run.iter().find(|point| point.1 == 243).map(|point| point.0)).collect();
        let spent: u64 = hits.iter().map(|hit| hit.unwrap_or(*grids.first().unwrap().last().unwrap())).sum();
        assert_eq!(group["expected_running_time"], spent as f64 / hits.iter().flatten().count() as f64);
    }
    assert_eq!(groups["gpso-ring"]["1"].last().unwrap().0, 100_000);
}

#[test]
fn a_file_holds_what_its_ending_says_or_is_refused() {
    let desk = Desk::new();
    desk.write("a<b&_.txt", CLASSIC);
    desk.out("sweep --vary mutation=0,1 --vary memory=0,0.5 --puzzle a<b&_.txt --runs 3 --max-evals 300 --out runs.csv");
    desk.out("report runs.csv --out figure.PNG");
    assert!(std::fs::read(desk.0.path().join("figure.PNG")).unwrap().starts_with(b"\x89PNG"));
    for (flags, words) in [
        ("", "evaluations (log scale)"),
        ("--plot success", "runs solved (%)"),
        ("--plot box", "final fitness"),
        ("--plot heatmap --metric fitness", "mean best fitness"),
        ("--format heatmap", "% solved"),
        ("--plot effect", "Success against memory"),
        ("--plot heatmap --label gpso=Swarm", "Swarm on"),
    ] {
        desk.out(&format!("report runs.csv {flags} --out figure.svg --force"));
        let figure = desk.read("figure.svg");
        assert!(
            figure.starts_with("<svg") && figure.contains(words) && figure.contains("a&lt;b&amp;_"),
            "{flags}"
        );
    }
    assert!(desk.out("report runs.csv --plot box --title '<My title>'").contains("&lt;My title&gt;"));
    desk.out("report runs.csv --out table.tex");
    assert!(
        ["\\begin{tabular}", "a$<$b\\&\\_", "& SD", " A &"]
            .iter()
            .all(|words| desk.read("table.tex").replace("  ", " ").contains(words))
    );
    for line in [
        "report runs.csv --out x.pdf",
        "report runs.csv --out x.html",
        "report runs.csv --format json --out x.png",
        "report runs.csv --plot box --out x.md",
        "report runs.csv --title Mine --out x.md",
        "report runs.csv --label unknown=Mine --out x.svg",
        "sweep --out x.xlsx",
        "puzzle generate --out x.png",
    ] {
        assert_eq!(desk.run(line).status, 2, "{line}");
        assert!(!desk.0.path().join(line.rsplit(' ').next().unwrap()).exists());
    }
    assert!(desk.run("report runs.csv --out ./runs.csv --force").err.contains("own input"));
    #[cfg(unix)]
    assert!(desk.run("report /dev/zero").err.contains("limit of 256 MiB"));
}

#[test]
fn solve_says_when_there_is_no_solution() {
    let ran = Desk::new().run(&format!("solve {} --max-evals 100", CLASSIC.replacen('.', "1", 1)));
    assert!(ran.status == 1 && ran.err.contains("has no solution"));
}

#[test]
fn a_killed_sweep_resumes_with_no_row_lost_or_doubled() {
    let desk = Desk::new();
    let sweep = |out: &str| {
        format!("sweep --preset gpso,de --vary mutation=0.3,0.7 --runs 60 --max-evals 10000 --out {out}")
    };
    desk.kill_after(&sweep("killed.csv"), "killed.csv", 10);
    // A kill seldom falls inside a write, so the last row is cut by hand.
    let written = desk.read("killed.csv");
    desk.write("killed.csv", &written[..written.len() - 7]);
    desk.out(&sweep("killed.csv"));
    desk.out(&(sweep("whole.csv") + " --threads 1"));
    desk.out(&(sweep("first.csv") + " --shard 1/2"));
    desk.out(&(sweep("second.csv") + " --shard 2/2"));

    assert_eq!(
        ["killed.csv", "first.csv", "second.csv"].map(|name| desk.read(name).lines().count()),
        [241, 121, 121]
    );
    let whole = desk.out("report whole.csv --format json");
    assert_eq!(desk.out("report killed.csv --format json"), whole);
    assert_eq!(desk.out("report second.csv first.csv whole.csv --format json"), whole);
    assert_eq!(desk.out("report second.csv first.csv --format json"), whole);
    assert!(desk.run("sweep --runs 2 --out whole.csv").err.contains("different sweep"));

    desk.write("resaved.csv", &as_a_german_spreadsheet_saves_it(&desk.read("whole.csv")));
    assert_eq!(desk.out("report resaved.csv --format json"), whole);
}

/// The table with a byte-order mark, semicolons, decimal commas, quoted text and the line ends of Windows.
fn as_a_german_spreadsheet_saves_it(table: &str) -> String {
    let cell =
        |cell: &str| if cell.parse::<f64>().is_ok() { cell.replace('.', ",") } else { format!("\"{cell}\"") };
    let mut rows = Vec::new();
    for row in csv::ReaderBuilder::new().has_headers(false).from_reader(table.as_bytes()).records() {
        rows.push(row.unwrap().iter().map(cell).collect::<Vec<_>>().join(";"));
    }
    format!("\u{feff}{}", rows.join("\r\n"))
}

#[test]
fn a_log_that_a_spreadsheet_has_saved_gives_the_same_figure() {
    let desk = Desk::new();
    desk.out("sweep --vary mutation=0,1 --runs 2 --max-steps 5 --out runs.csv --log log.csv");
    desk.write("resaved.csv", &as_a_german_spreadsheet_saves_it(&desk.read("log.csv")));
    for plot in ["generations", "diversity"] {
        let figure = desk.out(&format!("report log.csv --plot {plot}"));
        assert!(figure.contains("gpso mutation=1.00") && figure.contains("average of 2 runs"));
        assert_eq!(desk.out(&format!("report resaved.csv --plot {plot}")), figure);
    }
}

#[test]
fn files_that_a_spreadsheet_has_saved_in_one_column_are_read() {
    let desk = Desk::new();
    desk.out("sweep --runs 2 --max-evals 1000 --out runs.csv --log log.csv");
    for (name, flags) in [("runs.csv", "--format json"), ("log.csv", "--plot generations")] {
        let table = desk.read(name);
        let quoted: Vec<String> =
            table.lines().map(|line| format!("\"{}\"", line.replace('"', "\"\""))).collect();
        for header in [table.lines().next().unwrap(), &quoted[0]] {
            desk.write("column.csv", &format!("{header}\r\n{}\r\n", quoted[1..].join("\r\n")));
            assert_eq!(
                desk.out(&format!("report column.csv {flags}")),
                desk.out(&format!("report {name} {flags}"))
            );
        }
    }
}

#[test]
fn the_advice_for_a_log_of_many_puzzles_works() {
    let desk = Desk::new();
    desk.out("sweep --preset ga-small --puzzle 16x16 --puzzle graded --runs 1 --max-steps 1 --out runs.csv --log log.csv");
    assert!(desk.run("report log.csv --plot generations").err.contains("add --pool"));
    let figure = desk.out("report log.csv --plot generations --pool");
    assert!(
        figure.contains("all 16x16") && figure.contains("all 9x9") && figure.contains("average of 10 runs")
    );
}

#[test]
fn a_name_that_a_format_cannot_show_gets_a_warning() {
    let desk = Desk::new();
    desk.write("数独.txt", CLASSIC);
    desk.write("αβγ.txt", CLASSIC);
    for (puzzle, is_warned_of) in [("数独", true), ("αβγ", false)] {
        desk.out(&format!("sweep --puzzle {puzzle}.txt --runs 1 --max-evals 200 --out {puzzle}.csv"));
        for ending in ["tex", "png"] {
            let ran = desk.run(&format!("report {puzzle}.csv --out {puzzle}.{ending}"));
            assert_eq!(ran.status, 0);
            assert_eq!(ran.err.contains("[U+6570]"), is_warned_of, "{}", ran.err);
        }
        assert!(desk.read(&format!("{puzzle}.tex")).is_ascii());
    }
}

#[test]
fn cooling_without_a_fixed_end_gets_a_note() {
    let desk = Desk::new();
    desk.write("endless.ron", r#"(version: 1, algorithm: "annealing", stop: (stall_steps: 2))"#);
    for command in ["solve hard", "sweep --runs 1 --out runs.csv"] {
        assert!(desk.run(&format!("{command} --preset endless.ron")).err.contains("cooling needs a limit"));
    }
    assert_eq!(desk.run("solve hard --preset endless.ron --max-steps 2").err, "");
}

#[test]
fn the_same_script_may_be_named_twice() {
    let desk = Desk::new();
    desk.write("mine.lua", &desk.out("script new mutate"));
    desk.write("other.lua", &desk.read("mine.lua"));
    let sweep = "sweep --preset gpso,gpso:script=mine.lua --vary swaps=1,2 --runs 1 --max-evals 200";
    let twice = desk.run(&format!("{sweep} --script mine.lua --out twice.csv"));
    assert!(twice.status == 0 && twice.err.contains("leave out --script"), "{}", twice.err);
    assert_eq!(desk.column("twice.csv", "settings"), ["script=mine.lua swaps=1", "script=mine.lua swaps=2"]);
    desk.out(&format!("{sweep} --out once.csv"));
    assert_eq!(
        desk.column("once.csv", "settings"),
        ["", "script=mine.lua swaps=1", "script=mine.lua swaps=2"]
    );
    assert!(desk.run(&format!("{sweep} --script other.lua --out no.csv")).err.contains("given twice"));
}
