mod adaptation;
mod guided_ejection;
#[cfg(unix)]
mod program;
mod restart;
mod scripted;

use std::sync::Arc;
use std::time::{Duration, Instant};

use proptest::prelude::*;

use super::state::Change;
use super::testing::{after, every_preset_and_crossover, fingerprint, session, small};
use super::*;
use crate::algorithms::{Budget, Preset};
use crate::operators::distance::plain_hamming;
use crate::search::{Direction, Timing};
use crate::sudoku::testing::{
    are_permutations, bundled, plain_fitness, random_puzzle, seeded, solution_of, unsolvable,
};
use crate::sudoku::{Clash, Puzzle, Shape, UnitKind};
use crate::support::random::Random;
use crate::support::simd::testing::on_every_level;

fn seek(timeline: &mut Timeline, step: u64) {
    timeline.seek(step);
    while timeline.catch_up() {}
}

/// Nudges a random live parameter, if it can be nudged.
fn steer(timeline: &mut Timeline, random: &mut Random) {
    let settings = timeline.status().settings;
    let index = random.below(settings.params().len());
    let direction = if random.chance(0.5) { Direction::Next } else { Direction::Previous };
    if let (Timing::Live, Ok(nudged)) = (settings.params()[index].timing, settings.nudged(index, direction)) {
        timeline.tune(nudged.settings).unwrap();
    }
}

fn reopened(contents: &str) -> anyhow::Result<Timeline> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, contents).unwrap();
    Ok(SavedRun::open(file.path())?.into_timeline())
}

/// Waits until the worker has carried out every command and is paused.
fn settle(worker: &mut Worker) {
    let started = Instant::now();
    while !worker.is_at_rest() {
        assert!(started.elapsed() < Duration::from_secs(120), "the search thread does not come to rest");
        worker.receive();
        std::thread::sleep(Duration::from_millis(1));
    }
}

fn swarm_worker(speed: Speed, seed: u64) -> Worker {
    let run = Run::new(&Puzzle::classic(), &Preset::open("gpso").unwrap(), seed);
    Worker::spawn(move || vec![Timeline::new(run)], speed, Arc::new(|| {}))
}

/// Carries out a command in full, and returns the status of each lane.
fn statuses_after(session: &mut Session, command: Command) -> Vec<Status> {
    session.handle(command);
    while session.catch_up() {}
    session.snapshots().into_iter().map(|snapshot| snapshot.status).collect()
}

#[test]
fn the_three_topologies_solve_about_as_often_as_in_the_paper() {
    for (name, expected) in [("gpso-global", 14), ("gpso-ring", 36), ("gpso", 72)] {
        let (puzzle, preset) = (Puzzle::classic(), Preset::open(name).unwrap());
        let solved =
            (0..100).filter(|&seed| Run::new(&puzzle, &preset, seed).finish() == Stop::Solved).count();
        assert!(solved.abs_diff(expected) <= 13, "{name} solved {solved} of 100");
    }
}

#[test]
fn speed_and_pauses_do_not_change_a_run() {
    let mut plain = Run::new(&Puzzle::classic(), &Preset::open("gpso").unwrap(), 3);
    plain.finish();
    let mut worker = swarm_worker(Speed::StepsASecond(2000), 3);
    for speed in [Speed::StepsASecond(500), Speed::StepsASecond(5000), Speed::Max] {
        worker.resume();
        std::thread::sleep(Duration::from_millis(5));
        worker.command(Command::Step);
        worker.command(Command::Inspect(None));
        worker.command(Command::SelectIndividual(Some(3)));
        worker.set_speed(speed);
    }
    worker.resume();
    settle(&mut worker);
    assert_eq!(worker.snapshots()[0].status, Status::of(&plain));
}

