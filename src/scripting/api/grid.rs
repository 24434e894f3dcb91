//! A grid as a script sees it: `grid[cell]`, `grid:swap(a, b)` and the rest.

use mlua::{Lua, MetaMethod, MultiValue, Result, Table, UserData, UserDataFields, UserDataMethods, Value};

use super::values::{CALL_WORK, current_line, describe, enter, fail, index_from};
use crate::operators::problem::Unit;
use crate::scripting::Hook;
use crate::scripting::call_state::{CHILD, CallState, SharedState};
use crate::sudoku::{BLANK, Cell, Grid, UnitKind, bits, fitness};

/// The work of handing one item of a list to Lua, in instructions.
const ITEM_WORK: usize = 2;

/// One of the grids of a call. Only the child can be changed.
pub struct GridHandle {
    pub state: SharedState,
    /// Its place in [`CallState::grids`].
    pub slot: usize,
}

pub fn is_parent(value: &Value) -> bool {
    let handle = value.as_userdata().and_then(|data| data.borrow::<GridHandle>().ok());
    handle.is_some_and(|handle| handle.slot != CHILD)
}

impl UserData for GridHandle {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields.add_field_method_get("side", |_, grid| Ok(enter(&grid.state)?.shape().side()));
        fields.add_field_method_get("kind", |_, grid| Ok(enter(&grid.state)?.units.name()));
        fields.add_field_method_get("weight", |_, grid| Ok(enter(&grid.state)?.weights[grid.slot]));
    }

    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Len, |_, grid, ()| Ok(enter(&grid.state)?.shape().cell_count()));
        methods.add_meta_method(MetaMethod::ToString, |_, grid, ()| grid.text());
        methods.add_meta_method(MetaMethod::Index, |_, grid, cell| grid.get(&cell));
        methods
            .add_meta_method(MetaMethod::NewIndex, |lua, grid, (cell, value)| grid.set(lua, &cell, &value));
        methods.add_method("swap", |lua, grid, (first, second)| grid.swap(lua, &first, &second));
        methods.add_method("cells", |lua, grid, (unit, kind)| grid.cells(lua, &unit, &kind));
        methods.add_method("unit", |_, grid, (cell, kind)| grid.unit(&cell, &kind));
        methods.add_method("name", |_, grid, cell| grid.name(&cell));
        methods.add_method("given", |_, grid, cell| grid.given(&cell));
        methods.add_method("candidates", |lua, grid, cell| grid.candidates(lua, &cell));
        // These two count their arguments, so that one which is nil by mistake is not taken as left out.
        methods.add_method("free", |lua, grid, arguments| grid.free(lua, &arguments));
        methods.add_method("conflicts", |_, grid, arguments: MultiValue| match arguments.front() {
            Some(cell) => grid.conflicts_of_cell(cell),
            None => grid.conflicts(),
        });
    }
}

impl GridHandle {
    fn text(&self) -> Result<String> {
        let mut state = enter(&self.state)?;
        let shape = state.shape();
        state.limit.charge(ITEM_WORK * shape.cell_count())?;
        Ok(Grid::from_bytes(shape, &state.grids[self.slot]).to_string())
    }

    fn get(&self, cell: &Value) -> Result<u8> {
        let state = enter(&self.state)?;
        if cell.is_string() {
            return fail(format!(
                "a grid has no {}; it has side, kind, weight, cells, free, unit, given, candidates, conflicts, name \
                 and swap",
                describe(cell)
            ));
        }
        Ok(state.grids[self.slot][cell_from(&state, cell)?])
    }

    fn set(&self, lua: &Lua, cell: &Value, value: &Value) -> Result<()> {
        let mut state = enter(&self.state)?;
        let cell = cell_from(&state, cell)?;
        let value = 1 + index_from("a value", value, state.shape().side())? as u8;
        self.write(lua, &mut state, &[(cell, value)])
    }

    fn swap(&self, lua: &Lua, first: &Value, second: &Value) -> Result<()> {
        let mut state = enter(&self.state)?;
        let first = cell_from(&state, first)?;
        let second = cell_from(&state, second)?;
        let genes = &state.grids[self.slot];
        let changes = [(first, genes[second]), (second, genes[first])];
        self.write(lua, &mut state, &changes)
    }

    fn write(&self, lua: &Lua, state: &mut CallState, changes: &[(Cell, u8)]) -> Result<()> {
        if self.slot != CHILD {
            return fail("a parent cannot be changed; write to the child");
        }
        if !matches!(state.hook, Some(Hook::Mutate | Hook::Cross)) {
            return fail("only mutate and cross can change a grid");
        }
        if changes.iter().any(|&(cell, value)| state.grids[CHILD][cell] != value) {
            state.limit.charge(CALL_WORK)?;
            let line = current_line(lua);
            for &(cell, value) in changes {
                state.grids[CHILD][cell] = value;
                state.changed_by_line[cell] = line;
            }
        }
        Ok(())
    }

