//! The argument of `adapt`: `run`, with `run.parameters` and `run.state`.

use std::rc::Rc;

use mlua::{IntoLua, Lua, MetaMethod, Result, Table, UserData, UserDataMethods, Value};

use super::values::{current_line, describe, enter, fail};
use crate::scripting::adaptation::{Assignment, PlainValue, RunParameter, SavedKey};
use crate::scripting::call_state::{CallState, SharedState};
use crate::support::text;

/// Every checkpoint holds a copy of `run.state`, so it must stay small.
const MAX_SAVED_NUMBERS: usize = 100;
const MAX_NAME_LEN: usize = 40;

const FIELDS: [&str; 9] = [
    "step",
    "budget_used",
    "best",
    "mean",
    "diversity",
    "steps_since_improvement",
    "success_rate",
    "parameters",
    "state",
];

pub struct RunArgument {
    pub state: SharedState,
}

struct ParametersHandle {
    state: SharedState,
}

struct SavedNumbersHandle {
    state: SharedState,
}

impl UserData for RunArgument {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::ToString, |_, _, ()| Ok("run"));
        methods.add_meta_method(MetaMethod::Index, |lua, run, field| run.get(lua, &field));
        methods.add_meta_method(MetaMethod::NewIndex, |_, _, ()| {
            fail::<()>(
                "run itself cannot be changed; set a parameter as in run.parameters.mutation = 0.5, or keep a number \
                 as in run.state.count = 1",
            )
        });
    }
}

impl RunArgument {
    fn get(&self, lua: &Lua, field: &Value) -> Result<Value> {
        let statistics = enter(&self.state)?.adapt.statistics;
        match name_from(field).as_str() {
            "step" => statistics.step.into_lua(lua),
            "budget_used" => statistics.budget_used.into_lua(lua),
            "best" => statistics.best.into_lua(lua),
            "mean" => statistics.mean.into_lua(lua),
            "diversity" => statistics.diversity.into_lua(lua),
            "steps_since_improvement" => statistics.steps_since_improvement.into_lua(lua),
            "success_rate" => statistics.success_rate.into_lua(lua),
            "parameters" => ParametersHandle { state: Rc::clone(&self.state) }.into_lua(lua),
            "state" => SavedNumbersHandle { state: Rc::clone(&self.state) }.into_lua(lua),
            _ => fail(format!("run has no {}; it has {}", describe(field), text::listed(FIELDS))),
        }
    }
}

impl UserData for ParametersHandle {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::ToString, |_, _, ()| Ok("run.parameters"));
        methods.add_meta_method(MetaMethod::Index, |_, this, name: Value| {
            Ok(parameter_named(&mut *enter(&this.state)?, &name)?.value.clone())
        });
        methods.add_meta_method(MetaMethod::NewIndex, |lua, this, (name, value): (Value, Value)| {
            let mut state = enter(&this.state)?;
            let parameter = parameter_named(&mut state, &name)?;
            let Some(value) = plain_value_from(&value) else {
                return fail(format!("{} cannot be set to {}", parameter.name, describe(&value)));
            };
            // The run checks the values once the call is over, because some are valid only together.
            parameter.value = value;
            parameter.assignment = Some(Assignment { line: current_line(lua) });
            Ok(())
        });
    }
}

impl UserData for SavedNumbersHandle {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::ToString, |_, _, ()| Ok("run.state"));
        methods.add_meta_method(MetaMethod::Len, |_, this, ()| {
            let numbers = &enter(&this.state)?.adapt.saved_numbers;
            Ok((1..=MAX_SAVED_NUMBERS as i64)
                .take_while(|&index| numbers.contains_key(&SavedKey::Index(index)))
                .count())
        });
        methods.add_meta_method(MetaMethod::Index, |lua, this, key: Value| {
            Ok(enter(&this.state)?.adapt.saved_numbers.get(&key_from(lua, &key)?).cloned())
        });
        methods.add_meta_method(MetaMethod::NewIndex, |lua, this, (key, value)| this.set(lua, &key, &value));
    }
}

