//! The protocol of JSON lines: what evoku tells a program, and what it makes of a program's lines.

use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::error::Category;
use serde_json::value::RawValue;
use serde_json::{Map, Number, Value, json};

use super::grids::{GridReader, read_puzzle};
use super::json::{PopulationValues, PuzzleValues, digit_lists_as_strings};
use crate::sudoku::{BLANK, Puzzle};
use crate::support::text;

const VERSION: u32 = 1;
/// How the Python module starts a message, which marks one even in the middle of a line.
const MODULE_MARK: &str = "{\"evoku\": 1, ";
/// The most memory that the grids of one message may take.
const MAX_GENES_MIB: usize = 80;

/// The longest text of a key that holds no grids and no fitnesses.
const MAX_VALUE_BYTES: usize = 1 << 16;
const MAX_NAME_CHARS: usize = 30;
/// Larger counts and bounds are surely mistakes, and would lose digits as floats.
const MAX_NUMBER: f64 = 1e15;

/// What evoku tells a program when it starts.
#[derive(Clone)]
pub struct Setup {
    pub puzzle: Puzzle,
    pub seed: u64,
    pub parameters: Vec<(String, f64)>,
}

/// One generation of a program.
#[derive(Debug)]
pub struct Message {
    /// The line's number in the program's standard output, counted from 1.
    pub line: u64,
    pub puzzle: Puzzle,
    /// The bytes of every grid, one grid after another. There is at least one.
    pub genes: Vec<u8>,
    /// The program's own count so far.
    pub evaluations: Option<u64>,
    /// The program's own fitness of each grid, in either direction. It is empty if the program has sent none.
    pub own_fitness: Vec<f64>,
    /// How many individuals share memory that was changed in place. Only the Python module can see that.
    pub shared: usize,
    /// False if the program has further rules, so that a correct Sudoku in this generation is not its solution.
    pub may_be_solved: bool,
    pub declarations: Vec<Declaration>,
    /// Whether the program now waits for an answer.
    pub waits: bool,
}

/// A parameter of the program.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub name: String,
    pub default: f64,
    pub min: f64,
    pub max: f64,
    pub is_whole: bool,
}

#[derive(Deserialize)]
struct Fields {
    population: Option<PopulationValues>,
    puzzle: Option<PuzzleValues>,
    evaluations: Unread,
    parameters: Unread,
    wait: Unread,
    fitness: Unread,
    shared: Unread,
    solved: Unread,
}

/// The text of a key's value. It is read only if it is short, because a tree of JSON takes many times its memory.
type Unread = Option<Box<RawValue>>;

#[derive(Deserialize)]
struct Bounds {
    default: Number,
    min: Number,
    max: Number,
}

/// Reads the messages of one run, in order.
pub struct MessageReader {
    grids: GridReader,
    has_read_a_message: bool,
    evaluations: u64,
}

impl Setup {
    /// The value of the environment variable `EVOKU_RUN`.
    pub(super) fn to_json(&self) -> String {
        let shape = self.puzzle.shape();
        let values: Vec<u8> = self.puzzle.givens().values().collect();
        let rows: Vec<&[u8]> = values.chunks(shape.side()).collect();
        // The keys are in alphabetical order. A program without a JSON library may rely on that.
        json!({
            "box": [shape.box_rows(), shape.box_columns()],
            "parameters": parameters_json(&self.parameters),
            "protocol": VERSION,
            "puzzle": rows,
            "seed": self.seed,
        })
        .to_string()
    }
}

/// The line that lets a waiting program begin its next generation.
pub fn answer(parameters: &[(String, f64)]) -> String {
    format!("{}\n", json!({ "parameters": parameters_json(parameters) }))
}

/// A whole number is written without a decimal point, so that a program can count with it.
fn parameters_json(parameters: &[(String, f64)]) -> Map<String, Value> {
    let is_whole = |value: f64| value.fract() == 0.0 && value.abs() <= MAX_NUMBER;
    let number = |value: f64| if is_whole(value) { json!(value as i64) } else { json!(value) };
    let mut map: Map<_, _> = parameters.iter().map(|(name, value)| (name.clone(), number(*value))).collect();
    map.sort_keys();
    map
}

