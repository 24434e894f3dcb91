//! A run whose generations come from a user's program.
//!
//! Such a run cannot be replayed, and evoku does not decide when a generation comes. So a step waits only for a
//! moment, and if nothing has come by then, the run stays where it was.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::state::Driver;
use super::{CostUnit, Run, RunKind, Stop};
use crate::algorithms::{Audience, Method, Preset};
use crate::operators::Initialisation;
use crate::program::{self, Connection, Declaration, Ending, GRACE, Message, Output, Setup};
use crate::search::Timing;
use crate::sudoku::{Grid, Puzzle, UnitKind, fitness};
use crate::support::{lock, text};

/// Without a screen or a time limit, a program is given up on after this long without a generation.
const MAX_SILENCE: Duration = Duration::from_secs(60);
/// Without a screen, the user hears of a silence this long.
const NOTED_SILENCE: Duration = Duration::from_secs(5);
/// A program is expected to have declared its parameters by this generation.
pub const DECLARED_BY: u64 = 2;
/// After this many generations with the same count of evaluations, that count is taken to be wrong.
const MOST_GENERATIONS_WITHOUT_EVALUATIONS: u64 = 100;
/// What was seen, and its usual cause.
pub const SOLUTION_DROPPED: [&str; 2] = [
    "The program held a solution, and then went on to worse grids.",
    "Test for a solution in every generation, and leave the loop at once. If the program has further rules, pass solved=False.",
];

/// The part of a run that a rewind does not take back. Copies of the run share it.
#[derive(Clone)]
pub struct ProgramHandle(Arc<Mutex<ProgramState>>);

struct ProgramState {
    connection: Connection,
    audience: Audience,
    declarations: Vec<Declaration>,
    /// The step of the last generation received, if there was one.
    last_step: Option<u64>,
    counts_evaluations: bool,
    /// The generations in a row with the same count of evaluations.
    generations_without_evaluations: u64,
    has_dropped_solution: Arc<AtomicBool>,
    warned_of: Vec<Doubt>,
}

/// What a user is warned of, once each.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    MovedGivens,
    Evaluations,
    EvaluationLimit,
    Undeclared,
    Silence,
    OtherPuzzle,
}

impl ProgramState {
    fn warn(&mut self, doubt: Doubt, words: impl FnOnce() -> String) {
        if self.warned_of.contains(&doubt) {
            return;
        }
        self.warned_of.push(doubt);
        match self.audience {
            Audience::Console(print) => print(&words()),
            Audience::Screen => self.connection.output().warn(words()),
        }
    }

    /// Waits for the next message for a moment.
    fn receive(&mut self, run: &Run) -> Option<Message> {
        let message = self.connection.receive(&run.state.settings.numbers());
        let waited = self.connection.waited();
        if matches!(self.audience, Audience::Console(_))
            && waited >= NOTED_SILENCE
            && self.connection.ending().is_none()
        {
            let silence = self.connection.explain_silence();
            if waited >= MAX_SILENCE && run.preset.stop.seconds.is_none() {
                self.connection.fail(format!("{silence} To wait longer, give --max-seconds."));
            } else {
                self.warn(Doubt::Silence, || silence);
            }
        }
        message
    }
}

impl Run {
    /// Starts a run, which may be a program's. That one's output goes to `output`, and its first generation is
    /// waited for as long as `is_wanted` says so.
    pub(crate) fn start(
        puzzle: &Puzzle,
        preset: &Preset,
        seed: u64,
        output: Output,
        is_wanted: impl Fn() -> bool,
    ) -> Self {
        let (program, audience) = match preset.settings.method() {
            Method::Algorithm(algorithm) => {
                return Self::at_step_zero(puzzle, preset, seed, |search| {
                    Driver::Algorithm(preset.settings.start(algorithm, search))
                });
            }
            Method::Program(program, audience) => (program, *audience),
        };
        let started = Instant::now();
        let setup = Setup { puzzle: puzzle.clone(), seed, parameters: preset.settings.numbers() };
        let handle = ProgramHandle(Arc::new(Mutex::new(ProgramState {
            connection: Connection::open(program, setup, output),
            audience,
            declarations: Vec::new(),
            last_step: None,
            counts_evaluations: false,
            generations_without_evaluations: 0,
            has_dropped_solution: Arc::default(),
            warned_of: Vec::new(),
        })));
        let mut run = Self::without_generation(puzzle, preset, seed, &handle);
        let mut program = lock(&handle.0);
        while program.connection.ending().is_none() {
            if let Some(message) = program.receive(&run) {
                run = Self::without_generation(&message.puzzle, preset, seed, &handle);
                run.take_first_message(&mut program, &message);
                break;
            }
            let is_out_of_time =
                preset.stop.seconds.is_some_and(|limit| started.elapsed().as_secs_f64() >= limit);
            if is_out_of_time || !is_wanted() {
                let silence = program.connection.explain_silence();
                program.connection.fail(format!("The time ran out before the first generation. {silence}"));
            }
        }
        if !program.counts_evaluations {
            run.cost_unit = CostUnit::Generations;
        }
        run.spend(started.elapsed());
        run
    }

