//! What a script may call. Cells, units and values are counted from 1.

use std::cell::RefCell;
use std::rc::Rc;

use mlua::debug::Debug;
use mlua::{
    Error, Lua, MetaMethod, MultiValue, Result, Table, UserData, UserDataFields, UserDataMethods, Value,
};

use super::Hook;
use super::bench::{Bench, Declared};
use crate::sudoku::{BLANK, Cell, Grid, Shape, UnitKind, bits, fitness};

const MOST_PARAMS: usize = 8;
const LONGEST_NAME: usize = 14;
const LARGEST: f64 = 1e9;

pub type Shared = Rc<RefCell<Bench>>;

/// One of the bench's grids. Only the first can be changed.
pub struct GridHandle(pub Shared, pub usize);

pub struct Scores(pub Shared);

fn refuse<T>(cause: impl std::fmt::Display) -> Result<T> {
    Err(Error::runtime(cause))
}

/// The value as a message may quote it: without any address.
pub fn quoted(value: &Value) -> String {
    match value {
        Value::Integer(number) => number.to_string(),
        Value::Number(number) => number.to_string(),
        Value::String(text) => format!("'{}'", text.to_string_lossy()),
        Value::Nil => "nil".into(),
        other => format!("a {}", other.type_name()),
    }
}

pub fn is_a_parent(value: &Value) -> bool {
    value.as_userdata().and_then(|data| data.borrow::<GridHandle>().ok()).is_some_and(|grid| grid.1 > 0)
}

pub fn number(value: &Value) -> Option<f64> {
    value.as_number().or_else(|| value.as_integer().map(|whole| whole as f64))
}

/// A whole number from 1 to `most`, less one.
pub fn place(what: &str, value: &Value, most: usize) -> Result<usize> {
    match number(value) {
        Some(number) if (1.0..=most as f64).contains(&number) && (number as usize) as f64 >= number => {
            Ok(number as usize - 1)
        }
        None if value.is_nil() => refuse(format!(
            "{what} is a whole number from 1 to {most}, not nil; look for a misspelt name, a missing return, or \
             list[0], as lists start at 1"
        )),
        _ => refuse(format!("{what} is a whole number from 1 to {most}, not {}", quoted(value))),
    }
}

/// A line of the script, if that is what called.
fn calling_line(lua: &Lua) -> usize {
    lua.inspect_stack(1, |frame: &Debug| Some(frame).and_then(Debug::current_line)).flatten().unwrap_or(0)
}

impl Bench {
    fn shape(&self) -> Shape {
        self.problem.shape()
    }

    fn cell(&self, value: &Value) -> Result<Cell> {
        let (shape, index) = (self.shape(), place("a cell", value, self.shape().cell_count())?);
        Ok(shape.cell(index / shape.side(), index % shape.side()))
    }

    fn kind(&self, name: &Value) -> Result<UnitKind> {
        let is_named = |kind: &UnitKind| name.as_string().is_some_and(|name| *name == kind.name());
        match UnitKind::ALL.into_iter().find(is_named) {
            _ if name.is_nil() => Ok(self.units),
            Some(kind) => Ok(kind),
            None => refuse(format!("a kind of unit is 'row', 'column' or 'box', not {}", quoted(name))),
        }
    }

    fn list(&self, lua: &Lua, cells: &[Cell]) -> Result<Table> {
        let shape = self.shape();
        let places = cells.iter().map(|&cell| shape.locate(UnitKind::Row, cell));
        lua.create_sequence_from(places.map(|(row, column)| row * shape.side() + column + 1))
    }

    fn unit(&self, unit: &Value, kind: &Value) -> Result<&crate::operators::problem::Unit> {
        Ok(&self.problem.units(self.kind(kind)?)[place("a unit", unit, self.shape().side())?])
    }

    /// The cells of its row, its column and its box, itself left out.
    fn peers(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        let units =
            UnitKind::ALL.map(|kind| &self.problem.units(kind)[self.shape().locate(kind, cell).0].cells);
        units.into_iter().flatten().copied().filter(move |&other| other != cell)
    }

    fn write(&mut self, lua: &Lua, slot: usize, changes: &[(Cell, u8)]) -> Result<()> {
        if slot > 0 {
            return refuse("a parent cannot be changed; write to the child");
        } else if !matches!(self.hook, Some(Hook::Mutate | Hook::Cross)) {
            return refuse("only mutate and cross can change a grid");
        }
        if changes.iter().any(|&(cell, value)| self.grids[0][cell] != value) {
            let line = calling_line(lua);
            for &(cell, value) in changes {
                (self.grids[0][cell], self.lines[cell]) = (value, line);
            }
        }
        Ok(())
    }

