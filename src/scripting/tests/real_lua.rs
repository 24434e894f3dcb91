//! Compares the environment of scripts with an untouched Lua 5.4.

use mlua::{Lua, Table};

use super::outcome;
use crate::scripting::vm::Vm;

/// The arguments that the functions are called with, in every combination.
const ARGUMENTS: [&str; 15] = [
    "nil",
    "true",
    "0",
    "1",
    "2",
    "4",
    "5",
    "-1",
    "1.5",
    "2.0",
    "'2'",
    "'a'",
    "{}",
    "{30, 10, 20}",
    "{'b', 1}",
];

/// Lua code that turns any values into one text. It uses none of the functions that are being compared.
const SHOW: &str = "
    local function show(...)
      local text = select('#', ...) .. ':'
      for index = 1, select('#', ...) do
        local value = select(index, ...)
        local kind = type(value)
        if kind == 'table' then value = show(value[-1], value[0], value[1], value[2], value[3], value[4], value[5], value[6])
        elseif kind == 'boolean' then value = value and 'yes' or 'no'
        elseif kind ~= 'string' and kind ~= 'number' then value = '' end
        text = text .. kind .. '(' .. value .. ')'
      end
      return text
    end
    local function all(...) local text = '' for key, value in ... do text = text .. show(key, value) end return text end
";

/// What some code returns in the environment of scripts, or the cause of its error.
fn in_environment(vm: &mut Vm, code: &str) -> Result<String, String> {
    let source = format!("{SHOW} function mutate() {code} end");
    let read = |_: &_, returned: &mlua::Value| Ok(returned.to_string()?);
    let result = vm.load(&source, Vec::new()).and_then(|()| vm.call(super::Hook::Mutate, 0, |_| (), read));
    result.map_err(|error| error.cause)
}

fn in_real_lua(lua: &Lua, code: &str) -> Result<String, String> {
    let result = lua.load(format!("{SHOW} {code}")).set_name("=script").eval();
    result.map_err(|error| crate::scripting::error::RawError::from(error).cause)
}

/// Calls `same` with the results of each piece of code, first evoku's and then real Lua's.
fn compare(
    codes: impl IntoIterator<Item = String>,
    same: impl Fn(&Result<String, String>, &Result<String, String>) -> bool,
) {
    let real = Lua::new();
    let compared = Vm::with(|vm| {
        for code in codes {
            let ours = in_environment(vm, &code);
            let theirs = in_real_lua(&real, &code);
            assert!(same(&ours, &theirs), "{code}\nevoku: {ours:?}\nreal Lua: {theirs:?}");
        }
        Ok(())
    });
    assert!(compared.is_ok());
}

/// Every list of arguments up to a length, each with a comma in front of it.
fn argument_lists(max_length: usize) -> Vec<String> {
    let mut lists = vec![String::new()];
    if max_length > 0 {
        for rest in argument_lists(max_length - 1) {
            lists.extend(ARGUMENTS.map(|first| format!(", {first}{rest}")));
        }
    }
    lists
}

/// Calls of a function that return its results and then its first argument, which it may have changed.
fn calls(function: &str, firsts: &[&str], more: usize) -> Vec<String> {
    let mut codes = vec![format!("return show({function}())")];
    for first in firsts {
        for rest in argument_lists(more) {
            codes.push(format!("local first = {first} return show({function}(first{rest})) .. show(first)"));
        }
    }
    codes
}

#[test]
fn the_functions_of_tables_give_the_same_results_and_errors() {
    let firsts = ["nil", "'a'", "{}", "{30, 10, 20}"];
    for function in ["table.insert", "table.remove", "table.concat", "table.unpack", "table.move"] {
        compare(calls(function, &firsts, 2), PartialEq::eq);
    }
    let mut longer = Vec::new();
    for rest in argument_lists(2) {
        longer.push(format!("return show(table.insert({{1}}, 1{rest}))"));
        longer.push(format!("return show(table.concat({{1, 2, 3}}, ' '{rest}))"));
        longer.push(format!("return show(table.move({{1, 2, 3}}, 1, 2{rest}))"));
        longer.push(format!("return show(table.move({{1, 2, 3}}{rest}, 2))"));
    }
    compare(longer, PartialEq::eq);
}

