//! Reports of made-up records.

use serde_json::Value;

use super::*;
use crate::experiment::record::RunRecord;
use crate::run::Stop;
use crate::sudoku::Fitness;
use crate::support::figure::{self, Chart, ImageFormat, MAX_LINES, Panel};
use crate::support::table::Markup;
use crate::support::text;

const SOLVED: Fitness = 243;

/// One record for each fitness. A run takes 9 generations after the initial population.
fn records(label: &str, fitnesses: &[Fitness], evaluations: u64) -> Vec<RunRecord> {
    let (preset, settings) = label.split_once(' ').unwrap_or((label, ""));
    let record = |(seed, &fitness): (u64, &Fitness)| RunRecord {
        experiment: String::new(),
        configuration: label.into(),
        preset: preset.into(),
        settings: settings.into(),
        puzzle: "classic".into(),
        preset_id: String::new(),
        puzzle_id: String::new(),
        side: 9,
        seed,
        solved: fitness == SOLVED,
        fitness,
        evaluations: Some(evaluations),
        unit: crate::run::CostUnit::Evaluations,
        steps: 9,
        seconds: 0.25,
        curve: format!("1=100 {evaluations}={fitness}").parse().unwrap(),
        budget: Some("9 steps".into()),
        planned: None,
        stop: if fitness == SOLVED { Stop::Solved } else { Stop::Steps },
        file: "runs.csv".into(),
        copies: 1,
    };
    (1..).zip(fitnesses).map(record).collect()
}

fn report(groups: &[Vec<RunRecord>]) -> Report {
    Report::of(groups.concat(), Pooling::ByPuzzle).unwrap()
}

fn json(report: &Report) -> Value {
    serde_json::from_str(&report.to_json().unwrap()).unwrap()
}

/// The text report with each run of spaces and line ends as one space.
fn words(report: &Report) -> String {
    text::joined(report.to_text(Markup::Plain).split_whitespace(), " ")
}

fn solving(solved: usize, runs: usize) -> Vec<Fitness> {
    [vec![SOLVED; solved], vec![239; runs - solved]].concat()
}

/// A sweep of two parameters with one run for each pair of values. The last group is the best.
fn square_sweep(side: usize) -> Report {
    let mut groups = Vec::new();
    for index in 0..side * side {
        let fitness = if index + 1 == side * side { 240 } else { 200 };
        groups.push(records(&format!("ga x={} y={}", index / side, index % side), &[fitness], 1000));
    }
    report(&groups)
}

#[test]
fn a_text_report_begins_with_its_verdict() {
    let verdict = |a: &[Fitness], b: &[Fitness], evaluations_of_b| {
        let text = report(&[records("A", a, 1000), records("B", b, evaluations_of_b)]).to_text(Markup::Plain);
        text.lines().next().unwrap().to_owned()
    };
    assert_eq!(
        verdict(&solving(62, 100), &solving(31, 100), 1000),
        "A solved more often than B (62% against 31%), and that is unlikely to be luck."
    );
    assert_eq!(
        verdict(&solving(10, 20), &solving(12, 20), 1000),
        "B solved more often than A (60% against 50%), but that could be luck."
    );
    assert_eq!(
        verdict(&[230; 10], &[220; 10], 1000),
        "A reached a higher mean best fitness than B (230.0 against 220.0), and that is unlikely to be luck."
    );
    assert_eq!(
        verdict(&[SOLVED; 10], &[SOLVED; 10], 500),
        "B solved as often as A, with fewer evaluations (a median of 500 against 1,000), and that is unlikely to be luck."
    );
    assert_eq!(
        verdict(&[230; 5], &[230; 5], 1000),
        "A and B did equally well (0% solved, and a mean best fitness of 230.0)."
    );
    let one_lucky_run = [vec![SOLVED], vec![200; 19]].concat();
    assert!(
        verdict(&one_lucky_run, &[239; 20], 1000)
            .contains("alone could be luck. By fitness and then by evaluations, the runs of B rank higher")
    );
}

#[test]
fn three_runs_each_can_show_nothing_and_the_report_says_so() {
    let three = report(&[records("A", &[SOLVED; 3], 1000), records("B", &[214; 3], 1000)]);
    assert!(words(&three).contains("A B 0.100 0.100 1.00 no"));
    assert!(
        words(&three).contains(
            "too few runs: with 3 runs each, even the clearest results could never show a difference"
        )
    );
    assert!(json(&three)["notes"][0]["text"].as_str().unwrap().contains("at least 4 runs each"));

    let four =
        [records("A", &[SOLVED; 4], 1000), records("B", &[214; 4], 1000), records("C", &[200; 4], 1000)];
    assert!(!words(&report(&four[..2])).contains("too few"));
    assert!(words(&report(&four)).contains("with 4 runs each and 3 tests"));
}