    fn draw(&mut self, bounds: &MultiValue) -> Result<Value> {
        let whole =
            |value: &Value| number(value).filter(|number| number.fract() == 0.0 && number.abs() <= LARGEST);
        let range = match (bounds.front(), bounds.get(1)) {
            _ if self.hook.is_none() => return refuse("math.random works only inside the functions"),
            (None, _) => return Ok(Value::Number(self.random.uniform())),
            (Some(most), None) => Some(1.0).zip(whole(most)),
            (Some(least), Some(most)) => whole(least).zip(whole(most)),
        };
        match range.map(|(least, most)| (least as i64, most as i64)) {
            Some((least, most)) if least <= most => {
                Ok(Value::Integer(least + self.random.below((most - least + 1) as usize) as i64))
            }
            Some((least, most)) => {
                refuse(format!("math.random has nothing to draw from {least} to {most}; is a list empty?"))
            }
            None => refuse("math.random takes whole numbers, or nothing for a share from 0 to 1"),
        }
    }

    fn declare(&mut self, name: &Value, bounds: [&Value; 3], help: Option<String>) -> Result<Value> {
        let name =
            name.as_string().map(mlua::LuaString::to_string_lossy).unwrap_or_default().replace('_', "-");
        let is_a_name = name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.len() <= LONGEST_NAME
            && name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-');
        let [Some(default), Some(least), Some(most)] =
            bounds.map(|bound| number(bound).filter(|number| number.abs() <= LARGEST))
        else {
            return refuse("write parameter(name, default, least, most), with three numbers");
        };
        if !is_a_name {
            return refuse(format!(
                "a parameter's name is up to {LONGEST_NAME} small letters, digits and dashes"
            ));
        } else if self.hook.is_some() {
            return refuse("declare parameters at the top, outside the functions");
        } else if self.declared.iter().any(|other| other.name == name) || self.declared.len() == MOST_PARAMS {
            return refuse(format!("declare each parameter once, and {MOST_PARAMS} at most"));
        } else if least >= most || !(least..=most).contains(&default) {
            return refuse(format!(
                "the default of {name} must lie from its least to its most, which must differ"
            ));
        }
        let is_whole = least >= 0.0 && bounds.iter().all(|bound| bound.is_integer());
        let value = self.values.iter().find(|(known, _)| *known == name).map_or(default, |&(_, value)| value);
        let help =
            crate::support::text::excerpt(&help.unwrap_or_else(|| "A parameter of the script.".into()));
        self.declared.push(Declared { name, help, default, range: (least, most), is_whole });
        Ok(if is_whole { Value::Integer(value as i64) } else { Value::Number(value) })
    }
}