#[test]
fn the_functions_of_strings_give_the_same_results_and_errors() {
    let shows_an_address =
        |theirs: &Result<String, String>| theirs.as_ref().is_ok_and(|text| text.contains("table: "));
    let same = |ours: &Result<String, String>, theirs: &Result<String, String>| {
        if shows_an_address(theirs) {
            ours.as_ref().is_ok_and(|text| !text.contains("table: "))
        } else {
            ours == theirs
        }
    };
    compare(calls("string.rep", &["nil", "''", "'ab'", "7"], 2), same);
    compare(calls("tostring", &ARGUMENTS, 0), same);
    let patterns =
        ["nil", "7", "'%d'", "'%s'", "'%q'", "'%5.2f'", "'%%%-8s|'", "'%x'", "'%'", "'%y'", "'%i'"];
    compare(calls("string.format", &patterns, 1), same);
    compare(calls("string.format", &["'%d%%%s'"], 2), same);
}

#[test]
fn sorting_gives_the_same_results_and_errors() {
    // The two algorithms may meet a bad pair of values in the other order.
    let same = |ours: &Result<String, String>, theirs: &Result<String, String>| {
        let fails_to_compare =
            |result: &Result<_, String>| result.as_ref().is_err_and(|cause| cause.contains("to compare"));
        ours == theirs || (fails_to_compare(ours) && fails_to_compare(theirs))
    };
    compare(calls("table.sort", &ARGUMENTS, 1), same);
    let mut random = crate::support::random::Random::new(1);
    let mut codes = Vec::new();
    for length in 0..40 {
        let items = crate::support::text::joined((0..length).map(|_| random.below(20)), ", ");
        for order in ["nil", "function(a, b) return a > b end"] {
            codes
                .push(format!("local list = {{{items}}} table.sort(list, {order}) return all(ipairs(list))"));
        }
    }
    compare(codes, PartialEq::eq);
}

#[test]
fn loops_over_tables_give_the_same_items_and_errors() {
    let mut codes =
        vec!["return all(pairs())".to_owned(), "return all(ipairs())".into(), "return show(next())".into()];
    for argument in ARGUMENTS {
        codes.push(format!("return all(ipairs({argument}))"));
        codes.push(format!("return all(pairs({argument}))"));
        codes.push(format!("return show(next({argument}))"));
    }
    for key in ["nil", "1", "3", "{}"] {
        codes.push(format!("return show(next({{30, 10, 20}}, {key}))"));
    }
    // Lua fixes no order for other keys, so only the sum of the items is compared. A loop may remove items.
    for iterator in ["pairs(map)", "next, map"] {
        codes.push(format!(
            "local map, sum = {{a = 1, b = 2, [0.5] = 4, [-3] = 8, [true] = 16, [false] = 32, 64}}, 0
             for key, value in {iterator} do sum = sum + value map[key] = nil end
             return show(sum, next(map))"
        ));
    }
    compare(codes, PartialEq::eq);
}

#[test]
fn random_numbers_have_the_same_range_and_errors() {
    let mut codes = Vec::new();
    // `math.random(0)` is an error here, because in a script it nearly always comes from an empty list.
    for list in argument_lists(2).iter().filter(|list| *list != ", 0").chain([&", 1, 2, 3".to_owned()]) {
        codes.push(format!(
            "local low, high = math.huge, -math.huge
             for _ = 1, 200 do
               local number = math.random({})
               low, high = math.min(low, number), math.max(high, number)
             end
             return show(math.type(low), math.floor(low), math.floor(high))",
            list.trim_start_matches(',')
        ));
    }
    codes.push("return show(math.random(math.mininteger, math.maxinteger) ~= math.random(1 << 60))".into());
    // Our messages say more, but they hold the reason that Lua gives in brackets.
    compare(codes, |ours, theirs| match (ours, theirs) {
        (Err(ours), Err(theirs)) => ours.contains(theirs.rsplit('(').next().unwrap()),
        _ => ours == theirs,
    });
}

#[test]
fn every_name_of_lua_is_either_there_or_listed_in_the_manual() {
    let manual = include_str!("../../../docs/scripts.md");

    let real = Lua::new();
    let mut names = Vec::new();
    for (name, _) in real.globals().pairs::<String, mlua::Value>().flatten() {
        if ["math", "string", "table"].contains(&name.as_str()) {
            let library: Table = real.globals().get(&*name).unwrap();
            names.extend(
                library.pairs::<String, mlua::Value>().flatten().map(|(field, _)| format!("{name}.{field}")),
            );
        }
        names.push(name);
    }
    assert!(names.len() > 70);
    for name in names {
        let result = outcome(&format!("print({name} ~= nil)"));
        let is_listed =
            result.ends_with("is not available to scripts") && manual.contains(&format!("`{name}`"));
        assert!(result == "true" || is_listed, "{name}: {result}");
    }
}
