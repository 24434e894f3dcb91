"""The module, tried in real processes. The test plays evoku's part of the protocol."""

import importlib.util
import itertools
import json
import os
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
PUZZLE = [[0, 0, 3, 0], [0, 4, 0, 0], [0, 0, 0, 2], [1, 0, 0, 0]]
SOLUTION = [[2, 1, 3, 4], [3, 4, 2, 1], [4, 3, 1, 2], [1, 2, 4, 3]]
LINE = "2134342143121243"
PRELUDE = f"import evoku\nPUZZLE = {PUZZLE}\nGRID = {SOLUTION}\nLINE = '{LINE}'\n"
NO_CHANGE = '{"parameters": {}}\n'
needs_numpy = unittest.skipUnless(importlib.util.find_spec("numpy"), "numpy is not installed")


def environment_with(**variables):
    return {**os.environ, "PYTHONPATH": str(REPOSITORY / "python"), **variables}


def run(code, under_evoku=True, answers=None, prelude=PRELUDE, stdin=None, input="", **settings):
    """Run a program in a folder of its own, and return the finished process.

    Each generation that waits gets one of the answers, and after the last one the pipe is closed.
    ``stdin`` replaces that pipe, and ``input`` is the text of the file that EVOKU_INPUT names.
    """
    answers = itertools.repeat(NO_CHANGE) if answers is None else iter(answers)
    environment = environment_with(PYTHONUNBUFFERED="1")
    if under_evoku:
        usual = {"protocol": 1, "puzzle": PUZZLE, "box": [2, 2], "seed": 7, "parameters": {}}
        environment["EVOKU_RUN"] = json.dumps({**usual, **settings})
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as errors:
        Path(folder, "program.py").write_text(prelude + textwrap.dedent(code))
        if input:
            environment["EVOKU_INPUT"] = str(Path(folder, "input.txt"))
            Path(folder, "input.txt").write_text(input)
        lines = []
        with subprocess.Popen(
            [sys.executable, "program.py"],
            cwd=folder,
            env=environment,
            stdin=subprocess.PIPE if stdin is None else stdin,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
        ) as process:
            for line in process.stdout:
                lines.append(line)
                if line.endswith('"wait": true}\n'):
                    answer = next(answers, None)
                    if answer is None:
                        process.stdin.close()
                    else:
                        process.stdin.write(answer)
                        process.stdin.flush()
        errors.seek(0)
        return subprocess.CompletedProcess([], process.returncode, "".join(lines), errors.read())


def messages(process):
    assert process.returncode == 0, process.stderr
    return [json.loads(line) for line in process.stdout.splitlines() if line.startswith("{")]


