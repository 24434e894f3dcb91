"""The module, tried in real processes. The test plays evoku's part of the protocol."""

import importlib.util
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


def run(code, under_evoku=True, answers=NO_CHANGE * 1000, prelude=PRELUDE, **settings):
    """Run a program in a folder of its own, and return the finished process."""
    environment = {**os.environ, "PYTHONPATH": str(REPOSITORY / "python")}
    if under_evoku:
        usual = {"protocol": 1, "puzzle": PUZZLE, "box": [2, 2], "seed": 7, "parameters": {}}
        environment["EVOKU_RUN"] = json.dumps({**usual, **settings})
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "program.py").write_text(prelude + textwrap.dedent(code))
        return subprocess.run(
            [sys.executable, "program.py"],
            cwd=folder,
            env=environment,
            input=answers,
            capture_output=True,
            text=True,
        )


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
        ]
        self.assert_all_show(forms, [LINE])
        for size in (1, 4, 12, 16):
            self.assert_all_show([f"[{form}] * {size}" for form in forms], [LINE] * size)

    @unittest.skipUnless(importlib.util.find_spec("numpy"), "numpy is not installed")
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
            ("{'genes': GRID}", "x['genes'] for x in population"),
        ]:
            with self.subTest(individual):
                self.assertIn(fix, run(f"evoku.show([{individual}] * 2)").stderr)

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
        answers = '{"parameters": {"swap_rate": 0.35, "size": 4.0}}\n' * 2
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

    def test_worker_processes_do_nothing(self):
        code = """
            import multiprocessing, subprocess, sys

            def work(_):
                evoku.show(GRID)
                return evoku.seed()

            if __name__ == "__main__":
                for method in multiprocessing.get_all_start_methods():
                    with multiprocessing.get_context(method).Pool(1) as pool:
                        assert pool.map(work, [0]) == [None]
                subprocess.run([sys.executable, "-c", "import evoku; evoku.show('1')"], check=True)
                evoku.show(GRID)
        """
        self.assertEqual(len(messages(run(code))), 1)

    def test_redirected_output_does_not_swallow_a_generation(self):
        code = "import io, sys\nsys.stdout = io.StringIO()\nevoku.show(GRID)"
        self.assertEqual(len(messages(run(code))), 1)

    def test_the_program_ends_when_evoku_has(self):
        process = run("while True: evoku.show(GRID)", answers=NO_CHANGE)
        self.assertEqual(process.stderr, "evoku has ended, so this program ends too.\n")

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


if __name__ == "__main__":
    unittest.main()
