//! The public library, as a program that depends on it would use it.

use std::collections::BTreeSet;

use evoku::{Preset, Puzzle, Run, Stop};

#[test]
fn a_run_solves_a_parsed_puzzle() {
    let puzzle: Puzzle = Puzzle::classic().givens().to_string().parse().unwrap();
    let mut run = Run::new(&puzzle, &Preset::named("repair").unwrap(), 1);
    assert_eq!((run.finish(), run.fitness(), run.best().side()), (Stop::Solved, 243, 9));
    assert!(
        run.best().values().zip(puzzle.givens().values()).all(|(value, given)| given == 0 || value == given)
    );
}

#[test]
fn a_refused_change_leaves_the_run_as_it_was() {
    let mut run = Run::new(&Puzzle::classic(), &Preset::named("gpso").unwrap(), 1);
    let mut untouched = run.clone();
    assert!(run.set("population", 10).unwrap_err().to_string().contains("cannot change during a run"));
    assert!(run.set("memory", 0.9).is_err());
    assert_eq!(
        (run.finish(), run.best(), run.steps()),
        (untouched.finish(), untouched.best(), untouched.steps())
    );
}

#[test]
fn the_released_preset_names_remain() {
    let released = "gpso gpso-ring gpso-global gpso-implicit ga ga-hamming hill-climber smart-square ga-tournament ga-small \
                    ga-textbook memetic memetic-rts memetic-comb memetic-sawtooth memetic-replace-worst memetic-elitist \
                    de de-geometric ga-roulette ga-sharing islands memetic-plateau annealing annealing-reheat tabu ils \
                    ants repair repair-solo ejection ejection-guided backtracking";
    assert_eq!(Preset::names().collect::<BTreeSet<_>>(), released.split(' ').collect());
}

#[test]
fn a_scripts_fault_ends_the_run_for_good() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "function mutate() error('no') end").unwrap();
    let preset = Preset::named("gpso").unwrap().with("script", file.path().display()).unwrap();
    let mut run = Run::new(&Puzzle::named("hard").unwrap(), &preset, 1);
    assert_eq!(run.finish(), Stop::Script);
    assert!(run.set("mutation", 0.1).is_err() && run.fault().unwrap().to_string().ends_with("line 1: no"));
}