class Grids(unittest.TestCase):
    def assert_all_show(self, expressions, expected, start=""):
        code = start + "".join(f"evoku.show({expression})\n" for expression in expressions)
        populations = [message["population"] for message in messages(run(code))]
        self.assertEqual(dict(zip(expressions, populations)), dict.fromkeys(expressions, expected))

    def test_every_form_of_a_grid_is_sent_as_its_line(self):
        forms = [
            "GRID",
            "LINE",
            "sum(GRID, [])",
            "tuple(map(tuple, GRID))",
            "[[float(cell) for cell in row] for row in GRID]",
            "[[str(cell) for cell in row] for row in GRID]",
            "list(LINE)",
            "['2134', '3421', '4312', '1243']",
            "'2134\\n3421\\n4312\\n1243'",
            "[2, 1, 4, 3, 2, 1, 4, 3, 1, 2, 4, 3]",
            "dict(zip([r + c for r in 'ABCD' for c in '1234'], LINE))",
        ]
        self.assert_all_show(forms, [LINE])
        for size in (1, 4, 12, 16):
            self.assert_all_show([f"[{form}] * {size}" for form in forms], [LINE] * size)

    @needs_numpy
    def test_numpy_arrays_are_taken(self):
        start = "import numpy as np\n"
        forms = [
            "np.array(GRID)",
            "np.array(GRID, dtype=float)",
            "np.array(GRID, dtype=np.float32).ravel()",
            "[np.array(row) for row in GRID]",
            "list(np.array(GRID).ravel())",
        ]
        self.assert_all_show(forms, [LINE], start)
        self.assert_all_show([f"[{form}] * 4" for form in forms], [LINE] * 4, start)
        self.assert_all_show([f"np.array([{form}] * 4)" for form in forms], [LINE] * 4, start)

    def test_a_blank_is_a_dot(self):
        self.assert_all_show(["PUZZLE", "'0030040000021000'"], ["..3..4.....21..."])

    def test_large_boards_have_letters_and_the_largest_have_numbers(self):
        for side, start in [(16, ".123456789ABCDEF."), (36, ". 1 2 3 4 5 6 7 8 9 10 11")]:
            code = f"grid = [list(range({side}))] * {side}\nevoku.show(grid, puzzle=grid)"
            [message] = messages(run(code))
            self.assertEqual(message["population"], [message["puzzle"]])
            self.assertTrue(message["puzzle"].startswith(start), message["puzzle"])

    def test_a_grid_inside_something_else_gets_the_fix(self):
        for individual, fix in [
            ("object()", "evoku.show([x.genes for x in population])"),
            ("__import__('types').SimpleNamespace(cost=3, board=GRID)", "[x.board for x in"),
            ("(48, GRID)", "for fitness, grid in population"),
            ("(GRID, 48)", "for fitness, grid in population"),
            ("(0.5, LINE)", "for fitness, grid in population"),
            ("{'clues': PUZZLE, 'age': 3, 'cells': GRID}", "x['cells'] for x in population"),
            ("__import__('argparse').Namespace(clues=PUZZLE, own=GRID)", "[x.own for x in"),
            ("__import__('argparse').Namespace(clues=PUZZLE)", "[x.genes for x in"),
        ]:
            with self.subTest(individual):
                self.assertIn(fix, run(f"evoku.show([{individual}] * 2)").stderr)

    def test_anything_with_a_length_and_an_index_is_a_population(self):
        start = "class Herd:\n    __len__ = lambda _: 3\n    __getitem__ = lambda _, i: GRID\n"
        self.assert_all_show(["Herd()"], [LINE] * 3, start)

    def test_the_puzzle_is_not_suggested_as_the_population(self):
        start = "from argparse import Namespace as N\n"
        for members, fix in [
            ("[GRID] * 3", "evoku.show(population.members)"),
            ("[N(clues=PUZZLE, own=GRID)]", "evoku.show([x.own for x in population.members])"),
        ]:
            self.assertIn(fix, run(f"{start}evoku.show(N(clues=PUZZLE, members={members}))").stderr)

    def test_a_dict_may_leave_out_its_blanks_or_list_candidates(self):
        code = "evoku.show({'A1': '5', 'A2': '137', 'b1': 6, 'H7': 2}, puzzle={'A1': 5, 'H7': 2})"
        [message] = messages(run(code))
        self.assertEqual(message["puzzle"], "5" + "." * 68 + "2" + "." * 11)
        self.assertEqual(message["population"], ["5" + "." * 8 + "6" + message["puzzle"][10:]])

    def test_lists_of_boxes_are_taken_where_only_they_fit(self):
        puzzle = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79"
        grid = "534678912672195348198342567859761423426853791713924856961537284287419635345286179"
        start = f"""
            P, G = {puzzle!r}, {grid!r}
            corners = [27 * row + 3 * column for row in range(3) for column in range(3)]
            def boxes(g): return [[g[c + i // 3 * 9 + i % 3] for i in range(9)] for c in corners]
            free = [g for g, p in zip(sum(boxes(G), []), sum(boxes(P), [])) if p == "."]
        """
        for call in [
            "boxes(G), puzzle=boxes(P)",
            "free, puzzle=boxes(P)",
            "boxes(G), puzzle=P",
            "G, puzzle=P",
        ]:
            with self.subTest(call):
                process = run(textwrap.dedent(start) + f"evoku.show({call})\n" * 2)
                first, second = messages(process)
                self.assertEqual((first["puzzle"], second["population"]), (puzzle, [grid]))
                self.assertEqual(process.stderr.count("as boxes"), "boxes" in call)

    def test_a_puzzle_that_fits_in_no_way_is_sent_as_it_is(self):
        [message] = messages(run("evoku.show(GRID, puzzle='11..1...........')"))
        self.assertEqual(message["puzzle"], "11..1...........")

    def test_a_wrong_cell_is_named(self):
        for cell in ("2.5", "-1", "50", "300", "nan"):
            error = run(f"nan = float('nan')\nevoku.show([LINE, [{cell}] * 16])").stderr
            self.assertIn(f"individual 2 has the cell {cell}", error)


