//! Reads the values that a script passes to Rust, and says what is wrong with them.

use std::cell::RefMut;

use mlua::debug::Debug;
use mlua::{Error, Lua, Result, Value};

use crate::scripting::call_state::{CallState, SharedState};
use crate::scripting::error::SCRIPT_CHUNK;

/// The work of one call from Lua to Rust, in instructions.
pub const CALL_WORK: usize = 15;

/// Counts the work of a call from Lua, and gives access to the state.
pub fn enter(state: &SharedState) -> Result<RefMut<'_, CallState>> {
    let mut state = state.borrow_mut();
    state.limit.charge(CALL_WORK)?;
    Ok(state)
}

/// Stops the script with an error.
pub fn fail<T>(cause: impl std::fmt::Display) -> Result<T> {
    Err(Error::runtime(cause))
}

/// A value as a message shows it. An address is never shown, because it differs from run to run.
pub fn describe(value: &Value) -> String {
    match value {
        Value::Integer(number) => number.to_string(),
        // `Debug` writes a very large or very small number with an exponent.
        Value::Number(number) => format!("{number:?}"),
        Value::String(text) => format!("'{}'", crate::support::text::excerpt(&text.to_string_lossy())),
        Value::Boolean(truth) => truth.to_string(),
        Value::Nil => "nil".into(),
        other => format!("a {}", other.type_name()),
    }
}

pub fn number_from(value: &Value) -> Option<f64> {
    match *value {
        Value::Integer(number) => Some(number as f64),
        Value::Number(number) => Some(number),
        _ => None,
    }
}

/// Turns a whole number from 1 to `count` into an index from 0. `what` names the number in an error.
pub fn index_from(what: &str, value: &Value, count: usize) -> Result<usize> {
    let number = number_from(value);
    if let Some(number) = number
        && (1.0..=count as f64).contains(&number)
        && (number as usize) as f64 >= number
    {
        return Ok(number as usize - 1);
    }
    let hint = match number {
        None if value.is_nil() => {
            "; look for a misspelt name, a missing return, or list[0], as lists start at 1"
        }
        Some(0.0) => "; Lua counts from 1",
        Some(number) if number.is_finite() && number.fract() != 0.0 => {
            "; divide with // to get a whole number"
        }
        _ => "",
    };
    fail(format!("{what} is a whole number from 1 to {count}, not {}{hint}", describe(value)))
}

/// The line that a function is at, if the function is part of the user's script.
pub fn line_in_script(frame: &Debug) -> Option<usize> {
    let line = frame.current_line()?;
    let is_in_script = frame.source().short_src.is_some_and(|name| name == SCRIPT_CHUNK);
    if is_in_script { Some(line) } else { None }
}

/// The line that the script is at. It may have called a function that is not its own, such as `table.sort`.
pub fn current_line(lua: &Lua) -> Option<usize> {
    (0..).map_while(|level| lua.inspect_stack(level, line_in_script)).flatten().next()
}