#[test]
fn a_live_edit_reaches_the_solver_and_changes_the_search() {
    let preset = Preset::open("gpso").unwrap();
    let unsocial = preset.settings.with(&[("sociality", 0.0)]).unwrap();
    let mut worker = swarm_worker(Speed::Max, 1);
    (0..5).for_each(|_| worker.command(Command::Step));
    worker.command(Command::Tune { lane: 0, settings: unsocial.clone() });
    (0..45).for_each(|_| worker.command(Command::Step));
    settle(&mut worker);

    let mut edited = after(5, Run::new(&Puzzle::classic(), &preset, 1));
    let untouched = after(45, edited.clone());
    edited.edit(Change::Tune(unsocial));
    let snapshot = &worker.snapshots()[0];
    assert_eq!(snapshot.status, Status::of(&after(45, edited)));
    assert!(f64::from(snapshot.status.now.mean) < untouched.mean_fitness() - 3.0);
    assert_eq!((snapshot.marks[0].step, snapshot.marks[0].name.as_str()), (5, "sociality"));
}

#[test]
fn diversity_is_the_mean_distance_over_all_pairs() {
    let fresh = Run::new(&Puzzle::classic(), &Preset::open("gpso").unwrap(), 1);
    assert!(fresh.diversity().unwrap() > 0.98);
    let run = after(30, fresh);
    let swarm = run.state.driver.populations().islands[0].1;
    let total: u32 =
        (0..100).flat_map(|a| (0..a).map(move |b| plain_hamming(swarm.genes(a), swarm.genes(b)))).sum();
    assert!((run.tallies().mean_distance().unwrap() - f64::from(total) / 4950.0).abs() < 1e-9);
    assert_eq!(Run::new(&Puzzle::classic(), &small("annealing"), 1).diversity(), None);
}

#[test]
fn every_instruction_set_gives_the_same_run() {
    for (name, preset) in every_preset_and_crossover() {
        for puzzle in ["hard", "16x16", "25x25"].map(bundled) {
            let runs = on_every_level(|| fingerprint(&after(2, Run::new(&puzzle, &preset, 1))));
            assert!(runs.iter().all(|run| *run == runs[0]), "{name} on {}", puzzle.name());
        }
    }
}

#[test]
fn a_full_grid_is_solved_at_once_and_an_unsolvable_one_never() {
    let full = Puzzle::new("full", solution_of(&Puzzle::classic())).unwrap();
    for name in Preset::names() {
        assert_eq!(Run::new(&full, &small(name), 1).stop(), Some(Stop::Solved), "{name}");
        let preset = Preset { stop: Budget { steps: Some(30), ..Budget::default() }, ..small(name) };
        assert!(
            matches!(Run::new(&unsolvable(), &preset, 1).finish(), Stop::Steps | Stop::Unsolvable),
            "{name}"
        );
    }
    assert_eq!(Run::new(&Puzzle::classic(), &small("smart-square"), 1).stop(), Some(Stop::Solved));
}

#[test]
fn backtracking_ends_a_run_that_has_no_solution() {
    let mut run = Run::new(&unsolvable(), &small("backtracking"), 1);
    assert_eq!(run.finish(), Stop::Unsolvable);
    assert!(run.outcome().starts_with("not solved (no solution exists)"));
    run.edit(Change::ExtendBudget);
    assert_eq!(after(1, run).stop(), Some(Stop::Unsolvable));
}

#[test]
fn a_row_swap_mends_the_rows_that_another_mutator_broke() {
    let mut run = Run::new(&Puzzle::classic(), &small("annealing:mutator=point,temperature=2"), 1);
    let has_whole_rows =
        |run: &Run| are_permutations(&PopulationStats::of(run, 0).chosen.grid, UnitKind::Row);
    run.step();
    assert!(!has_whole_rows(&run));
    run.edit(Change::Tune(small("annealing").settings));
    assert!(has_whole_rows(&after(1, run)));
}

#[test]
fn a_run_saved_in_the_middle_of_an_undo_opens() {
    let preset = small("gpso");
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &preset, 1));
    (0..601).for_each(|_| timeline.advance());
    timeline.tune(preset.settings.with(&[("mutation", 0.1)]).unwrap()).unwrap();
    let record = timeline.tune(preset.settings.with(&[("mutation", 0.2)]).unwrap()).unwrap();
    timeline.undo(record);
    assert_eq!(reopened(&timeline.to_ron().unwrap()).unwrap().history.frontier, 601);
}