/// Where a message starts in this line, if it seems to hold one. Anything before that is output.
pub fn message_start(line: &str) -> Option<usize> {
    let trimmed = line.trim_start();
    let names_a_population = ["\"population\"", "'population'", "{population:"];
    // A number after the key is the size of a population, in the program's own settings.
    let holds_grids = |key: &&str| {
        let after_key = trimmed.split_once(key).map(|(_, rest)| rest.trim_start_matches([':', ' ']));
        after_key.is_some_and(|value| !value.starts_with(|symbol: char| symbol.is_ascii_digit()))
    };
    if trimmed.starts_with('{') && names_a_population.iter().any(holds_grids) {
        return Some(line.len() - trimmed.len());
    }
    line.find(MODULE_MARK)
}

impl MessageReader {
    pub fn new(offered: Puzzle) -> Self {
        Self { grids: GridReader::new(offered), has_read_a_message: false, evaluations: 0 }
    }

    /// `None` is for JSON of the program's own, which only mentions a population.
    pub fn read(&mut self, written: &str, line: u64) -> Result<Option<Message>> {
        // An error must be about the line as it was printed.
        let read = serde_json::from_slice(&digit_lists_as_strings(written))
            .or_else(|_| serde_json::from_str(written));
        let fields: Fields = match read {
            Ok(fields) => fields,
            Err(error) if error.is_data() && lacks_population(written) => return Ok(None),
            Err(error) => bail!(explain(&error, written)),
        };
        let Some(PopulationValues(individuals)) = fields.population else {
            ensure!(lacks_population(written), "its population is null, but it must be a list of grids");
            return Ok(None);
        };
        if let Some(PuzzleValues(values)) = fields.puzzle {
            self.take_puzzle(&values)?;
        }
        self.has_read_a_message = true;
        let waits = match small_value("wait", fields.wait)? {
            Some(wait) => wait.as_bool().context("\"wait\" must be true or false")?,
            None => false,
        };
        Ok(Some(Message {
            line,
            puzzle: self.grids.puzzle.clone(),
            genes: self.genes(&individuals)?,
            evaluations: small_value("evaluations", fields.evaluations)?
                .map(|count| self.take_evaluations(&count))
                .transpose()?,
            // Programs may have sent keys with these names before evoku knew them, so a value that does not fit is no error.
            own_fitness: fields
                .fitness
                .and_then(|written| own_fitness(written.get(), individuals.len()))
                .unwrap_or_default(),
            shared: fields.shared.and_then(|count| count.get().parse().ok()).unwrap_or(0),
            may_be_solved: fields.solved.is_none_or(|solved| solved.get() != "false"),
            declarations: small_value("parameters", fields.parameters)?
                .map_or(Ok(Vec::new()), read_declarations)?,
            waits,
        }))
    }

    fn take_puzzle(&mut self, values: &[u8]) -> Result<()> {
        let givens = self.grids.puzzle.givens();
        if givens.values().eq(values.iter().copied()) {
            return Ok(());
        }
        let keeps_givens =
            givens.values().zip(values).all(|(given, &value)| given == BLANK || given == value);
        ensure!(
            !self.has_read_a_message || !keeps_givens,
            "its puzzle is not the one of the first generation. Send the puzzle with the first generation, \
             and do not fill in its blanks afterwards"
        );
        let puzzle =
            read_puzzle(values, &self.grids.puzzle).map_err(|error| anyhow!("the puzzle {error}"))?;
        self.grids = GridReader::new(puzzle);
        self.evaluations = 0;
        Ok(())
    }

    fn genes(&self, individuals: &[Vec<u8>]) -> Result<Vec<u8>> {
        ensure!(!individuals.is_empty(), "its population is empty, but it must hold at least one grid");
        let grid_bytes = self.grids.puzzle.shape().bytes();
        let most = (MAX_GENES_MIB << 20) / grid_bytes;
        ensure!(
            individuals.len() <= most,
            "it has over {} individuals, which is too many for this board; send a sample of them",
            text::grouped(most as u64)
        );
        let mut genes = Vec::with_capacity(individuals.len() * grid_bytes);
        for (number, values) in (1..).zip(individuals) {
            self.grids.read(values, &mut genes).map_err(|error| anyhow!("individual {number} {error}"))?;
        }
        Ok(genes)
    }

    fn take_evaluations(&mut self, written: &Value) -> Result<u64> {
        let count =
            written.as_f64().filter(|count| count.fract() == 0.0 && (0.0..=MAX_NUMBER).contains(count));
        let excerpt = || text::excerpt(&written.to_string());
        let count = count
            .with_context(|| format!("\"evaluations\" must be a whole number from 0, not {}", excerpt()))?
            as u64;
        ensure!(
            count >= self.evaluations,
            "\"evaluations\" fell from {} to {count}, but it is the count since the program began",
            self.evaluations
        );
        self.evaluations = count;
        Ok(count)
    }
}