#[test]
fn four_groups_of_five_runs_that_do_not_overlap_differ_significantly() {
    let group = |label, lowest: Fitness| records(label, &[0, 1, 2, 3, 4].map(|more| lowest + more), 1000);
    let report = report(&[group("A", 200), group("B", 210), group("C", 220), group("D", 230)]);
    assert_eq!(words(&report).matches("0.048 0.00 in ranks").count(), 6);
    assert!(words(&report).contains("The lead of D over the other 2 groups is unlikely to be luck."));
}

#[test]
fn one_run_has_no_standard_deviation() {
    let report = report(&[records("A", &[217], 1000)]);
    assert!(words(&report).contains("A 0/1 0% 0-79% 217.0 -"));
    assert_eq!(json(&report)["groups"][0]["fitness_deviation"], 0.0);
}

#[test]
fn a_solution_is_also_measured_in_generations_and_seconds() {
    let report = report(&[records("A", &solving(1, 2), 1000)]);
    assert!(words(&report).contains("evaluations generations seconds ERT A 1,000 9 0.25 2,000"));
    let group = &json(&report)["groups"][0];
    assert_eq!(group["generations_to_solution"]["median"], 9.0);
    assert_eq!(group["seconds_to_solution"]["median"], 0.25);
}

#[test]
fn generations_of_unequal_cost_get_a_warning() {
    let warnings = |evaluations| {
        report(&[records("A", &[230; 5], 1000), records("B", &[230; 5], evaluations)]).warnings.join("\n")
    };
    assert!(warnings(5000).contains("evaluations in a generation: about 500 for B, and 100 for A"));
    assert_eq!(warnings(1010), "");
}

#[test]
fn a_large_report_compares_each_group_with_the_leader_only() {
    assert_eq!(square_sweep(22).compare()[0].comparisons.len(), 484 * 483 / 2);
    let large = square_sweep(23);
    let json = json(&large);
    let comparisons = json["comparisons"].as_array().unwrap();
    assert_eq!(comparisons.len(), 528);
    assert!(comparisons.iter().all(|comparison| comparison["second"] == "ga x=22 y=22"));
    assert!(words(&large).contains(
        "only with the leader, ga x=22 y=22. The p-values are corrected for just those 528 tests."
    ));
}

#[test]
fn a_heat_map_of_equal_values_is_scaled_by_all_possible_values() {
    let report = square_sweep(2);
    let text = report.heat_maps_as_text(Metric::Success).unwrap();
    assert_eq!(text.matches("0 ··").count(), 4);
    let Chart::Heat(map) = &report.panels(Plot::Heatmap, Metric::Success).unwrap()[0].chart else { panic!() };
    assert_eq!(map.scale, (0.0, 100.0));
}

#[test]
fn a_figure_keeps_the_best_lines_that_can_be_told_apart() {
    for plot in [Plot::Convergence, Plot::Success] {
        let panel = &square_sweep(6).panels(plot, Metric::Success).unwrap()[0];
        let Chart::Lines(chart) = &panel.chart else { panic!() };
        assert_eq!(chart.lines.len(), MAX_LINES);
        assert!(chart.lines[MAX_LINES - 1].label.starts_with("ga x=5 y=5"));
        assert!(panel.caption.contains("best 21 of 36"));
    }
}

#[test]
fn the_effect_plot_has_the_parameter_with_the_most_values_along_its_axis() {
    let mut groups = Vec::new();
    for (size, solved) in [(100, 10), (20, 0), (5, 5)] {
        for elitism in ["on", "off"] {
            groups.push(records(
                &format!("ga size={size} elitism={elitism}"),
                &solving(solved, 10),
                10 * size,
            ));
        }
    }
    let panels = report(&groups).panels(Plot::Effect, Metric::Success).unwrap();
    let [Chart::Intervals(success), Chart::Intervals(evaluations)] = [&panels[0].chart, &panels[1].chart]
    else {
        panic!()
    };
    assert_eq!(success.x_values, ["5", "20", "100"]);
    assert_eq!(success.lines[1].label, "ga elitism=on");
    assert_eq!(success.lines[0].points, [(0.0, 50.0), (1.0, 0.0), (2.0, 100.0)]);
    assert_eq!(evaluations.lines[0].points, [(0.0, 50.0), (2.0, 1000.0)]);
    assert!(
        report(&groups[..1])
            .panels(Plot::Effect, Metric::Success)
            .err()
            .unwrap()
            .to_string()
            .contains("--vary")
    );
}