#[test]
fn repair_grids_never_conflict() {
    let run = after(20, Run::new(&bundled("25x25"), &small("repair"), 1));
    assert!(Clash::find(run.best()).is_none());
    assert_eq!(usize::from(run.fitness()), 3 * run.best().filled());
}

#[test]
fn every_preset_runs_on_a_49x49_and_ejection_solves_every_size() {
    let largest = bundled("49x49");
    for name in Preset::names() {
        let run = after(1, Run::new(&largest, &small(name), 1));
        assert!(run.best().keeps(largest.givens()) && run.fitness() == plain_fitness(run.best()), "{name}");
    }
    let shapes =
        [(2, 24), (24, 2), (5, 6)].map(|(rows, columns)| Puzzle::empty(Shape::new(rows, columns).unwrap()));
    for puzzle in
        ["4x4", "hard", "12x12", "16x16#20", "36x36", "49x49"].map(bundled).into_iter().chain(shapes)
    {
        let mut run = Run::new(&puzzle, &small("ejection"), 1);
        assert!(run.finish() == Stop::Solved && Clash::find(run.best()).is_none(), "{}", puzzle.name());
    }
}

#[test]
fn a_saved_run_of_a_wide_board_opens() {
    let mut timeline = Timeline::new(Run::new(&bundled("36x36"), &small("ejection"), 1));
    (0..5).for_each(|_| timeline.advance());
    let mut replay = reopened(&timeline.to_ron().unwrap()).unwrap();
    seek(&mut replay, 5);
    assert!(replay.divergence().is_none() && fingerprint(&replay.run) == fingerprint(&timeline.run));
}

#[test]
fn a_fork_leaves_a_ghost_and_undo_brings_the_old_future_back() {
    let preset = Preset::open("gpso").unwrap();
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &preset, 1));
    (0..60).for_each(|_| timeline.advance());
    let old_end = fingerprint(&timeline.run);
    seek(&mut timeline, 20);
    let record = timeline.tune(preset.settings.with(&[("mutation", 0.1)]).unwrap()).unwrap();
    assert_eq!((timeline.history.frontier, timeline.abandoned_curves[0].last()), (20, Some(&old_end.0.now)));
    (0..40).for_each(|_| timeline.advance());
    assert!(fingerprint(&timeline.run) != old_end);
    assert_eq!(timeline.undo(record), 20);
    seek(&mut timeline, 60);
    assert!(fingerprint(&timeline.run) == old_end);
}

#[test]
fn an_edit_is_undone_only_once() {
    let (sender, replies) = std::sync::mpsc::channel();
    let timeline = Timeline::new(Run::new(&unsolvable(), &small("gpso"), 1));
    let mut session = Session::new(vec![timeline], Speed::Max, sender);
    for command in [Command::ExtendBudget, Command::Undo(1), Command::Undo(1)] {
        session.handle(command);
    }
    assert!(matches!(replies.try_recv(), Ok(Reply::Undone(0))));
    assert!(matches!(replies.try_recv(), Ok(Reply::Refused(_))));
}

#[test]
fn a_long_run_keeps_a_bounded_history() {
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &small("gpso"), 1));
    (0..20_000).for_each(|_| timeline.advance());
    assert!((256..=513).contains(&timeline.history.curve.len()));
    assert!((8..=256).contains(&timeline.checkpoint_count()));
}

#[test]
fn a_spent_run_goes_on_for_another_budget() {
    let mut run = Run::new(&unsolvable(), &Preset::open("gpso").unwrap(), 1);
    assert_eq!((run.finish(), run.evaluations()), (Stop::Evaluations, 100_000));
    run.edit(Change::ExtendBudget);
    assert_eq!((run.finish(), run.evaluations()), (Stop::Evaluations, 200_000));
}

