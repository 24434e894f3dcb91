//! An *id* tells a puzzle, a preset or an experiment from any other, even from one of the same name.
//!
//! Results and logs store ids, so the same thing must get the same id in every build and on every machine.

use crate::algorithms::{Preset, Settings};
use crate::program::Program;
use crate::sudoku::Puzzle;
use crate::support::text;

/// The id of the givens and the boxes. It begins with the size, as in `9x9-`.
pub fn of_puzzle(puzzle: &Puzzle) -> String {
    hashed(&format!("{}-", puzzle.shape().size()), [givens_of(puzzle).as_str()])
}

/// The size that the id of a puzzle begins with, if this is such an id.
pub fn size_in(id: &str) -> Option<&str> {
    let (size, hash) = id.split_once('-')?;
    if hash.len() == 16 && u64::from_str_radix(hash, 16).is_ok() { Some(size) } else { None }
}

/// The id of a preset with its values, its budget, and the text of its script or program.
pub fn of_preset(preset: &Preset) -> String {
    hash_preset("p", preset, "", &[])
}

/// The id of a preset with the `settings` of an experiment on one puzzle.
pub fn of_configuration(preset: &Preset, settings: &str, puzzle: &Puzzle) -> String {
    hash_preset("c", preset, settings, &[puzzle.name(), &givens_of(puzzle)])
}

fn givens_of(puzzle: &Puzzle) -> String {
    format!("{} {}", puzzle.shape(), puzzle.givens())
}

/// Only values that differ from the default count, so that a new parameter changes no id.
fn hash_preset(prefix: &str, preset: &Preset, settings: &str, puzzle: &[&str]) -> String {
    let method = preset.settings.method();
    let values = preset.settings.assignments_from(&Settings::defaults(method.clone())).join(" ");
    let stop = preset.stop;
    let limits = [
        stop.evaluations,
        stop.steps,
        stop.seconds.map(f64::to_bits),
        stop.stall_steps,
        stop.stall_evaluations,
    ];
    let limits = text::joined(limits.map(Option::unwrap_or_default), " ");
    let code = preset.settings.program().map(Program::code);
    let mut parts = vec![&preset.name, settings, method.name(), &values, &limits];
    parts.extend(puzzle);
    parts.extend(preset.settings.script().map(|script| script.text.as_str()));
    parts.extend(code.as_deref());
    hashed(prefix, parts)
}

/// The FNV-1a hash of the parts. The standard hasher would not do, because it may change between releases of Rust.
/// The prefix keeps a spreadsheet from taking the id for a number.
pub fn hashed<'a>(prefix: &str, parts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for part in parts {
        for byte in part.bytes().chain([0]) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }
    format!("{prefix}{hash:016x}")
}
