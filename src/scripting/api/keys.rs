//! A fixed order for the keys of a table: numbers, then strings, then booleans.
//!
//! Lua's own order depends on addresses, so a script that followed it would not repeat by its seed.

use std::cmp::Ordering;

use mlua::{Lua, Result, Table, Value};

use super::values::{fail, number_from};
use crate::scripting::call_state::CallState;

/// The work of reading and ordering one key, in instructions.
const KEY_WORK: usize = 30;

/// The list of a table's keys, in order.
pub fn sorted_keys(lua: &Lua, state: &mut CallState, table: &Table) -> Result<Table> {
    let mut keys = keys_of(state, table)?;
    keys.sort_by(compare);
    lua.create_sequence_from(keys)
}

/// The first key after `previous`, or the first of all if `previous` is nil. It is nil if there is none.
pub fn next_key(state: &mut CallState, table: &Table, previous: &Value) -> Result<Value> {
    let mut keys = keys_of(state, table)?;
    if !previous.is_nil() {
        if rank(previous).is_none() {
            return fail("invalid key to 'next'");
        }
        keys.retain(|key| compare(previous, key).is_lt());
    }
    Ok(keys.into_iter().min_by(compare).unwrap_or(Value::Nil))
}

fn keys_of(state: &mut CallState, table: &Table) -> Result<Vec<Value>> {
    let mut keys = Vec::new();
    table.for_each(|key: Value, _: bool| {
        keys.push(key);
        Ok(())
    })?;
    state.limit.charge(KEY_WORK * (keys.len() + 1))?;
    if keys.iter().any(|key| rank(key).is_none()) {
        return fail("pairs and next have an order only for numbers, strings and booleans as keys");
    }
    Ok(keys)
}

/// Where a key's type comes in the order, if it has a place there.
fn rank(key: &Value) -> Option<u8> {
    match key {
        Value::Integer(_) | Value::Number(_) => Some(0),
        Value::String(_) => Some(1),
        Value::Boolean(_) => Some(2),
        _ => None,
    }
}

fn compare(first: &Value, second: &Value) -> Ordering {
    match (first, second) {
        (Value::Integer(first), Value::Integer(second)) => first.cmp(second),
        (Value::String(first), Value::String(second)) => first.as_bytes()[..].cmp(&second.as_bytes()[..]),
        (Value::Boolean(first), Value::Boolean(second)) => first.cmp(second),
        _ => match (number_from(first), number_from(second)) {
            // A huge integer can be rounded to a float key. The integer then comes first.
            (Some(left), Some(right)) => {
                left.total_cmp(&right).then(second.is_integer().cmp(&first.is_integer()))
            }
            _ => rank(first).cmp(&rank(second)),
        },
    }
}
