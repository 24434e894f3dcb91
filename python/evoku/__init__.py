"""Show your own search for a Sudoku in evoku.

    import evoku

    for generation in range(1000):
        population = next_generation(population)
        evoku.show(population, puzzle=MY_PUZZLE)

Start it with ``evoku --program "python ga.py"``. Under plain ``python ga.py``, and in worker
processes, the functions return their defaults and do nothing.
"""

from __future__ import annotations

import json
import numbers
import os
import sys
import threading
from collections.abc import Collection, Iterable
from typing import Any, TypeVar, overload

__all__ = ["parameter", "puzzle", "save_to", "seed", "show"]

_Default = TypeVar("_Default")

_PROTOCOL = 1
# Up to this side a cell is written as one character, and above it as a number.
_MAX_NARROW_SIDE = 25
_MAX_SIDE = 49
_LETTERS = ".123456789ABCDEFGHIJKLMNOP"
# The value of each way to give a cell. 5, 5.0 and numpy's 5 are equal, so they find one entry.
_VALUES: dict[object, int] = {
    **{value: value for value in range(_MAX_SIDE + 1)},
    **{str(value): value for value in range(_MAX_SIDE + 1)},
    **{letter: value for value, letter in enumerate(_LETTERS)},
}
_VALID_BYTES = bytes(range(_MAX_SIDE + 1))
_TO_LETTERS = _LETTERS.ljust(256, "?").encode()
_FROM_LETTERS = bytes(_VALUES.get(chr(code), 255) for code in range(256))


def show(population: Any, puzzle: Any = None, evaluations: int | None = None) -> None:
    """Show one generation. This waits while evoku's screen is paused.

    ``population`` is a list of grids, a numpy array of grids, or a single grid. A grid is a list
    of rows, a flat list, a string, or a list of just the free cells. 0 is a blank.
    ``puzzle`` is the puzzle that you are solving, if it is your own.
    ``evaluations`` is the number of grids that your program has scored so far.
    """
    if _link.is_active():
        with _link.lock:
            _link.send(population, puzzle, evaluations)


@overload
def parameter(name: str, default: int, min: int, max: int) -> int: ...
@overload
def parameter(name: str, default: float, min: float, max: float) -> float: ...
def parameter(name: str, default: float, min: float, max: float) -> float:
    """Return the present value of a parameter, which gets a row on evoku's screen.

    Call it in every generation, so that a change takes effect. The value is a whole number if
    ``default``, ``min`` and ``max`` all are, unless the range is 0 to 1.
    """
    if not _link.is_active():
        return default
    if not min <= default <= max or min == max:
        raise ValueError(
            f"evoku.parameter({name!r}, ...) needs min < max, and a default between them; "
            "the order is name, default, min, max"
        )
    bounds = {"default": default, "min": min, "max": max}
    are_whole = all(isinstance(number, numbers.Integral) for number in bounds.values())
    kind = int if are_whole and (min, max) != (0, 1) else float
    if name not in _link.declared:
        _link.declared[name] = {key: kind(number) for key, number in bounds.items()}
    return kind(_link.values.get(_normalised(name), default))


@overload
def puzzle() -> list[list[int]] | None: ...
@overload
def puzzle(default: _Default) -> list[list[int]] | _Default: ...
def puzzle(default: Any = None) -> Any:
    """Return evoku's puzzle as a list of rows, with 0 for a blank, or else ``default``."""
    if not _link.is_under_evoku():
        return default
    return [list(row) for row in _link.run["puzzle"]]


def seed(default: int | None = None) -> int | None:
    """Return evoku's seed for this run, or else ``default``. Pass it to ``random.seed``."""
    if not _link.is_under_evoku():
        return default
    return int(_link.run["seed"])


def save_to(path: str | os.PathLike[str]) -> None:
    """Have ``show`` write to a file, for ``evoku replay``. This starts the file afresh.

    It is for a notebook or another computer, and does nothing in a program that evoku started.
    """
    global _link
    if _link.is_under_evoku() or _is_worker():
        return
    with open(path, "wb"):
        pass
    _link = _Link({}, os.path.abspath(path))


