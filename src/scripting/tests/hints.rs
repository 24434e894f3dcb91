//! Hints for errors, and warnings about code that is valid but mistaken.

use super::{mutation, outcome};
use crate::scripting::{Hook, Script};
use crate::support::choice::Choice;

fn warnings(source: &str) -> Vec<String> {
    Script::new("s.lua", source).unwrap().warnings
}

#[test]
fn each_python_habit_gets_a_hint_in_its_own_line() {
    for (body, hint) in [
        ("# don't", "begins with --"),
        ("local n = 1 # one", "begins with --"),
        ("if n then print(1) elif m then print(2) end", "elseif"),
        ("elif n > 1:", "elseif"),
        ("def helper(n):\n  return n", "function name(arguments)"),
        ("if n:\n  print(n)", "no colon"),
        ("for i = 1, 9:\n  n = i", "no colon"),
        ("for i in range(9) do end", "for i = 1, n do"),
        ("for i, x in enumerate({}) do end", "ipairs"),
        ("import random", "imports nothing"),
        ("local n = random.randint(1, 9)", "math.random(low, high)"),
        ("local n = len({})", "#list"),
        ("local list = []", "braces"),
        ("print([1, 2])", "braces"),
        ("local list = {} list.append(1)", "table.insert(list, x)"),
        ("local list = {} list:append(1)", "table.insert(list, x)"),
        ("local list = {1} print(list[0] + 1)", "its first is list[1]"),
        ("print('a' + 1)", "joins strings with .."),
        ("print(str(1))", "tostring"),
        ("n *= 2", "x = x + 1"),
        ("for i = 1, 2 do if n then continue end end", "no continue"),
        ("print(grid[9 / 2])", "divide with //"),
    ] {
        let error = outcome(body);
        assert!(error.starts_with("s.lua, line 2: ") && error.contains(hint), "{body}: {error}");
    }
}

#[test]
fn a_character_from_a_word_processor_gets_a_hint() {
    for body in [
        "print(“row”)",
        "print(‘row’)",
        "\u{a0} print(1)",
        "print(\u{200b}1)",
        "print(2 – 1)",
        "print(2 ≠ 1)",
        "local größe = 1",
    ] {
        let error = outcome(&format!("print('“é') -- ’\n{body}"));
        assert!(error.starts_with("s.lua, line 3: a special character"), "{body}: {error}");
    }
}

#[test]
fn valid_lua_before_an_error_gets_no_hint() {
    let error =
        outcome("local pass, t = 1, {[1] = '[] # !=', #{}} -- def x:\nprint(t[1], 1 | 2 & 3)\nx = = 1");
    assert_eq!(error, "s.lua, line 4: unexpected symbol near '='");
}

#[test]
fn comments_and_strings_are_no_code_and_keep_their_lines() {
    let source = "#!a\nb --[[c\nd]] e [==[f\n]==] g \"\\\"--\" h '\\\ni' j -- k\nl 'm\nn [[o";
    let code = crate::scripting::code::code_of(source).replace(' ', "");
    assert_eq!(code, "\nb\ne\ngh\nj\nl\nn");
}

#[test]
fn valid_lua_that_is_most_likely_a_mistake_gets_one_warning() {
    for (source, warning) in [
        (mutation("while True do end"), "line 2: Lua writes True as true"),
        (mutation("if not grid:conflicts(list[1]) then end"), "line 2: In Lua 0 counts as true"),
        (mutation("if grid:conflicts(1) then end"), "line 2: In Lua 0 counts as true"),
        (mutation("while #list do end"), "line 2: In Lua 0 counts as true"),
        (mutation("") + "\nlocal function cross() end", "line 4: cross is local, so it is never called"),
        (mutation("") + "\nfunction crossover() end", "line 4: Nothing calls crossover."),
    ] {
        let warnings = warnings(&source);
        assert!(warnings.len() == 1 && warnings[0].contains(warning), "{source}: {warnings:?}");
    }
    let error = Script::new("s.lua", "local function mutate() end").unwrap_err().to_string();
    assert!(error.contains("line 1: mutate is local"), "{error}");
}

#[test]
fn sound_scripts_get_no_warning() {
    let bodies = [
        "free = grid:free(1)\ncount = 0\nfor i = 1, #free do count = count + 1 end",
        "a, b = 1, 2\nprint(a, b)\na = b",
        "local list = {}\ntable.insert(list, {n = 1, m = n})\nif #list > 0 and grid:conflicts(1) == 0 then end",
        "local has_any = #grid > 0\nif has_any then print('True') end -- True",
        "local function twice(n) n = n * 2 return n end\nprint(twice(1))",
    ];
    let examples = Hook::ALL.iter().map(|hook| hook.example().to_owned());
    for source in bodies.map(mutation).into_iter().chain(examples) {
        assert_eq!(warnings(&source), [""; 0], "{source}");
    }
}

#[test]
fn any_text_can_be_searched_for_hints_and_warnings() {
    let pieces: Vec<&str> =
        "function local if not end ( ) [ ] [[ { } = n # : conflicts ' \\ é -- \n table . insert ,"
            .split(' ')
            .collect();
    let mut random = crate::support::random::Random::new(1);
    for _ in 0..2000 {
        let length = random.below(12);
        let source = crate::support::text::joined((0..length).filter_map(|_| random.pick(&pieces)), " ");
        let lines = source.lines().count();
        let hint = crate::scripting::hints::for_syntax_error(&source, lines);
        assert!(hint.is_none_or(|hint| hint.0 <= lines), "{source}");
        assert!(
            crate::scripting::warnings::about("s.lua", &source)
                .iter()
                .all(|text| text.starts_with("s.lua, line"))
        );
    }
}
