//! The Rust functions that `environment.lua` builds on: random numbers, printing, parameters and the count of work.

use std::rc::Rc;

use mlua::{FromLuaMulti, Function, IntoLuaMulti, Lua, LuaString, MultiValue, Result, Table, Value};

use super::values::{describe, enter, fail, number_from};
use super::{keys, run};
use crate::scripting::call_state::{CallState, ScriptParam, SharedState};
use crate::support::text;

const MAX_PARAMS: usize = 8;
const MAX_PARAM_NAME_LEN: usize = 14;
const MAX_PARAM_VALUE: f64 = 1e9;
/// More than this of a printed line could never be shown.
const MAX_PRINTED_BYTES: usize = 1024;

pub fn host_functions(lua: &Lua, state: &SharedState) -> Result<Table> {
    lua.create_table_from([
        ("random", function(lua, state, |lua, state, bounds| random(lua, state, &bounds))?),
        ("print", function(lua, state, |_, state, line| print(state, &line))?),
        ("parameter", function(lua, state, |_, state, arguments| parameter(state, arguments))?),
        ("charge", function(lua, state, |_, state, work: f64| state.limit.charge(work as usize))?),
        ("sorted_keys", function(lua, state, |lua, state, table| keys::sorted_keys(lua, state, &table))?),
        ("as_table", function(lua, state, |lua, state, value| run::as_table(lua, state, &value))?),
        ("next_key", function(lua, state, |_, state, (table, key)| keys::next_key(state, &table, &key))?),
    ])
}

/// Makes a Lua function that counts its own call as work, and can use the state.
fn function<Arguments: FromLuaMulti + 'static, Results: IntoLuaMulti + 'static>(
    lua: &Lua,
    state: &SharedState,
    body: fn(&Lua, &mut CallState, Arguments) -> Result<Results>,
) -> Result<Function> {
    let state = Rc::clone(state);
    lua.create_function(move |lua, arguments| body(lua, &mut *enter(&state)?, arguments))
}

/// `math.random`, with the run's own random numbers.
fn random(lua: &Lua, state: &mut CallState, bounds: &MultiValue) -> Result<Value> {
    if state.hook.is_none() {
        return fail("math.random works only inside the functions");
    }
    let (low, high) = match bounds.len() {
        0 => return Ok(Value::Number(state.random.uniform())),
        1 => (1, bound_from(lua, &bounds[0])?),
        2 => (bound_from(lua, &bounds[0])?, bound_from(lua, &bounds[1])?),
        _ => return fail("wrong number of arguments to 'random'"),
    };
    if low > high {
        return fail(format!(
            "math.random has nothing to draw from {low} to {high} (interval is empty); is a list empty?"
        ));
    }
    // This is `Random::below`, for a count of up to 2^64.
    let count = u128::from(high.abs_diff(low)) + 1;
    let offset = (u128::from(state.random.bits()) * count) >> 64;
    Ok(Value::Integer(low.wrapping_add_unsigned(offset as u64)))
}

fn bound_from(lua: &Lua, value: &Value) -> Result<i64> {
    if let Value::Integer(bound) = *value {
        return Ok(bound);
    }
    if let Some(bound) = lua.coerce_integer(value.clone())? {
        return Ok(bound);
    }
    let reason = match lua.coerce_number(value.clone())? {
        Some(_) => "number has no integer representation".to_owned(),
        None => format!("number expected, got {}", value.type_name()),
    };
    fail(format!(
        "math.random takes whole numbers, not {} ({reason}); math.random() gives a number from 0 to 1",
        describe(value)
    ))
}

fn print(state: &mut CallState, line: &LuaString) -> Result<()> {
    let bytes = line.as_bytes();
    let shown = &bytes[..bytes.len().min(MAX_PRINTED_BYTES)];
    state.limit.charge(shown.len())?;
    state.print(&String::from_utf8_lossy(shown));
    Ok(())
}

/// `parameter(name, default, least, most, help)` declares a parameter, and returns its value in this run.
fn parameter(
    state: &mut CallState,
    arguments: (Value, Value, Value, Value, Option<String>),
) -> Result<Value> {
    let (name, default, min, max, help) = arguments;
    let has_only_integers = default.is_integer() && min.is_integer() && max.is_integer();
    let default = param_number_from(&default)?;
    let min = param_number_from(&min)?;
    let max = param_number_from(&max)?;
    let name = param_name_from(&name)?;
    if state.hook.is_some() {
        return fail("declare parameters at the top, outside the functions");
    }
    if state.params.iter().any(|other| other.name == name) || state.params.len() == MAX_PARAMS {
        return fail(format!("declare each parameter once, and {MAX_PARAMS} at most"));
    }
    if min >= max || !(min..=max).contains(&default) {
        return fail(format!("the default of {name} must lie from its least to its most, which must differ"));
    }
    let value_in_run = state.param_values.iter().find(|(other, _)| *other == name);
    let value = value_in_run.map_or(default, |&(_, value)| value);
    let is_whole = has_only_integers && min >= 0.0;
    let help = text::excerpt(help.as_deref().unwrap_or("A parameter of the script."));
    state.params.push(ScriptParam { name, help, default, min, max, is_whole });
    Ok(if is_whole { Value::Integer(value as i64) } else { Value::Number(value) })
}

fn param_number_from(value: &Value) -> Result<f64> {
    match number_from(value) {
        Some(number) if number.abs() <= MAX_PARAM_VALUE => Ok(number),
        _ => fail("write parameter(name, default, least, most), with three numbers"),
    }
}

fn param_name_from(value: &Value) -> Result<String> {
    let name = value.as_string().map(LuaString::to_string_lossy).unwrap_or_default().replace('_', "-");
    let is_valid = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.len() <= MAX_PARAM_NAME_LEN
        && name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-');
    if !is_valid {
        return fail(format!(
            "a parameter's name is up to {MAX_PARAM_NAME_LEN} small letters, digits and dashes"
        ));
    }
    Ok(name)
}