#[test]
fn a_run_that_follows_the_clock_replays_exactly() {
    let preset = Preset { stop: Budget { seconds: Some(1.0), ..Budget::default() }, ..small("memetic") };
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &preset, 1));
    while timeline.can_advance() {
        timeline.advance();
        timeline.spend(Duration::from_millis(30));
    }
    let mut replay = reopened(&timeline.to_ron().unwrap()).unwrap();
    seek(&mut replay, u64::MAX);
    assert_eq!(replay.run.stop(), Some(Stop::Seconds));
    assert!(fingerprint(&replay.run) == fingerprint(&timeline.run));
}

#[test]
fn a_run_that_cannot_be_repeated_still_shows_its_recording() {
    let mut timeline = Timeline::new(Run::new(&Puzzle::classic(), &small("gpso"), 11));
    (0..30).for_each(|_| timeline.advance());
    let mut replay = reopened(&timeline.to_ron().unwrap().replace("seed: 11", "seed: 12")).unwrap();
    seek(&mut replay, 30);
    assert_eq!((replay.divergence(), replay.can_advance()), (Some(0), false));
    assert_eq!((replay.status().now, replay.status().best), (timeline.status().now, timeline.status().best));
    assert!(replay.edit(Change::ExtendBudget).is_err());
}

#[test]
fn lanes_stay_level_and_each_is_the_run_it_would_be_alone() {
    let presets = ["gpso", "de"].map(|name| Preset::open(name).unwrap());
    let mut race = session(&unsolvable(), &presets, 1);
    (0..50).for_each(|_| race.step(Duration::ZERO));
    let lanes = race.snapshots();
    assert_eq!(lanes.iter().map(|lane| lane.status.now.evaluations).collect::<Vec<_>>(), [5100; 2]);
    for (lane, preset) in lanes.iter().zip(&presets) {
        assert_eq!(lane.result, after(99, Run::new(&unsolvable(), preset, 1)).result_at(5100));
    }
}

#[test]
fn a_race_rewinds_to_every_level_and_undoes_an_edit() {
    let presets = ["gpso", "memetic", "annealing"].map(small);
    let mut race = session(&unsolvable(), &presets, 1);
    let mut visited = Vec::new();
    for _ in 0..30 {
        let statuses = statuses_after(&mut race, Command::Step);
        visited.push((race.level().unwrap().now, statuses));
    }
    for index in [3, 20, 0, 29, 10] {
        let (level, statuses) = &visited[index];
        assert!(statuses_after(&mut race, Command::Seek(*level)) == *statuses, "at level {level}");
    }
    assert!(statuses_after(&mut race, Command::Step) == visited[11].1);

    let settings = presets[0].settings.with(&[("mutation", 0.1)]).unwrap();
    race.handle(Command::Tune { lane: 0, settings });
    assert_eq!(race.level().unwrap().farthest, visited[11].0);
    (0..5).for_each(|_| race.handle(Command::Step));
    assert!(race.snapshots()[0].status.now != visited[16].1[0].now);
    assert!(statuses_after(&mut race, Command::Undo(1)) == visited[11].1);
    assert!(statuses_after(&mut race, Command::Seek(u64::MAX)) == visited[29].1);
}

#[test]
fn stepping_in_a_loop_uses_up_a_budget_in_seconds() {
    let preset = Preset { stop: Budget { seconds: Some(0.01), ..Budget::default() }, ..small("gpso") };
    let mut run = Run::new(&unsolvable(), &preset, 1);
    while run.stop().is_none() && run.steps() < 100_000 {
        run.step();
    }
    assert_eq!(run.stop(), Some(Stop::Seconds));
}

