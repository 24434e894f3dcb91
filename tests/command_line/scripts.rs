//! Scripts on the command line.

use super::desk::Desk;

fn with_example() -> Desk {
    let desk = Desk::new();
    desk.out("script new --out mine.lua");
    desk
}

#[test]
fn a_scripted_run_repeats_across_processes_and_thread_counts() {
    let desk = with_example();
    let solve = || desk.runs("hard --script mine.lua --set swaps=2 --seed 1 --max-evals 3000");
    assert_eq!((solve(), &solve()[0]["script"]), (solve(), &"mine.lua".into()));
    let rows = |threads: u8| {
        desk.out(&format!("sweep --script mine.lua --vary swaps=1,2 --runs 4 --max-evals 2000 --threads {threads} --out {threads}.csv"));
        let text = desk.read(&format!("{threads}.csv"));
        let clock = text.lines().next().unwrap().split(',').position(|name| name == "seconds").unwrap();
        let without_clock = |row: &str| {
            row.split(',').enumerate().filter(|(at, _)| *at != clock).map(|(_, field)| field).collect()
        };
        text.lines().map(without_clock).collect::<std::collections::BTreeSet<String>>()
    };
    assert_eq!(rows(1), rows(3));
    assert!(desk.read("1.csv").contains("script=mine.lua swaps=2"));

    desk.write("mine.lua", &(desk.read("mine.lua") + "-- changed"));
    let again = desk.run("sweep --script mine.lua --vary swaps=1,2 --runs 4 --max-evals 2000 --out 1.csv");
    assert!(again.status == 2 && again.err.contains("1.csv"), "{}", again.err);
}

#[test]
fn a_preset_finds_its_script_beside_itself() {
    let desk = Desk::new();
    std::fs::create_dir(desk.0.path().join("own")).unwrap();
    desk.out("script new --out own/mine.lua");
    desk.write(
        "own/p.ron",
        r#"(version: 2, algorithm: "swarm", script: "mine.lua", params: {"swaps": 3}, stop: (steps: 3))"#,
    );
    let grid = |options| desk.runs(&format!("--seed 1 {options}"))[0]["grid"].clone();
    assert_eq!(grid("--preset own/p.ron"), grid("--script own/mine.lua --set swaps=3 --max-evals 400"));
}

#[test]
fn a_bad_script_gets_status_2_from_every_command() {
    let desk = Desk::new();
    desk.write("bad.lua", "function mutate(grid)\n  grid[3] = 5\nend");
    for command in [
        "solve",
        "sweep --out a.csv",
        "generation --print",
        "generation --step 5 --print",
        "record --out a.png",
        "puzzle rate --preset gpso",
    ] {
        let ran = desk.run(&format!("{command} --script bad.lua"));
        assert!(
            ran.status == 2 && ran.err.contains("bad.lua, line 2: mutate broke"),
            "{command}: {}",
            ran.err
        );
    }
    desk.out("script new select --out select.lua");
    assert!(desk.run("solve --script select.lua").err.contains("presets that do include ga, ga-tournament"));
}

#[test]
fn check_says_what_a_script_keeps() {
    let desk = with_example();
    let sound = desk.out("script check mine.lua --max-evals 2000");
    assert!(
        ["keeps the givens", "every row a permutation", "by 1 swap at most", "improves the grid"]
            .iter()
            .all(|words| sound.contains(words))
    );
    for (text, status, words) in [
        ("function mutate(g) g:swap(1, 3) end", 2, "does not keep the givens"),
        ("function cross(c, a, b) c[3] = b[3] end", 2, "does not keep the permutations"),
        ("function cross(c, a, b) c[3] = b[3] end", 2, "cells it is geometric"),
        ("function cross(c) c:swap(3, 4) end", 0, "swaps it is not geometric. The parents"),
        (
            "function cross(child, a, b, c) for i = 1, 9 do child[i] = c[i] end return child end",
            0,
            "swaps it is geometric",
        ),
        ("function cross(child, a, b) child = b end", 0, "never changes the grid"),
        ("function mutate(g) g:swap(3, 4) end\nfunction Cross(c) end", 0, "Nothing calls Cross."),
        (
            "function select(s) local a, b = math.random(#s), math.random(#s) return s[a] < s[b] and a or b end",
            0,
            "prefers the worse",
        ),
        (&desk.out("script new cross"), 0, "swaps it is geometric"),
        (&desk.out("script new select"), 0, "fitter than 6"),
        ("function objective(g) return 243 - g:conflicts() end", 0, "leads away"),
        ("function objective(g) return 1 + g:conflicts() * 1e-9 end", 0, "hardly guides"),
    ] {
        desk.write("s.lua", text);
        let ran = desk.run("script check s.lua --max-evals 2000");
        assert!(ran.status == status && ran.out.contains(words), "{text}: {}{}", ran.out, ran.err);
    }
}

#[test]
fn check_says_when_no_step_was_taken() {
    let desk = Desk::new();
    desk.write("s.lua", "function adapt(run) error('never called') end");
    assert!(desk.out("script check s.lua --preset ants").contains("No run took a step"));
}