class _Link:
    """The way to evoku or to a file, and what has been said on it so far."""

    def __init__(self, run: dict[str, Any], path: str | None = None) -> None:
        self.run = run
        self.path = path
        self.process = os.getpid()
        self.lock = threading.Lock()
        self.values: dict[str, float] = {}
        self.declared: dict[str, dict[str, float]] = {}
        # The puzzle's cells in reading order. Empty while the puzzle is unknown.
        self.givens = _cells(run["puzzle"], "the puzzle") if run else b""
        self.has_sent_puzzle = False
        self.take_values(run)

    def is_under_evoku(self) -> bool:
        return bool(self.run) and self.is_active()

    def is_active(self) -> bool:
        has_reader = bool(self.run) or self.path is not None
        return has_reader and self.process == os.getpid()

    def take_values(self, message: dict[str, Any]) -> None:
        for name, value in message.get("parameters", {}).items():
            self.values[_normalised(name)] = value

    def send(self, population: Any, puzzle: Any, evaluations: int | None) -> None:
        # evoku finds a line that starts like this even after a print() that did not end its line.
        message: dict[str, Any] = {"evoku": _PROTOCOL}
        if puzzle is not None:
            givens = _cells(puzzle, "the puzzle")
            if givens != self.givens or not self.has_sent_puzzle:
                message["puzzle"] = _line_form(givens)
            self.givens = givens
        grids = enumerate(self.grids(population), start=1)
        message["population"] = [self.line(grid, number) for number, grid in grids]
        self.has_sent_puzzle = self.has_sent_puzzle or "puzzle" in message
        if evaluations is not None:
            message["evaluations"] = int(evaluations)
        if self.declared:
            message["parameters"] = self.declared
        if self.path is None:
            self.exchange({**message, "wait": True})
        else:
            with open(self.path, "a", encoding="utf-8") as file:
                file.write(json.dumps(message) + "\n")

    def exchange(self, message: dict[str, Any]) -> None:
        """Print one line, and wait for evoku's answer."""
        # The program may have pointed sys.stdout or sys.stdin elsewhere.
        output = sys.__stdout__ or sys.stdout
        answers = sys.__stdin__ or sys.stdin
        output.write(json.dumps(message) + "\n")
        output.flush()
        answer = answers.readline()
        if not answer:
            sys.exit("evoku has ended, so this program ends too.")
        self.take_values(json.loads(answer))

    def grids(self, population: Any) -> list[Any]:
        """Return the population as a list of grids, even if it is a single grid."""
        if isinstance(population, str):
            return [population]
        if not isinstance(population, Iterable):
            raise TypeError(_not_a_grid("the population", population))
        items = list(population)
        if not items:
            raise ValueError("evoku.show() was given an empty population")
        if _is_cell(items[0]) or self.are_rows(items):
            return [items]
        return items

    def are_rows(self, items: list[Any]) -> bool:
        """Say whether the items are the rows of one grid."""
        first = items[0]
        if not isinstance(first, Collection) or len(first) != len(items):
            return False
        if self.givens:
            return len(items) ** 2 == len(self.givens) and all(map(_is_cell, first))
        return len(items) <= _MAX_SIDE and all(map(_is_cell, first))

    def line(self, grid: Any, number: int) -> str:
        """Return a grid in the line form."""
        cells = _cells(grid, f"individual {number}")
        if len(cells) != len(self.givens) and len(cells) == self.givens.count(0):
            free = iter(cells)
            cells = bytes([given or next(free) for given in self.givens])
        return _line_form(cells)


def _cells(grid: Any, name: str) -> bytes:
    """Return the values of a grid in reading order. ``name`` is the grid's name in an error."""
    try:
        return _read_cells(grid)
    except (TypeError, IndexError):
        raise TypeError(_not_a_grid(name, grid)) from None
    except KeyError as error:
        cell = error.args[0]
        is_pair = len(grid) == 2
        if is_pair or isinstance(grid, dict) or not _is_cell(cell):
            raise TypeError(_not_a_grid(name, grid)) from None
        raise ValueError(
            f"{name} has the cell {cell!r}; a cell is a whole number from 1, or 0 for a blank"
        ) from None


def _read_cells(grid: Any) -> bytes:
    cells = _flattened(grid)
    # Whole numbers and the line form can be converted all at once, which is far quicker.
    try:
        values = cells.encode().translate(_FROM_LETTERS) if isinstance(cells, str) else bytes(cells)
        if not values.translate(None, _VALID_BYTES):
            return values
    except (TypeError, ValueError):
        pass
    return bytes(map(_VALUES.__getitem__, cells))


def _flattened(grid: Any) -> str | list[Any]:
    if isinstance(grid, str):
        words = grid.upper().split()
        return words if all(map(_is_cell, words)) else "".join(words)
    if hasattr(grid, "ravel"):
        flat = grid.ravel()
        # numpy turns its floats into whole numbers far more quickly than Python does.
        if flat.dtype.kind == "f":
            whole = flat.astype("uint8")
            if whole.astype(flat.dtype).tobytes() == flat.tobytes():
                flat = whole
        grid = flat.tolist()
    if _is_cell(grid[0]):
        return list(grid)
    cells: list[Any] = []
    for row in grid:
        cells.extend(row)
    return cells


def _is_cell(value: object) -> bool:
    if isinstance(value, str):
        return len(value) <= 2
    return isinstance(value, (int, float, numbers.Number))


def _line_form(cells: bytes) -> str:
    line = cells.translate(_TO_LETTERS).decode()
    if len(cells) > _MAX_NARROW_SIDE**2 or "?" in line:
        return " ".join([str(value) if value else "." for value in cells])
    return line


def _not_a_grid(name: str, value: object) -> str:
    if isinstance(value, (tuple, list)):
        example = "grid for fitness, grid in population"
    elif isinstance(value, dict):
        example = "x['genes'] for x in population"
    else:
        example = "x.genes for x in population"
    return (
        f"{name} is a {type(value).__name__} that evoku cannot read as a grid; "
        f"pass the grids themselves, as in evoku.show([{example}])"
    )


def _normalised(name: str) -> str:
    return name.lower().replace("_", "-").replace(" ", "-")


def _is_worker() -> bool:
    multiprocessing = sys.modules.get("multiprocessing")
    return multiprocessing is not None and multiprocessing.current_process().name != "MainProcess"


def _read_environment() -> dict[str, Any]:
    """Return what evoku says about this run. It is empty unless evoku started this process."""
    if "EVOKU_RUN" not in os.environ or _is_worker():
        return {}
    # The first process to import the module owns the run. Its children inherit this note.
    if os.environ.setdefault("EVOKU_OWNER", str(os.getpid())) != str(os.getpid()):
        return {}
    run: dict[str, Any] = json.loads(os.environ["EVOKU_RUN"])
    return run


_link = _Link(_read_environment())
