//! Tests of restarts, elites and learning, on whole runs.

use crate::algorithms::Preset;
use crate::operators::Climber;
use crate::run::Run;
use crate::run::testing::{after, small};
use crate::search::Population;
use crate::sudoku::testing::{bundled, unsolvable};
use crate::sudoku::{UnitKind, fitness};

fn population(run: &Run) -> Population {
    run.state.driver.populations().all().next().unwrap().clone()
}

/// Without crossover and mutation nothing new is made, so the search stagnates from its first step.
fn stagnating(settings: &str) -> Run {
    let variant = format!("ga-textbook:population=20,crossover=none,mutation=0,{settings}");
    Run::new(&bundled("hard"), &Preset::open_variant(&variant).unwrap(), 1)
}

#[test]
fn a_restart_comes_after_exactly_that_many_steps_without_improvement() {
    let mut run = stagnating("restart-after=3");
    let mut restarts = Vec::new();
    let mut best = 0;
    for _ in 0..9 {
        run.step();
        restarts.push(run.state.search.restarts);
        assert!(run.fitness() >= best && run.fitness() == run.best().fitness());
        best = run.fitness();
    }
    assert_eq!(restarts, [0, 0, 1, 1, 1, 2, 2, 2, 3]);
    assert_eq!(run.evaluations(), 20 + 9 * 20 + 3 * 20);
}

#[test]
fn a_partial_restart_changes_only_the_worst() {
    let before = population(&after(1, stagnating("restart-after=0")));
    let mut worst = before.worst_first()[..5].to_vec();
    worst.sort_unstable();
    for (kick, most_changed_cells) in [(0, 81), (2, 4)] {
        let now =
            population(&after(1, stagnating(&format!("restart-after=1,restart-share=0.25,kick={kick}"))));
        let is_new = |place: &usize| now.evaluation(*place).id != before.evaluation(*place).id;
        assert_eq!((0..20).filter(is_new).collect::<Vec<_>>(), worst);
        let changed =
            |&place: &usize| crate::operators::distance::hamming(now.genes(place), before.genes(place));
        let largest_change = worst.iter().map(changed).max().unwrap();
        assert!(largest_change <= most_changed_cells && largest_change > 20 * u32::from(kick == 0));
    }
}

#[test]
fn every_preset_that_offers_restarts_makes_them() {
    for name in Preset::names().filter(|name| small(name).settings.index_of("restart-after").is_some()) {
        let preset = small(&format!("{name}:restart-after=1"));
        let mut run = Run::new(&unsolvable(), &preset, 1);
        while run.state.search.restarts == 0 && run.steps() < 200 {
            run.step();
        }
        let newest = run.state.search.next_id.serial - 1;
        let populations = run.state.driver.populations();
        let has_newest =
            populations.all().flat_map(Population::iter).any(|one| one.evaluation.id.serial == newest);
        assert!(run.state.search.restarts == 1 && has_newest, "{name}");
    }
}

#[test]
fn elitism_keeps_as_many_parents_as_asked() {
    for elites in [0, 1, 4] {
        let run = Run::new(&bundled("hard"), &small(&format!("ga-textbook:elites={elites}")), 1);
        let parents = population(&run);
        let kept = population(&after(1, run));
        let mut kept: Vec<_> =
            kept.evaluations().iter().filter(|one| one.id.step == 0).map(|one| one.fitness).collect();
        kept.sort_unstable_by(|a, b| b.cmp(a));
        let best: Vec<_> =
            parents.best_first()[..elites].iter().map(|&place| parents.fitness(place)).collect();
        assert_eq!(kept, best);
    }
}

#[test]
fn baldwinian_learning_keeps_the_score_of_the_climb_and_not_its_grid() {
    let start =
        |learning: &str| Run::new(&bundled("hard"), &small(&format!("memetic:learning={learning}")), 1);
    let [lamarck, baldwin] = ["lamarck", "baldwin"].map(start);
    assert_eq!(lamarck.best(), baldwin.best());
    let mut climber = Climber::new(&baldwin.state.search.problem, UnitKind::Box);
    for (climbed, unclimbed) in population(&lamarck).iter().zip(population(&baldwin).iter()) {
        assert_eq!(climbed.evaluation.score, unclimbed.evaluation.score);
        assert!(climber.objective(unclimbed.genes) > climber.objective(climbed.genes));
        assert_eq!(unclimbed.evaluation.fitness, fitness(baldwin.puzzle.shape(), unclimbed.genes));
    }
    let mut easy = Run::new(&bundled("4x4"), &small("memetic:learning=baldwin"), 1);
    assert_eq!(easy.finish(), crate::run::Stop::Solved);
}

#[test]
fn every_run_has_a_true_best_grid_within_any_budget() {
    for name in Preset::names() {
        let run = Run::new(&bundled("16x16"), &small(name), 3);
        for evaluations in [1, 200, 5000] {
            let result = run.result_at(evaluations);
            assert!(result.curve.best() > 0 && result.curve.best() == result.best.fitness(), "{name}");
        }
    }
}

#[test]
fn bad_values_name_their_fix() {
    for (variant, fix) in [
        ("gpso:restart-after=5,restart-share=0", "raise it, or set restart-after=0"),
        ("ga-small:elites=10", "make elites smaller"),
        ("memetic:learning=darwin", "lamarck"),
    ] {
        let error = format!("{:#}", Preset::open_variant(variant).unwrap_err());
        assert!(error.contains(fix), "{error}");
    }
}

#[test]
fn scripts_compare_by_the_objective_at_any_scale_and_keep_their_own_parameter_names() {
    let folder = tempfile::tempdir().unwrap();
    let fitnesses = |source: &str, settings: &[(&str, &str)]| {
        let path = folder.path().join("script.lua");
        std::fs::write(&path, source).unwrap();
        let preset = small("ga-textbook");
        let scripted = preset.settings.with(&[("script", path.display())]).unwrap().with(settings).unwrap();
        let run = after(5, Run::new(&bundled("hard"), &preset.with_settings(scripted), 1));
        population(&run).evaluations().iter().map(|one| one.fitness).collect::<Vec<_>>()
    };
    let scaled = |scale: &str| format!("function objective(grid) return grid:conflicts() * {scale} end");
    for selection in ["tournament", "rank"] {
        let settings = [("selection", selection)];
        assert_eq!(fitnesses(&scaled("1e-9"), &settings), fitnesses(&scaled("1"), &settings));
    }
    let own_kick = format!("local kick = parameter('kick', 1, 0, 5, '')\n{}", scaled("kick"));
    assert_eq!(fitnesses(&own_kick, &[("kick", "2")]), fitnesses(&scaled("2"), &[]));
    assert_ne!(fitnesses(&own_kick, &[("kick", "0")]), fitnesses(&scaled("2"), &[]));
}
