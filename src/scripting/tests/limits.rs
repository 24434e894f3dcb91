//! The limits on work and memory.

use super::{outcome, outcome_of_script};

/// The message of the clock names seconds, so none of these may have needed it.
#[test]
fn an_endless_loop_of_slow_functions_is_ended_by_the_count_of_work() {
    for slow in [
        "table.concat(list)",
        "table.unpack(list)",
        "table.insert(list, 1, table.remove(list, 1))",
        "table.move(list, 1, #list, 1, list)",
        "table.move({}, 1, 1e15, 1)",
        "local s = ('x'):rep(1000000)",
        "local s = (''):rep(1e15)",
        "local holes = {} for i = 62, 0, -1 do holes[1 << i] = 1 end for i = 1, 62 do table.insert(holes, 1, 1) end",
    ] {
        let error = outcome(&format!(
            "local list = {{}} for i = 1, 100000 do list[i] = i end while true do {slow} end"
        ));
        assert!(error.contains("line 2: one call did more work than the limit"), "{slow}: {error}");
    }
}

#[test]
fn the_work_of_a_call_does_not_depend_on_what_the_thread_ran_before() {
    let passes =
        |turns: u32| outcome(&format!("local s = (''):rep(9990000) for i = 1, {turns} do end")).is_empty();
    let turns: Vec<u32> = (0..20_000).collect();
    let first_to_fail = turns.partition_point(|&turns| passes(turns)) as u32;
    assert!((9000..10_500).contains(&first_to_fail), "{first_to_fail}");
    for other in [10, 77, 150] {
        assert_eq!(outcome(&format!("for i = 1, {other} do end")), "");
        assert!(passes(first_to_fail - 1) && !passes(first_to_fail));
    }
}

#[test]
fn the_functions_of_a_grid_count_as_work() {
    let error = outcome("local s = (''):rep(9000000) for i = 1, 15000 do grid:free() end");
    assert!(error.contains("more work than the limit"), "{error}");
}

#[test]
fn the_clock_ends_what_cannot_be_counted() {
    let error = outcome("local s = ('x'):rep(2000000) while true do local u = s .. s end");
    assert!(error.contains("line 2: one call took more than"), "{error}");
}

#[test]
fn garbage_does_not_count_against_the_memory() {
    let script = "local kept = {} for i = 1, 80000 do kept[i] = {} end
        local line = ('x'):rep(100)
        function mutate() for i = 1, 30 do local text = line:rep(math.random(400)) end print(#kept) end";
    assert_eq!(outcome_of_script(script, 100), "80000");
    assert!(
        outcome_of_script(&script.replace("80000", "160000"), 1).contains("line 1: it ran out of memory")
    );
}