class Protocol(unittest.TestCase):
    def test_the_puzzle_is_sent_once_and_evaluations_only_when_given(self):
        code = "evoku.show(GRID, puzzle=PUZZLE, evaluations=5)\nevoku.show(GRID, puzzle=PUZZLE)"
        first, second = messages(run(code))
        self.assertEqual((first["puzzle"], first["evaluations"]), ("..3..4.....21...", 5))
        self.assertEqual(second, {"evoku": 1, "population": [LINE], "wait": True})

    def test_a_parameter_follows_the_environment_and_then_the_answers(self):
        code = """
            for _ in range(2):
                print(evoku.parameter("swap_rate", 0, 0, 1), evoku.parameter("size", 3, 1, 9))
                evoku.show(GRID)
        """
        answers = ['{"parameters": {"swap_rate": 0.35, "size": 4.0}}\n'] * 2
        process = run(code, answers=answers, parameters={"swap-rate": 0.3})
        self.assertEqual(process.stdout.splitlines()[::2], ["0.3 3", "0.35 4"])
        declared = messages(process)[0]["parameters"]
        self.assertEqual(declared["size"], {"default": 3, "min": 1, "max": 9})

    def test_the_puzzle_and_the_seed_are_evokus(self):
        process = run("print(evoku.puzzle(default=1) == PUZZLE, evoku.seed())")
        self.assertEqual(process.stdout, "True 7\n")

    def test_without_evoku_the_calls_return_their_defaults_and_do_nothing(self):
        code = """
            evoku.show([object()])
            print(evoku.puzzle(default="mine"), evoku.seed(), evoku.parameter("a", 0.1, 0, 1))
        """
        self.assertEqual(run(code, under_evoku=False).stdout, "mine None 0.1\n")

    def test_a_fraction_for_a_whole_parameter_is_refused(self):
        process = run("evoku.parameter('shift', 0, -5, 5)", parameters={"shift": 0.25})
        self.assertIn("shift cannot be 0.25: it is a whole number", process.stderr)

    def test_workers_know_the_run_but_show_nothing(self):
        code = """
            import multiprocessing, subprocess, sys

            def work(_):
                evoku.show(GRID)
                return evoku.seed(), evoku.puzzle(), evoku.parameter("rate", 0.6, 0, 1)

            if __name__ == "__main__":
                for method in multiprocessing.get_all_start_methods():
                    with multiprocessing.get_context(method).Pool(1) as pool:
                        assert pool.map(work, [0]) == [(7, PUZZLE, 0.1)]
                subprocess.run([sys.executable, "-c", "import evoku; evoku.show('1')"], check=True)
                evoku.show(GRID)
        """
        self.assertEqual(len(messages(run(code, parameters={"rate": 0.1}))), 1)

    def test_redirected_output_does_not_swallow_a_generation(self):
        code = "import io, sys\nsys.stdout = io.StringIO()\nevoku.show(GRID)"
        self.assertEqual(len(messages(run(code))), 1)

    def test_a_saved_file_holds_the_same_lines_and_starts_afresh(self):
        code = """
            for _ in range(2):
                evoku.save_to("run.jsonl")
                evoku.show(GRID, puzzle=PUZZLE)
                evoku.show([GRID, GRID])
            print(open("run.jsonl").read())
        """
        first, second = messages(run(code, under_evoku=False))
        self.assertEqual(first, {"evoku": 1, "puzzle": "..3..4.....21...", "population": [LINE]})
        self.assertEqual(second["population"], [LINE, LINE])

    def test_the_example_solves_evokus_puzzle(self):
        example = (REPOSITORY / "assets/programs/ga.py").read_text()
        self.assertIn(LINE, messages(run(example, prelude=""))[-1]["population"])


class OwnView(unittest.TestCase):
    def test_fitness_is_one_number_for_each_grid(self):
        code = """
            evoku.show([GRID] * 2, fitness=[3, 0.5])
            evoku.show([GRID] * 3, fitness=(float("nan"), -float("inf"), 10**400))
            evoku.show(GRID, fitness=0)
        """
        sent = [message["fitness"] for message in messages(run(code))]
        self.assertEqual(sent, [[3, 0.5], [None] * 3, [0]])

    @needs_numpy
    def test_fitness_may_come_from_numpy(self):
        code = """
            import numpy as np
            for scores in np.array([2]), [np.float32(2)], np.int64(2), np.array(2.0):
                evoku.show(GRID, fitness=scores)
        """
        self.assertEqual([message["fitness"] for message in messages(run(code))], [[2]] * 4)

    def test_any_other_fitness_is_explained(self):
        for fitness, problem in [
            ("3", "it has 1 and the population has 2"),
            ("[1, 2, 3]", "it has 3 and the population has 2"),
            ("[1, None]", "individual 2 has None"),
            ("['1', 2]", "individual 1 has '1'"),
            ("[(1,), (2,)]", "individual 1 has (1,)"),
            ("lambda grid: 1", "not a function"),
        ]:
            self.assertIn(problem, run(f"evoku.show([GRID] * 2, fitness={fitness})").stderr)

    def test_solved_is_sent_only_when_it_is_false(self):
        code = "for solved in False, True, None: evoku.show(GRID, solved=solved)"
        sent = [message.get("solved", "omitted") for message in messages(run(code))]
        self.assertEqual(sent, [False, "omitted", "omitted"])