fn small_value(key: &str, unread: Unread) -> Result<Option<Value>> {
    let Some(written) = unread else { return Ok(None) };
    ensure!(written.get().len() <= MAX_VALUE_BYTES, "the value of \"{key}\" is far too long");
    Ok(Some(serde_json::from_str(written.get())?))
}

/// One number for each of `count` grids. A missing number is NaN.
fn own_fitness(written: &str, count: usize) -> Option<Vec<f64>> {
    let numbers: Vec<f64> = if let Some(digits) = written.strip_prefix('"') {
        // `digit_lists_as_strings` has turned a list of small numbers into this.
        digits.chars().take(count + 1).map_while(|digit| digit.to_digit(10)).map(f64::from).collect()
    } else {
        let items = written.trim_matches(['[', ']']).split(',').take(count + 1);
        items.map(|number| number.trim().parse().unwrap_or(f64::NAN)).collect()
    };
    let fits = numbers.len() == count && numbers.iter().any(|number| number.is_finite());
    if fits { Some(numbers) } else { None }
}

#[allow(clippy::zero_sized_map_values, reason = "a JSON object can be read as a map, but not as a set")]
fn lacks_population(written: &str) -> bool {
    let keys = serde_json::from_str::<BTreeMap<String, IgnoredAny>>(written);
    keys.is_ok_and(|keys| !keys.contains_key("population"))
}

/// Why a line could not be read, with the likely cause.
fn explain(error: &serde_json::Error, written: &str) -> String {
    let whole = error.to_string();
    let problem = whole.rsplit_once(" at line ").map_or(whole.as_str(), |(problem, _)| problem);
    let column = error.column();
    let rest = written.get(column.saturating_sub(1)..).unwrap_or_default();
    match error.classify() {
        Category::Data => problem.chars().take(300).collect(),
        Category::Eof => "it stops in the middle. Print the whole generation on one line".into(),
        _ if rest.starts_with('\'') => {
            "JSON needs double quotes. In Python, print json.dumps(...) or call evoku.show(...)".into()
        }
        _ if written.contains("array(") || written.contains("np.") => {
            "it holds numpy's way of printing. Use .tolist(), or call evoku.show(...)".into()
        }
        _ if rest.starts_with('{') && problem == "trailing characters" => {
            "it holds more than one generation. Print a line break after each".into()
        }
        _ => format!("it is not JSON: {problem} at character {column}, before: {}", text::excerpt(rest)),
    }
}

fn read_declarations(written: Value) -> Result<Vec<Declaration>> {
    let declared: BTreeMap<String, Bounds> = serde_json::from_value(written).ok().context(
        "\"parameters\" must look like {\"mutation\": {\"default\": 0.1, \"min\": 0, \"max\": 1}}",
    )?;
    ensure!(
        declared.len() <= Declaration::MAX_COUNT,
        "it declares over {} parameters",
        Declaration::MAX_COUNT
    );
    declared.into_iter().map(|(name, bounds)| Declaration::new(name, &bounds)).collect()
}

impl Declaration {
    pub const MAX_COUNT: usize = 20;

    fn new(name: String, bounds: &Bounds) -> Result<Self> {
        Self::check_name(&name)?;
        let numbers = [&bounds.default, &bounds.min, &bounds.max];
        let [default, min, max] = numbers.map(|number| number.as_f64().unwrap_or(f64::NAN));
        ensure!(
            min < max && (min..=max).contains(&default) && min.abs().max(max.abs()) <= MAX_NUMBER,
            "the parameter {name} needs a min below its max, and a default between them"
        );
        // Many languages print 1.0 as 1, so a range of 0 to 1 is taken to be a probability.
        let is_probability = min == 0.0 && bounds.max.as_i64() == Some(1);
        let is_whole = numbers.iter().all(|number| number.is_i64()) && !is_probability;
        Ok(Self { name, default, min, max, is_whole })
    }

    pub fn check_name(name: &str) -> Result<()> {
        let is_allowed = |symbol: char| symbol.is_alphanumeric() || "-_ ".contains(symbol);
        ensure!(
            name.starts_with(char::is_alphabetic)
                && name.chars().all(is_allowed)
                && name.chars().count() <= MAX_NAME_CHARS,
            "'{}' cannot name a parameter; start with a letter, and use up to {MAX_NAME_CHARS} letters, \
             digits, - and _",
            text::excerpt(name)
        );
        Ok(())
    }
}