    /// The run of a program that has not sent a generation. The givens stand for its population.
    fn without_generation(puzzle: &Puzzle, preset: &Preset, seed: u64, handle: &ProgramHandle) -> Self {
        Self::at_step_zero(puzzle, preset, seed, |search| {
            // A copy scores the givens, so that they do not become the best grid.
            let population = search.clone().score_reported(puzzle.givens().bytes(), true);
            Driver::Program(handle.clone(), Arc::new(population))
        })
    }

    /// Starts the lanes of a race on one puzzle. If a program brings its own, it is that one.
    pub(crate) fn start_together(
        puzzle: &Puzzle,
        lanes: &[(Preset, Output)],
        seed: u64,
        is_wanted: impl Fn() -> bool,
    ) -> Vec<Self> {
        let mut order: Vec<usize> = (0..lanes.len()).collect();
        order.sort_by_key(|&index| !lanes[index].0.is_program());
        let mut runs: Vec<(usize, Self)> = Vec::new();
        for index in order {
            let (preset, output) = &lanes[index];
            let shared = runs.first().map(|(_, first)| &*first.puzzle);
            let mut run = Self::start(shared.unwrap_or(puzzle), preset, seed, output.clone(), &is_wanted);
            if let Some(shared) = shared {
                run = run.only_on(shared);
            }
            runs.push((index, run));
        }
        runs.sort_by_key(|(index, _)| *index);
        runs.into_iter().map(|(_, run)| run).collect()
    }

    /// The run itself if it is on this puzzle. A program that has brought another fails.
    pub(crate) fn only_on(self, puzzle: &Puzzle) -> Self {
        let Driver::Program(handle, _) = &self.state.driver else { return self };
        if self.puzzle.givens() == puzzle.givens() {
            return self;
        }
        let mut program = lock(&handle.0);
        program.last_step = None;
        program.connection.fail(format!(
            "The program solves a puzzle of its own, and not {}, so it cannot be compared. Take the puzzle from \
             evoku.puzzle(default=...), or from EVOKU_RUN.",
            puzzle.name()
        ));
        Self::without_generation(puzzle, &self.preset, self.seed, handle)
    }

    pub(crate) fn is_program(&self) -> bool {
        self.preset.is_program()
    }