class SharedMemory(unittest.TestCase):
    def shared(self, before, change, start=""):
        """Return the count that is sent after the change. a, b and c are separate grids."""
        code = f"""
            import copy
            {start}
            a, b, c = [copy.deepcopy(GRID) for _ in range(3)]
            {before}
            evoku.show([a, b, c])
            {change}
            evoku.show([a, b, c])
        """
        first, second = messages(run(code))
        self.assertNotIn("shared", first)
        return second.get("shared")

    def test_a_change_to_something_shared_is_counted(self):
        for before, change, count in [
            ("b[0] = a[0]", "a[0].reverse()", 2),
            ("pass", "a = b[:]; c = b[:]; a[0].reverse()", 3),
            ("b[0] = a[0]", "a[0].reverse(); b = GRID", 1),
            ("b = a", "a[0] = a[0][::-1]", 2),
            ("a = b = sum(GRID, [])", "a.reverse()", 2),
        ]:
            with self.subTest(before=before, change=change):
                self.assertEqual(self.shared(before, change), count)

    def test_harmless_habits_are_not_counted(self):
        for before, change in [
            ("b = c = a", "pass"),
            ("b[0] = a[0]", "a[0] = a[0][::-1]; a[1].reverse()"),
            ("pass", "a[0].reverse()"),
            ("pass", "a[:], b[:], c[:] = [[row[::-1] for row in GRID] for _ in range(3)]"),
            ("a[1] = a[0]", "a[0].reverse()"),
            ("a = b = c = [row[:] for row in GRID]", "del a, b, c; a = b = c = [[1] * 4] * 4"),
        ]:
            with self.subTest(before=before, change=change):
                self.assertIsNone(self.shared(before, change))

    @needs_numpy
    def test_views_of_one_array_are_shared(self):
        start = "import numpy as np; GRID = np.array(GRID); pool = np.array([GRID] * 3)"
        for before, change, count in [
            ("b = a[:]", "a[0, 0] = 4", 2),
            ("a, b = pool[0], pool[0]", "pool[0, 0, 0] = 4; a, b = pool[0], pool[0]", 2),
            ("a, b = list(a), [a[0], *b[1:]]", "a[0][0] = 4", 2),
            ("a, b, c = pool", "pool[:] = 1", None),
            ("a, b, c = pool.tolist()", "a[1] = np.array(a[0])", None),
            ("b = a[:]", "a = a.copy(); a[0, 0] = 4", None),
        ]:
            with self.subTest(before=before, change=change):
                self.assertEqual(self.shared(before, change, start), count)