#[test]
fn check_gives_the_verdict_of_a_run() {
    let desk = Desk::new();
    let growing_list = "picked = {}
        function mutate(grid)
          for _, cell in ipairs(grid:free(math.random(grid.side))) do table.insert(picked, cell) end
          grid:swap(picked[math.random(#picked)], picked[math.random(#picked)])
        end";
    for (source, preset, fails) in [
        (growing_list, "gpso", true),
        (growing_list, "ga-small", false),
        ("function cross(child, a, b, c) child[1] = c[1] end", "gpso", false),
        ("function cross(child, a, b, c) child[1] = c[1] end", "ga-small", true),
        ("local n = 0 function mutate() n = n + 1 assert(n <= 10) end", "gpso:mutation=1", true),
        ("local n = 0 function mutate() n = n + 1 assert(n <= 10) end", "ga-small", false),
    ] {
        desk.write("s.lua", source);
        let options = format!("--preset {preset} --seed 1 --max-evals 2000");
        let check = desk.run(&format!("script check s.lua {options}"));
        let solve = desk.run(&format!("solve --script s.lua {options}"));
        assert_eq!((check.status == 2, solve.status == 2), (fails, fails), "{source} in {preset}");
        assert!(!fails || solve.err.ends_with(&check.err), "{}{}", solve.err, check.err);
    }
}

#[test]
fn a_python_constant_is_warned_about_once() {
    let desk = Desk::new();
    desk.write("s.lua", "local is_done = false\nfunction mutate(grid)\n  is_done = True\nend");
    for command in [
        "script check s.lua",
        "solve --script s.lua --runs 3",
        "sweep --script s.lua --vary mutation=0.1,0.2 --runs 2 --out s.csv",
    ] {
        let ran = desk.run(&format!("{command} --max-evals 500"));
        let all = ran.out + &ran.err;
        assert_eq!(all.matches("s.lua, line 3: Lua writes True as true").count(), 1, "{command}: {all}");
    }
}

#[test]
fn a_solution_whose_objective_is_above_0_is_solved_and_shows_it() {
    let desk = Desk::new();
    desk.write("s.lua", "function objective(grid) return grid:conflicts() + 2.5 end");
    let solved = desk.out("solve 6x6 --script s.lua --seed 1");
    assert!(solved.contains(": solved after") && solved.contains("its objective is 2.5"), "{solved}");
    assert_eq!(desk.runs("6x6 --script s.lua --seed 1")[0]["objective"], 2.5);
    for (objective, words) in
        [("1e300", "not 1e300; lower is better"), ("1e-40", "1e-40, which is too small")]
    {
        desk.write("s.lua", &format!("function objective(grid)\n  return {objective}\nend"));
        let error = desk.run("solve --script s.lua").err;
        assert!(error.contains("line 2") && error.contains(words), "{error}");
    }
}

#[test]
fn adapt_works_in_the_check_a_sweep_and_a_printed_generation() {
    let desk = Desk::new();
    desk.out("script new adapt --out adapt.lua");
    let check = desk.out("script check adapt.lua --seed 1 --max-steps 5");
    assert!(check.contains("It began at 0 and ended at 30"), "{check}");

    let options = "--preset ga-small --seed 1 --max-steps 60";
    let generation = desk.out(&format!("generation --script adapt.lua {options} --step 1 --print"));
    assert!(generation.contains("The script changes restart-after from 0 to 30"), "{generation}");

    // The run ends before it has waited 200 steps, so it is the run without a script.
    let grid = |more: &str| desk.runs(&format!("{options} {more}"))[0]["grid"].clone();
    assert_eq!(grid("--script adapt.lua --set least=200"), grid(""));
    assert_ne!(grid("--script adapt.lua --set least=1 --set factor=1"), grid(""));

    desk.out(&format!("sweep {options} --script adapt.lua --vary least=5,9 --runs 2 --out a.csv"));
    assert_eq!(desk.read("a.csv").matches("script=adapt.lua least=9").count(), 2);
}

#[test]
fn a_row_swap_in_lua_solves_as_often_as_the_built_in_one() {
    let desk = with_example();
    desk.out("sweep --vary script=none,mine.lua --runs 40 --max-evals 40000 --out both.csv");
    let report: serde_json::Value = serde_json::from_str(&desk.out("report both.csv --format json")).unwrap();
    let [first, second] = [0, 1].map(|group| report["groups"][group]["solved"].as_u64().unwrap());
    // Two standard deviations of their difference are 9.
    assert!(first > 8 && first.abs_diff(second) <= 9, "{first} and {second}");
}

#[test]
fn an_objective_that_loses_its_digits_gets_a_warning() {
    let desk = Desk::new();
    for (objective, is_lost) in
        [("100000 + grid:conflicts() / 1000", true), ("100000 + grid:conflicts()", false)]
    {
        desk.write("s.lua", &format!("function objective(grid) return {objective} end"));
        assert_eq!(desk.run("solve --script s.lua --max-steps 1").err.contains("Only 7 digits"), is_lost);
        assert_eq!(desk.out("script check s.lua --max-steps 1").contains("Warnings"), is_lost);
    }
}