impl UserData for GridHandle {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields.add_field_method_get("side", |_, Self(bench, _)| Ok(bench.borrow().shape().side()));
        fields.add_field_method_get("kind", |_, Self(bench, _)| Ok(bench.borrow().units.name()));
        fields.add_field_method_get("weight", |_, Self(bench, slot)| Ok(bench.borrow().weights[*slot]));
    }

    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Len, |_, Self(bench, _), ()| {
            Ok(bench.borrow().shape().cell_count())
        });
        methods.add_meta_method(MetaMethod::ToString, |_, Self(bench, slot), ()| {
            let bench = bench.borrow();
            Ok(Grid::from_bytes(bench.shape(), &bench.grids[*slot]).to_string())
        });
        methods.add_meta_method(MetaMethod::Index, |_, Self(bench, slot), cell: Value| {
            let bench = bench.borrow();
            if cell.is_string() {
                return refuse(format!(
                    "a grid has no {}; it has side, kind, weight, cells, free, unit, given, candidates, conflicts, name and swap",
                    quoted(&cell)
                ));
            }
            Ok(bench.grids[*slot][bench.cell(&cell)?])
        });
        methods.add_meta_method(
            MetaMethod::NewIndex,
            |lua, Self(bench, slot), (cell, value): (Value, Value)| {
                let mut bench = bench.borrow_mut();
                let change = (bench.cell(&cell)?, 1 + place("a value", &value, bench.shape().side())? as u8);
                bench.write(lua, *slot, &[change])
            },
        );
        methods.add_method("swap", |lua, Self(bench, slot), (first, second): (Value, Value)| {
            let mut bench = bench.borrow_mut();
            let (first, second, grid) = (bench.cell(&first)?, bench.cell(&second)?, &bench.grids[*slot]);
            let changes = [(first, grid[second]), (second, grid[first])];
            bench.write(lua, *slot, &changes)
        });
        methods.add_method("cells", |lua, Self(bench, _), (unit, kind): (Value, Value)| {
            let bench = bench.borrow();
            bench.list(lua, &bench.unit(&unit, &kind)?.cells)
        });
        // Here and below, an argument that is nil by mistake must not count as left out.
        methods.add_method("free", |lua, Self(bench, _), given: MultiValue| {
            let (bench, kind) = (bench.borrow(), given.get(1).unwrap_or(&Value::Nil));
            match given.front() {
                Some(unit) => bench.list(lua, &bench.unit(unit, kind)?.free),
                None => bench.list(lua, bench.problem.free()),
            }
        });
        methods.add_method("unit", |_, Self(bench, _), (cell, kind): (Value, Value)| {
            let bench = bench.borrow();
            Ok(1 + bench.shape().locate(bench.kind(&kind)?, bench.cell(&cell)?).0)
        });
        methods.add_method("name", |_, Self(bench, _), cell: Value| {
            let bench = bench.borrow();
            Ok(bench.shape().name_of(bench.cell(&cell)?))
        });
        methods.add_method("given", |_, Self(bench, _), cell: Value| {
            let bench = bench.borrow();
            Ok(bench.problem.givens()[bench.cell(&cell)?] != BLANK)
        });
        methods.add_method("candidates", |lua, Self(bench, _), cell: Value| {
            let bench = bench.borrow();
            let (cell, givens) = (bench.cell(&cell)?, bench.problem.givens());
            let open =
                bench.peers(cell).fold(bench.shape().all_values(), |open, peer| open & !(1 << givens[peer]));
            lua.create_sequence_from(bits(if givens[cell] == BLANK { open } else { 1 << givens[cell] }))
        });
        methods.add_method("conflicts", |_, Self(bench, slot), given: MultiValue| {
            let bench = &mut *bench.borrow_mut();
            let (shape, grid) = (bench.shape(), &bench.grids[*slot]);
            let Some(cell) = given.front() else {
                // An operator that scores whole grids pays for them, or no comparison would be fair.
                bench.evaluations += u64::from(bench.hook != Some(Hook::Objective));
                return Ok(usize::from(shape.max_fitness() - fitness(shape, grid)));
            };
            let cell = bench.cell(cell)?;
            Ok(bench.peers(cell).filter(|&peer| grid[peer] == grid[cell]).count())
        });
    }
}

impl UserData for Scores {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Len, |_, Self(bench), ()| Ok(bench.borrow().scores.len()));
        methods.add_meta_method(MetaMethod::ToString, |_, _, ()| Ok("scores"));
        methods.add_meta_method(MetaMethod::Index, |_, Self(bench), individual: Value| {
            let scores = &bench.borrow().scores;
            let score = scores[place("an individual", &individual, scores.len())?];
            Ok(if score.fract() == 0.0 { Value::Integer(score as i64) } else { Value::Number(score) })
        });
        methods.add_meta_method(MetaMethod::NewIndex, |_, _, ()| {
            refuse::<()>("the scores cannot be changed; copy them to a table")
        });
    }
}

/// The functions that `sandbox.lua` builds on.
pub fn host(lua: &Lua, shared: &Shared) -> Result<Table> {
    let (host, [for_random, for_print, for_parameter]) =
        (lua.create_table()?, [(); 3].map(|()| Rc::clone(shared)));
    host.set("random", lua.create_function(move |_, bounds| for_random.borrow_mut().draw(&bounds))?)?;
    let print = move |_: &Lua, line: mlua::LuaString| {
        let bytes = line.as_bytes();
        for_print.borrow_mut().print(&String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]));
        Ok(())
    };
    host.set("print", lua.create_function(print)?)?;
    let parameter =
        move |_: &Lua, (name, default, least, most, help): (Value, Value, Value, Value, Option<String>)| {
            for_parameter.borrow_mut().declare(&name, [&default, &least, &most], help)
        };
    host.set("parameter", lua.create_function(parameter)?)?;
    Ok(host)
}