class Streams(unittest.TestCase):
    def test_prints_stay_in_order_and_settings_are_marked_as_plain_text(self):
        code = """
            import json, sys
            print({"population": 200})
            json.dump({"population": 200}, sys.stdout)
            print()
            evoku.show(GRID)
            print(json.dumps({"population": [LINE]}))
            print("{unfinished", end="")
        """
        starts = [line[:8] for line in run(code).stdout.splitlines()]
        self.assertEqual(
            starts, ["\x1b[0m{'po", '\x1b[0m{"po', '{"evoku"', '\x1b[0m{"po', "{unfinis"]
        )

    def test_workers_and_threads_cannot_cut_a_generation(self):
        code = """
            import multiprocessing, threading

            def chatter(started):
                for _ in range(2000):
                    print("chatter\\n", end="")
                    started.set()

            if __name__ == "__main__":
                contexts = map(multiprocessing.get_context, multiprocessing.get_all_start_methods())
                kinds = [(context.Process, context.Event) for context in contexts]
                for Worker, Event in [*kinds, (threading.Thread, threading.Event)]:
                    started = Event()
                    worker = Worker(target=chatter, args=[started])
                    worker.start()
                    started.wait()
                    evoku.show([LINE] * 20_000)
                    worker.join()
        """
        process = run(code)
        self.assertEqual({len(message["population"]) for message in messages(process)}, {20_000})
        self.assertEqual(process.stdout.count("chatter"), 2000)

    def test_a_program_that_imports_the_module_may_still_print_its_generations(self):
        code = """
            import json
            print(json.dumps({"population": [LINE], "wait": True}))
            assert json.loads(input()) == {"parameters": {}}
        """
        self.assertEqual(len(messages(run(code))), 1)

    def test_the_usual_changes_to_standard_output_work(self):
        code = """
            import io, sys
            sys.stdout.reconfigure(encoding="utf-8", line_buffering=True)
            sys.stdout = io.TextIOWrapper(sys.stdout.buffer)
            print("one", flush=True)
            sys.stdout.close()
            evoku.show(GRID)
        """
        process = run(code)
        self.assertEqual((process.stdout[:4], len(messages(process))), ("one\n", 1))

    @unittest.skipIf(os.name == "nt", "Windows starts a new process instead")
    def test_a_program_may_replace_itself(self):
        code = """
            import os, sys
            if len(sys.argv) == 1:
                os.execv(sys.executable, [sys.executable, "program.py", "again"])
            evoku.show(GRID)
        """
        self.assertTrue(messages(run(code))[0]["wait"])

    def test_input_without_a_file_names_the_option(self):
        for code in ("input()", "import sys; sys.stdin.read()"):
            self.assertIn("--input FILE", run(code).stderr)

    def test_input_comes_from_the_file_while_answers_still_arrive(self):
        code = "print(input()); evoku.show(GRID); print(input(), evoku.parameter('a', 1, 1, 9))"
        process = run(code, input="one\ntwo\n", answers=['{"parameters": {"a": 5}}\n'])
        self.assertEqual(process.stdout.splitlines()[::2], ["one", "two 5"])

    def test_redirected_input_stays_the_programs_own(self):
        code = "evoku.show(GRID); evoku.show(GRID); print(input(), evoku.parameter('a', 1, 1, 9))"
        pipe, end = os.pipe()
        os.write(end, b"mine\n")
        os.close(end)
        with tempfile.TemporaryFile(buffering=0) as file, open(pipe) as piped:
            file.write(b"mine\n")
            file.seek(0)
            for stdin in (file, piped):
                process = run(code, stdin=stdin, parameters={"a": 5})
                self.assertEqual(["wait" in message for message in messages(process)], [False] * 2)
                self.assertTrue(process.stdout.endswith("mine 5\n"))

    def test_the_program_unwinds_when_evoku_says_stop_or_closes_its_input(self):
        code = "try:\n    while True: evoku.show(GRID)\nfinally:\n    print('unwound')"
        for answers in ([NO_CHANGE], [NO_CHANGE, '{"stop": true}\n']):
            process = run(code, answers=answers)
            self.assertEqual((len(messages(process)), process.stderr), (2, ""))
            self.assertTrue(process.stdout.endswith("unwound\n"))

    def test_the_program_unwinds_when_evoku_closes_its_output(self):
        code = "try:\n    while True: evoku.show(GRID)\nfinally:\n    print(1); os.write(2, b'end')"
        with subprocess.Popen(
            [sys.executable, "-c", f"import os\n{PRELUDE}{code}"],
            env=environment_with(EVOKU_RUN=json.dumps({"puzzle": PUZZLE})),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        ) as process:
            process.stdout.readline()
            process.stdout.close()
            self.assertEqual((process.stderr.read(), process.wait()), (b"end", 0))


class Command(unittest.TestCase):
    def start(self, folder):
        command = [sys.executable, "-S", "-m", "evoku", "solve", "a b"]
        environment = environment_with(PATH="")
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)

    @unittest.skipIf(os.name == "nt", "the stand-in for evoku is a shell script")
    def test_python_m_evoku_starts_the_installed_command(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "evoku-1.dist-info").mkdir()
            Path(folder, "evoku-1.dist-info/RECORD").write_text("bin/evoku,,\n")
            Path(folder, "bin").mkdir()
            Path(folder, "bin/evoku").write_text('#!/bin/sh\necho "$2"\nexit 3\n')
            Path(folder, "bin/evoku").chmod(0o755)
            process = self.start(folder)
        self.assertEqual((process.stdout, process.returncode), ("a b\n", 3))

    def test_a_copy_of_the_module_says_that_it_lacks_the_command(self):
        with tempfile.TemporaryDirectory() as folder:
            module = (REPOSITORY / "python/evoku/__init__.py").read_text()
            Path(folder, "evoku.py").write_text(module)
            self.assertIn("only evoku's Python module", self.start(folder).stderr)


if __name__ == "__main__":
    unittest.main()