impl SavedNumbersHandle {
    fn set(&self, lua: &Lua, key: &Value, value: &Value) -> Result<()> {
        let numbers = &mut enter(&self.state)?.adapt.saved_numbers;
        let key = key_from(lua, key)?;
        match *value {
            Value::Nil => numbers.remove(&key),
            Value::Integer(number) => numbers.insert(key, PlainValue::Integer(number)),
            Value::Number(number) => numbers.insert(key, PlainValue::Float(number)),
            _ => return fail(format!("run.state holds only numbers, not {}", describe(value))),
        };
        if numbers.len() > MAX_SAVED_NUMBERS {
            return fail(format!("run.state holds {MAX_SAVED_NUMBERS} numbers at most; set old ones to nil"));
        }
        Ok(())
    }
}

/// A copy of `run.parameters` or `run.state` as an ordinary table, for `pairs`. Other values have none.
pub fn as_table(lua: &Lua, state: &mut CallState, value: &Value) -> Result<Option<Table>> {
    let Some(handle) = value.as_userdata() else { return Ok(None) };
    let table = lua.create_table()?;
    if handle.is::<ParametersHandle>() {
        for parameter in &state.adapt.parameters {
            table.set(parameter.name.as_str(), parameter.value.clone())?;
        }
    } else if handle.is::<SavedNumbersHandle>() {
        for (key, number) in &state.adapt.saved_numbers {
            match key {
                SavedKey::Index(index) => table.set(*index, number.clone())?,
                SavedKey::Name(name) => table.set(name.as_str(), number.clone())?,
            }
        }
    } else {
        return Ok(None);
    }
    Ok(Some(table))
}

impl IntoLua for PlainValue {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        match self {
            Self::Integer(number) => Ok(Value::Integer(number)),
            Self::Float(number) => Ok(Value::Number(number)),
            Self::Boolean(truth) => Ok(Value::Boolean(truth)),
            Self::Text(text) => text.into_lua(lua),
        }
    }
}

fn plain_value_from(value: &Value) -> Option<PlainValue> {
    match *value {
        Value::Integer(number) => Some(PlainValue::Integer(number)),
        Value::Number(number) => Some(PlainValue::Float(number)),
        Value::Boolean(truth) => Some(PlainValue::Boolean(truth)),
        Value::String(_) => Some(PlainValue::Text(name_from(value))),
        _ => None,
    }
}

/// The start of a string, or any other value in words.
fn name_from(value: &Value) -> String {
    match value {
        Value::String(name) => text::excerpt(&name.to_string_lossy()),
        other => describe(other),
    }
}

/// A name in Lua cannot hold a dash, so `crossover_rate` stands for `crossover-rate`.
fn parameter_named<'a>(state: &'a mut CallState, name: &Value) -> Result<&'a mut RunParameter> {
    let name = name_from(name).replace('_', "-");
    let parameters = &mut state.adapt.parameters;
    match parameters.iter().position(|parameter| parameter.name == name) {
        Some(index) => Ok(&mut parameters[index]),
        None => fail(text::unknown("parameter", &name, parameters.iter().map(|known| known.name.as_str()))),
    }
}

fn key_from(lua: &Lua, key: &Value) -> Result<SavedKey> {
    if let Value::String(name) = key {
        if let Ok(name) = name.to_str()
            && name.len() <= MAX_NAME_LEN
        {
            return Ok(SavedKey::Name(name.to_owned()));
        }
    } else if let Some(index) = lua.coerce_integer(key.clone())? {
        return Ok(SavedKey::Index(index));
    }
    fail(format!(
        "a key of run.state is a name of up to {MAX_NAME_LEN} letters or a whole number, not {}",
        describe(key)
    ))
}