fn svg(panels: &[Panel]) -> String {
    String::from_utf8(figure::render(panels, ImageFormat::Svg).unwrap()).unwrap()
}

#[test]
fn convergence_starts_after_the_first_generation_and_shows_the_fitness_of_a_solution() {
    let report = report(&[records("A", &[230; 5], 1000), records("B", &[230; 3], 5000)]);
    let panels = report.panels(Plot::Convergence, Metric::Success).unwrap();
    let Chart::Lines(chart) = &panels[0].chart else { panic!() };
    assert!(chart.lines.iter().all(|line| line.points[0] == (100.0, 100.0)));
    assert!(panels[0].caption.contains("the median of 3 to 5 runs with a budget of 9 steps."));
    assert!(svg(&panels).contains("solved at 243"));
}

#[test]
fn every_figure_gives_its_runs_and_budget_and_takes_a_title_and_names() {
    for (plot, old) in [
        (Plot::Convergence, "ga x=0 y=1"),
        (Plot::Success, "ga x=0 y=1"),
        (Plot::Box, "ga x=0 y=1"),
        (Plot::Effect, "ga x=0"),
        (Plot::Heatmap, "ga"),
    ] {
        let mut panels = square_sweep(2).panels(plot, Metric::Success).unwrap();
        assert!(panels[0].caption.contains("1 run with a budget of 9 steps"));
        figure::rename(&mut panels, &[format!("{old}=p=<1>\x1b")]).unwrap();
        assert!(svg(&panels).contains("p=&lt;1&gt;\u{fffd}"));
        figure::set_title(&mut panels, "R&D").unwrap();
        assert!(svg(&panels).contains("R&amp;D") && !svg(&panels).contains("on classic"));
    }
}

#[test]
fn several_panels_keep_their_titles_under_the_title_of_the_figure() {
    let report = report(&[records("ga x=1", &[SOLVED], 1000), records("ga x=2", &[SOLVED], 1000)]);
    let mut panels = report.panels(Plot::Effect, Metric::Success).unwrap();
    figure::set_title(&mut panels, "My title").unwrap();
    let figure = svg(&panels);
    assert_eq!(figure.matches("My title").count(), 1);
    assert_eq!(figure.matches("against x on classic").count(), 2);
}

#[test]
fn names_can_be_swapped_and_a_wrong_label_is_refused_with_its_cause() {
    let report = report(&[records("A", &[SOLVED], 1000), records("B", &[230], 1000)]);
    let mut panels = report.panels(Plot::Success, Metric::Success).unwrap();
    figure::rename(&mut panels, &["A=B".into(), "B=A".into()]).unwrap();
    assert!(svg(&panels).contains("B: 1 of 1") && svg(&panels).contains("A: 0 of 1"));
    let too_long = format!("A={}", "x".repeat(151));
    for (label, cause) in [("C=D", "'A' and 'B'"), ("A", "OLD=NEW"), ("A= ", "empty"), (&too_long, "longer")]
    {
        let error = figure::rename(&mut panels, &[label.into()]).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_headline_claims_no_more_than_the_sections() {
    let on_two_puzzles = |groups: &[Vec<RunRecord>]| {
        let mut records = groups.concat();
        records
            .extend(groups.concat().into_iter().map(|record| RunRecord { puzzle: "hard".into(), ..record }));
        json(&report(&[records]))["verdict"].to_string()
    };
    let clear = [records("A", &[SOLVED; 20], 1000), records("B", &[239; 20], 1000)];
    assert!(on_two_puzzles(&clear).contains("2 of 2 puzzles, and that is unlikely to be luck"));

    let mut one_run = records("C", &[200], 1000);
    one_run[0].budget = Some("1,000 evaluations".into());
    let verdict = on_two_puzzles(&[clear.concat(), one_run]);
    assert!(
        verdict.contains("could be luck") && verdict.contains("not all get the same budget"),
        "{verdict}"
    );
}

#[test]
fn each_value_has_its_own_tick_and_a_parameter_keeps_its_name() {
    let groups =
        [0, 2, 5, 20, 1000].map(|value| records(&format!("ga my size=3 my rate={value}"), &[230], 1000));
    let figure = svg(&report(&groups).panels(Plot::Effect, Metric::Success).unwrap());
    assert!(
        ["\n2\n", "\n5\n", "against my rate on", "ga my size=3\n"].iter().all(|words| figure.contains(words))
    );
    assert!(words(&report(&groups)).contains("my rate=0 my rate=2 1.000"));
}