#[test]
fn checkpoints_bound_the_replay_of_a_rewind() {
    let mut timeline = Timeline::new(Run::new(&unsolvable(), &Preset::open("gpso").unwrap(), 1));
    (0..700).for_each(|_| timeline.advance());
    // A checkpoint is kept every 20,000 evaluations, which is 200 steps of this swarm.
    timeline.seek(690);
    assert_eq!(timeline.step(), 600);
    while timeline.catch_up() {}
    timeline.seek(689);
    assert_eq!(timeline.step(), 682);
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn every_preset_reports_the_truth_on_every_size(given in prop::sample::select(vec![0.0, 0.35, 0.5, 0.9]), seed: u64) {
        for (name, side) in Preset::names().flat_map(|name| [4, 6, 9, 16, 25, 28].map(|side| (name, side))) {
            let puzzle = random_puzzle(Shape::usual(side).unwrap(), given, seed);
            let budget = Budget { steps: Some(10), ..Budget::of_evaluations(500) };
            let preset = Preset { stop: budget, ..small(name) };
            let (mut run, mut spent_before_last) = (Run::new(&puzzle, &preset, seed), 0);
            while run.stop().is_none() {
                spent_before_last = run.evaluations();
                run.step();
                prop_assert!(run.evaluations() > spent_before_last);
            }
            prop_assert!(run.best().keeps(puzzle.givens()), "{}", name);
            prop_assert_eq!(run.fitness(), plain_fitness(run.best()));
            let is_valid = run.best().filled() == side * side && Clash::find(run.best()).is_none();
            prop_assert_eq!(run.stop() == Some(Stop::Solved), is_valid);
            prop_assert!(spent_before_last < 500 && run.steps() <= 10);
            let mut again = Run::new(&puzzle, &preset, seed);
            again.finish();
            prop_assert!(fingerprint(&again) == fingerprint(&run), "{}", name);
        }
    }

    #[test]
    fn rewinding_and_reopening_give_back_every_state(seed: u64) {
        let mut random = Random::new(seed);
        for name in Preset::names() {
            let mut timeline = Timeline::new(Run::new(&unsolvable(), &small(name), seed));
            let mut states = Vec::new();
            while states.len() < 40 {
                if random.chance(0.05) {
                    states.truncate(random.below(states.len()));
                    seek(&mut timeline, states.len() as u64);
                    timeline.edit(Change::ExtendBudget).unwrap();
                }
                while random.chance(0.4) {
                    steer(&mut timeline, &mut random);
                }
                states.push(fingerprint(&timeline.run));
                timeline.advance();
            }
            let mut replay = reopened(&timeline.to_ron().unwrap()).unwrap();
            for timeline in [&mut timeline, &mut replay] {
                for step in [39, 0, 17, 16, 38, random.below(40)] {
                    seek(timeline, step as u64);
                    prop_assert!(fingerprint(&timeline.run) == states[step], "{} at step {}", name, step);
                }
                prop_assert_eq!(timeline.divergence(), None);
            }
        }
    }

    #[test]
    fn a_damaged_run_file_never_panics(seed: u64) {
        let mut random = Random::new(seed);
        let mut timeline = Timeline::new(Run::new(&Puzzle::classic(), &small("gpso"), 1));
        (0..6).for_each(|_| { timeline.advance(); steer(&mut timeline, &mut random); });
        let sound = timeline.to_ron().unwrap();
        prop_assert!(reopened(&sound[..random.below(sound.len() - 2)]).is_err());
        for _ in 0..100 {
            let mut bytes = sound.clone().into_bytes();
            let at = random.below(bytes.len());
            bytes[at] = b"0123456789(),\""[random.below(14)];
            if let Ok(mut replay) = reopened(&String::from_utf8_lossy(&bytes)) {
                seek(&mut replay, 6);
                prop_assert!(replay.status().best.keeps(replay.run.puzzle.givens()));
            }
        }
    }
}

/// Without the moves that eject three, six of these runs never get past two gaps.
#[test]
fn ejection_is_never_trapped_just_short_of_the_solution() {
    let puzzle: Puzzle =
        "4.2.3.5.7.7........3..654..2....1..86.....3.1..9....4.8.72...9......9..........8.".parse().unwrap();
    for seed in 0..30 {
        let mut run = Run::new(&puzzle, &Preset::named("ejection").unwrap(), seed);
        while run.stop().is_none() && run.evaluations() < 2_000_000 {
            run.step();
        }
        assert_eq!(run.stop(), Some(Stop::Solved), "seed {seed}");
    }
}