    fn lock_program(&self) -> Option<MutexGuard<'_, ProgramState>> {
        match &self.state.driver {
            Driver::Algorithm(_) => None,
            Driver::Program(handle, _) => Some(lock(&handle.0)),
        }
    }

    /// Whether the run's evaluations are known. evoku never guesses those of a program.
    pub(crate) fn counts_evaluations(&self) -> bool {
        self.lock_program().is_none_or(|program| program.counts_evaluations)
    }

    pub(crate) fn reported_evaluations(&self) -> Option<u64> {
        if self.counts_evaluations() { Some(self.evaluations()) } else { None }
    }

    /// False for a program that has failed before its first generation.
    pub(crate) fn has_generation(&self) -> bool {
        self.lock_program().is_none_or(|program| program.last_step.is_some())
    }

    /// Why the program has nothing to follow the current step, if it has not.
    pub(super) fn program_stop(&self) -> Option<Stop> {
        let program = self.lock_program()?;
        if program.last_step.is_some_and(|last| self.steps() < last) {
            return None;
        }
        Some(match program.connection.ending()? {
            Ending::Finished => Stop::Ended,
            Ending::Failed(_) => Stop::Failed,
        })
    }

    /// Fails if the run's script or program has. The reason for a program ends with its last output.
    pub(crate) fn check(&self) -> Result<()> {
        self.check_script()?;
        self.lock_program().map_or(Ok(()), |program| program.connection.output().ensure_no_failure())
    }

    /// Ends the program of a run that has ended. After a solution, it first has some time for its own work.
    pub(crate) fn close_program(&self) {
        let is_solved = self.stop() == Some(Stop::Solved);
        let Some(mut program) = self.lock_program() else { return };
        let remarks = program.connection.output().remarks();
        let warning = if is_solved {
            program.connection.wait_for_exit(GRACE)
        } else if self.fitness() == 0 {
            // No grid has kept the givens, and the user has been told so.
            None
        } else if remarks.ending == Some(Ending::Finished) {
            program.connection.output().explain_ending()
        } else {
            remarks.silence
        };
        program.connection.close();
        if let (Some(warning), Audience::Console(print)) = (warning, program.audience) {
            print(&warning);
        }
        if program.last_step.is_some() {
            self.check_declarations(&mut program);
        }
    }

    /// Takes the program's next generation as a step, if that comes within a moment.
    pub(super) fn receive_generation(&mut self, handle: &ProgramHandle) {
        let mut program = lock(&handle.0);
        let Some(message) = program.receive(self) else { return };
        if message.puzzle.givens() == self.puzzle.givens() {
            return self.step_with(|run| run.take_message(&mut program, &message));
        }
        program.warn(Doubt::OtherPuzzle, || format!("In line {} the program went on to another puzzle, so only its first run counts. To try several puzzles, take each from evoku.puzzle().", message.line));
        program.connection.close();
    }

    fn take_first_message(&mut self, program: &mut ProgramState, message: &Message) {
        program.counts_evaluations = message.evaluations.is_some();
        let search = &mut self.state.search;
        let first_grid = &message.genes[..search.shape().bytes()];
        search.distance_of_random_grids =
            match UnitKind::ALL.into_iter().find(|&kind| search.problem.are_permutations(kind, first_grid)) {
                Some(kind) => search.problem.random_distance(Initialisation::Permutations, kind),
                None => search.problem.random_distance(Initialisation::Digits, UnitKind::Row),
            };
        self.take_message(program, message);
        self.state.last_gain = self.state.now();

        let budget = self.preset.stop;
        if budget.evaluations.is_some() && !program.counts_evaluations && !self.state.search.is_solved() {
            const CAUSE: &str = "The program does not report its evaluations, and evoku never guesses them";
            if budget.steps.is_none() && budget.seconds.is_none() {
                program.connection.fail(format!(
                    "{CAUSE}. Use --max-generations or --max-seconds, or send \"evaluations\" with every generation."
                ));
            } else {
                program.warn(Doubt::EvaluationLimit, || {
                    format!("{CAUSE}, so the limit of evaluations does not apply to it.")
                });
            }
        }
    }

    fn take_message(&mut self, program: &mut ProgramState, message: &Message) {
        program.last_step = Some(self.steps());
        self.take_evaluations(program, message);
        let state = &mut self.state;
        if let Driver::Program(_, population) = &mut state.driver {
            let new = state.search.score_reported(&message.genes, message.may_be_solved);
            let problem = &state.search.problem;
            let moved: Vec<_> = new.iter().filter(|grid| problem.moved_givens(grid.genes) > 0).collect();
            if let Some(first) = moved.first() {
                let grid = Grid::from_bytes(problem.shape(), first.genes);
                program.warn(Doubt::MovedGivens, || program::moved_givens(message.line, &self.puzzle, &grid));
            }
            let before = if state.step == 0 { None } else { Some(&**population) };
            let symptoms = state.symptoms.get_or_insert_default();
            symptoms.changed_givens = symptoms.changed_givens.max((moved.len(), new.size()));
            symptoms.add(state.step, problem, before, &new, message);
            *population = Arc::new(new);
        }
        if self.steps() == 0 {
            self.state.first_mean = self.mean_fitness();
        }
        let declared = self.take_declarations(program, message);
        if self.state.search.is_solved() {
            let watch = self.watch_after_solution(program);
            program.connection.release(&self.state.settings.numbers(), watch);
        } else if let Err(error) = declared {
            program.connection.fail(format!("A value does not fit what the program declares: {error}."));
        }
        if self.steps() == DECLARED_BY {
            self.check_declarations(program);
        }
    }

    /// Notices if the program goes on from its solution to worse grids. Nearly random grids are a new run, and no bug.
    fn watch_after_solution(&self, program: &ProgramState) -> impl FnMut(&Message) + Send + use<> {
        let puzzle = Arc::clone(&self.puzzle);
        let shape = puzzle.shape();
        let halfway = f64::midpoint(self.state.first_mean, shape.max_fitness().into());
        let has_dropped = Arc::clone(&program.has_dropped_solution);
        let is_on_screen = matches!(program.audience, Audience::Screen);
        let output = program.connection.output().clone();
        let mut is_decided = false;
        move |message| {
            if is_decided || message.puzzle != *puzzle {
                return;
            }
            let fitnesses = message.genes.chunks_exact(shape.bytes()).map(|genes| fitness(shape, genes));
            let best = fitnesses.max().unwrap_or(0);
            is_decided = best < shape.max_fitness();
            if is_decided && f64::from(best) > halfway {
                has_dropped.store(true, Ordering::Relaxed);
                if is_on_screen {
                    output.warn(SOLUTION_DROPPED.join(" "));
                }
            }
        }
    }

    pub(super) fn has_dropped_solution(&self) -> bool {
        self.lock_program().is_some_and(|program| program.has_dropped_solution.load(Ordering::Relaxed))
    }

    fn take_evaluations(&mut self, program: &mut ProgramState, message: &Message) {
        let line = message.line;
        match (program.counts_evaluations, message.evaluations) {
            (true, Some(count)) if count > self.evaluations() => {
                self.state.search.evaluations = count;
                program.generations_without_evaluations = 0;
            }
            (true, Some(count)) => self.note_unchanged_count(program, count),
            (true, None) => program.warn(Doubt::Evaluations, || {
                format!("Line {line} has no \"evaluations\", so evoku keeps the last count, which is too low. Send it with every generation.")
            }),
            (false, Some(_)) => program.warn(Doubt::Evaluations, || {
                format!("Line {line} has \"evaluations\", but the first generation had none, so evoku goes by generations. Send it with every generation.")
            }),
            (false, None) => {}
        }
    }

    fn note_unchanged_count(&self, program: &mut ProgramState, count: u64) {
        program.generations_without_evaluations += 1;
        if program.generations_without_evaluations < MOST_GENERATIONS_WITHOUT_EVALUATIONS {
            return;
        }
        let words = format!(
            "\"evaluations\" has stayed at {count} for {MOST_GENERATIONS_WITHOUT_EVALUATIONS} generations, but it must be the count since the program began. Add to it in every generation."
        );
        let budget = self.preset.stop;
        let would_never_end =
            budget.evaluations.is_some() && budget.steps.is_none() && budget.seconds.is_none();
        if would_never_end {
            program.connection.fail(words);
        } else {
            program.warn(Doubt::Evaluations, || words);
        }
    }

    fn take_declarations(&mut self, program: &mut ProgramState, message: &Message) -> Result<()> {
        // A file has no parameters to change, and does not say what values they had.
        if RunKind::of(&self.preset) == RunKind::ProgramFile {
            return Ok(());
        }
        for declaration in &message.declarations {
            if program.declarations.iter().all(|known| known.name != declaration.name) {
                program.declarations.push(declaration.clone());
            }
        }
        // All are declared each time, because an edit may have brought settings from before a declaration.
        let timing = if message.waits { Timing::Live } else { Timing::AtStart };
        program
            .declarations
            .iter()
            .try_for_each(|declaration| self.state.settings.declare(declaration, timing))
    }

    fn check_declarations(&self, program: &mut ProgramState) {
        let is_declared =
            |name: &str| program.declarations.iter().any(|declaration| declaration.name == name);
        let Some(name) = self.state.settings.undeclared().find(|name| !is_declared(name)) else { return };
        let declared = program.declarations.iter().map(|declaration| declaration.name.as_str());
        let advice = match text::nearest(name, declared) {
            Some(nearest) => format!("Did you mean '{nearest}'?"),
            None => "Read it with evoku.parameter(...), or from EVOKU_RUN.".into(),
        };
        program.warn(Doubt::Undeclared, || {
            format!("The program has not declared a parameter '{name}', so setting it may have no effect. {advice}")
        });
    }
}