    fn cells(&self, lua: &Lua, unit: &Value, kind: &Value) -> Result<Table> {
        let mut state = enter(&self.state)?;
        let list = cell_list(lua, &state, &unit_from(&state, unit, kind)?.cells)?;
        state.limit.charge(ITEM_WORK * list.raw_len())?;
        Ok(list)
    }

    fn free(&self, lua: &Lua, arguments: &MultiValue) -> Result<Table> {
        let mut state = enter(&self.state)?;
        let cells = match arguments.front() {
            Some(unit) => &unit_from(&state, unit, arguments.get(1).unwrap_or(&Value::Nil))?.free,
            None => state.problem.free(),
        };
        let list = cell_list(lua, &state, cells)?;
        state.limit.charge(ITEM_WORK * list.raw_len())?;
        Ok(list)
    }

    fn unit(&self, cell: &Value, kind: &Value) -> Result<usize> {
        let state = enter(&self.state)?;
        let (unit, _) = state.shape().locate(kind_from(&state, kind)?, cell_from(&state, cell)?);
        Ok(unit + 1)
    }

    fn name(&self, cell: &Value) -> Result<String> {
        let state = enter(&self.state)?;
        Ok(state.shape().name_of(cell_from(&state, cell)?))
    }

    fn given(&self, cell: &Value) -> Result<bool> {
        let state = enter(&self.state)?;
        Ok(state.problem.givens()[cell_from(&state, cell)?] != BLANK)
    }

    /// The values that no given rules out for a cell.
    fn candidates(&self, lua: &Lua, cell: &Value) -> Result<Table> {
        let mut state = enter(&self.state)?;
        let shape = state.shape();
        state.limit.charge(ITEM_WORK * shape.side())?;
        let cell = cell_from(&state, cell)?;
        let givens = state.problem.givens();
        if givens[cell] != BLANK {
            return lua.create_sequence_from([givens[cell]]);
        }
        let mut candidates = shape.all_values();
        for peer in peers(&state, cell) {
            candidates &= !(1 << givens[peer]);
        }
        lua.create_sequence_from(bits(candidates))
    }

    fn conflicts_of_cell(&self, cell: &Value) -> Result<usize> {
        let mut state = enter(&self.state)?;
        let side = state.shape().side();
        state.limit.charge(side)?;
        let cell = cell_from(&state, cell)?;
        let genes = &state.grids[self.slot];
        Ok(peers(&state, cell).filter(|&peer| genes[peer] == genes[cell]).count())
    }

    /// How far the fitness is below that of a solution.
    fn conflicts(&self) -> Result<usize> {
        let mut state = enter(&self.state)?;
        let shape = state.shape();
        state.limit.charge(shape.side())?;
        // An operator that evaluates whole grids pays evaluations for them, or no comparison would be fair.
        if state.hook != Some(Hook::Objective) {
            state.evaluations += 1;
        }
        Ok(usize::from(shape.max_fitness() - fitness(shape, &state.grids[self.slot])))
    }
}

fn cell_from(state: &CallState, value: &Value) -> Result<Cell> {
    let shape = state.shape();
    let index = index_from("a cell", value, shape.cell_count())?;
    Ok(shape.cell(index / shape.side(), index % shape.side()))
}

/// Without a name, it is the kind of unit that the algorithm keeps as permutations.
fn kind_from(state: &CallState, name: &Value) -> Result<UnitKind> {
    if name.is_nil() {
        return Ok(state.units);
    }
    for kind in UnitKind::ALL {
        if name.as_string().is_some_and(|name| *name == kind.name()) {
            return Ok(kind);
        }
    }
    fail(format!("a kind of unit is 'row', 'column' or 'box', not {}", describe(name)))
}

fn unit_from<'a>(state: &'a CallState, unit: &Value, kind: &Value) -> Result<&'a Unit> {
    let units = state.problem.units(kind_from(state, kind)?);
    Ok(&units[index_from("a unit", unit, units.len())?])
}

/// The cells as a Lua list of their numbers.
fn cell_list(lua: &Lua, state: &CallState, cells: &[Cell]) -> Result<Table> {
    let shape = state.shape();
    lua.create_sequence_from(cells.iter().map(|&cell| {
        let (row, column) = shape.locate(UnitKind::Row, cell);
        row * shape.side() + column + 1
    }))
}

/// The other cells of a cell's row, its column and its box.
fn peers(state: &CallState, cell: Cell) -> impl Iterator<Item = Cell> {
    let cells_in = |kind| &state.problem.units(kind)[state.shape().locate(kind, cell).0].cells;
    UnitKind::ALL.map(cells_in).into_iter().flatten().copied().filter(move |&other| other != cell)
}
