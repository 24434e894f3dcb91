mod hints;
mod limits;
mod real_lua;

use std::sync::Arc;

use super::*;
use crate::operators::{Initialisation, Problem};
use crate::sudoku::{Puzzle, UnitKind};
use crate::support::random::Random;

/// A script whose `mutate` has this body. The body starts in line 2.
fn mutation(body: &str) -> String {
    format!("function mutate(grid)\n{body}\nend")
}

/// What a `mutate` with this body prints, or its error.
fn outcome(body: &str) -> String {
    outcome_of_script(&mutation(body), 1)
}

/// What the last of some calls of `mutate` prints, or the first error.
fn outcome_of_script(source: &str, calls: usize) -> String {
    let script = match Script::new("s.lua", source) {
        Ok(script) => script,
        Err(error) => return error.to_string(),
    };
    let problem = Arc::new(Problem::new(Puzzle::classic().givens().clone()));
    let mut random = Random::new(1);
    let mut grid = problem.givens().clone();
    problem.randomise(Initialisation::Permutations, UnitKind::Row, grid.bytes_mut(), &mut random);
    let mut interpreter = Interpreter::new(script.into(), Vec::new(), Invariant::GivensAndPermutations);
    for _ in 0..calls {
        let before = grid.clone();
        let context = CallContext { problem: &problem, units: UnitKind::Row, random: &mut random };
        interpreter.mutate(context, grid.bytes_mut());
        if let Some(error) = interpreter.error {
            assert!(grid == before, "a failed call changed the grid");
            return error.to_string();
        }
    }
    interpreter.printed
}

#[test]
fn an_error_names_the_line_of_the_users_file() {
    let spin = "for i = 1, 100000 do end";
    for (body, line, cause) in [
        ("table.sort(grid)".to_owned(), 2, "moved the given"),
        ("local x = 1\ntable.move({5}, 1, 1, 3, grid)".into(), 3, "broke a permutation"),
        (format!("{spin}\nlocal t = {{}}\nwhile true do t[#t + 1] = {{}} end"), 4, "memory"),
        (format!("{spin}\nlocal s = 'x'\nwhile true do s = s .. s .. s .. s end"), 4, "memory"),
        ("local x = 1\nreturn table.remove({1}, 7)".into(), 3, "position out of bounds"),
        ("local function f()\nreturn string.format('%d', {})\nend\nf()".into(), 3, "number expected"),
        ("local x = 1\nreturn {}".into(), 3, "not return a grid"),
        ("table.sort({2, 1}, function(a, b)\nreturn a.x\nend)".into(), 3, "attempt to index"),
        ("local x = 1\nerror('see script:99: here')".into(), 3, "see script:99: here"),
        ("local x = 1\nassert(false, 'mine')".into(), 3, "mine"),
        ("if true then".into(), 3, "'end' expected"),
    ] {
        let error = outcome(&body);
        assert!(
            error.starts_with(&format!("s.lua, line {line}: ")) && error.contains(cause),
            "{body}: {error}"
        );
    }
    assert!(
        outcome_of_script("#!/usr/bin/lua\nfunction mutate()\nerror('x') end\n\n", 1).contains("line 3: x")
    );
}

#[test]
fn each_kind_of_bad_script_gives_its_file_its_line_and_its_cause() {
    for (body, cause) in [
        ("x = = 1", "unexpected symbol"),
        ("local x = nil + 1", "arithmetic on a nil value"),
        ("error({})", "error object is a table value"),
        ("while true do end", "endless loop"),
        ("local s = 'x' while true do s = s .. s end", "memory"),
        ("local t = {} while true do t[#t + 1] = {} end", "memory"),
        ("local function f() return 1 + f() end f()", "memory"),
        ("grid:swap(1, 3)", "moved the given at r1c1: row 1 was 5 3"),
        ("grid[3] = 5", "broke a permutation at r1c3"),
        ("grid[0] = 1", "a cell is a whole number from 1 to 81, not 0"),
        ("grid[3] = 10", "a value is a whole number from 1 to 9, not 10"),
        ("grid:free(1.5)", "a unit is"),
        ("grid:free(rwo)", "a unit is a whole number from 1 to 9, not nil; look for a misspelt name"),
        ("grid:conflicts(grid:free(1)[0])", "lists start at 1"),
        ("math.random(cuont)", "takes whole numbers"),
        ("for cell in grid:free(1) do end", "ipairs"),
        ("local n = 0 n += 1", "x = x + 1"),
        ("if 1 != 2 then end", "~="),
        ("grid.free(1)", "with a colon"),
        ("grid:rows()", "a grid has no 'rows'"),
        ("math.random(0)", "nothing to draw"),
        ("parameter('late', 1, 0, 2)", "at the top"),
        ("table.sort({1, 'a'})", "attempt to compare"),
    ] {
        let error = outcome(body);
        assert!(error.starts_with("s.lua, line 2: ") && error.contains(cause), "{body}: {error}");
    }
}

#[test]
fn a_script_reaches_nothing_outside() {
    let names = "io os package require load loadfile dofile debug coroutine pcall _G getmetatable setmetatable collectgarbage \
                 string.dump string.find ('').dump math.randomseed";
    for name in names.split_whitespace() {
        assert!(outcome(&format!("local x = {name}")).ends_with("is not available to scripts"), "{name}");
    }
    assert!(Script::new("s.lua", "\x1bLuaT\0").unwrap_err().to_string().contains("line 1"));
    assert_eq!(outcome("print('\\27[2J', 1)"), "\u{fffd}[2J 1");
}

#[test]
fn nothing_depends_on_addresses_or_the_order_of_a_table() {
    for (body, printed) in [
        (
            "for key in pairs({b = 1, a = 1, [2] = 1, [true] = 1, c = 1}) do print(key) end",
            "2 / a / b / c / true",
        ),
        ("print(next({b = 1, a = 2}), next({}))", "a nil"),
        ("print({}, tostring(print), ('%s %d %%p'):format({}, 2))", "table function table 2 %p"),
        (
            "local t = {3, 1, 2} table.insert(t, 1, 4) table.sort(t) print(table.remove(t, 2), table.concat(t))",
            "2 134",
        ),
        ("print(string.format('%p', {}))", "s.lua, line 2: %p is not available to scripts"),
    ] {
        assert_eq!(outcome(body), printed);
    }
}

#[test]
fn the_api_counts_from_one_in_reading_order() {
    for (asked, answer) in [
        ("#grid, grid.side, grid.kind, grid[1], grid[10], grid[81]", "81 9 row 5 6 9"),
        ("table.concat(grid:cells(2, 'box'), ' ')", "4 5 6 13 14 15 22 23 24"),
        ("table.concat(grid:free(1), ' '), #grid:free()", "3 4 6 7 8 9 51"),
        ("grid:unit(35), grid:unit(35, 'column'), grid:unit(35, 'box'), grid:name(35)", "4 8 6 r4c8"),
        ("grid:given(1), grid:given(3), table.concat(grid:candidates(3))", "true false 124"),
    ] {
        assert_eq!(outcome(&format!("print({asked})")), answer);
    }
    let recount = "local n = 0 for _, kind in ipairs({'row', 'column', 'box'}) do for _, c in ipairs(grid:cells(grid:unit(3, kind), kind)) do \
                   if c ~= 3 and grid[c] == grid[3] then n = n + 1 end end end print(n == grid:conflicts(3))";
    assert_eq!(outcome(recount), "true");
}
