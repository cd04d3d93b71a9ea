"""Many cells as numbers. They share one decimal mark, which any of them may give away."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple, cast

import numpy as np

from lexitour import _core
from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError, shown
from lexitour.read.notation import (
    BLANKS,
    CLOCK,
    FORBIDDEN,
    MINUTES_IN,
    OTHER_MARK,
    SHOWS_DECIMALS,
    SHOWS_THOUSANDS,
    figure_of,
    is_doubtful,
    is_error_value,
)
from lexitour.read.sheets.grid import Cell, error_cause

# Turns a cell's index and a cause into an error that names the cell.
Fault = Callable[[int, str], InputError]

_LARGEST_EXACT = 2.0**53
_SPECIAL: dict[Cell, float] = {
    **{spelt: math.nan for word in BLANKS for spelt in (word, word.upper())},
    **{spelt: math.inf for word in FORBIDDEN for spelt in (word, word.upper())},
}
_UNMARKED = re.compile(r"(?<![\d.,])[1-9]\d*+(?![.,]\d)")
_remembered_figure = lru_cache(maxsize=1 << 16)(figure_of)
_MARK_NAMES = {".": "point", ",": "comma"}


class Figures(NamedTuple):
    """NaN stands for a blank, and infinity for a mark such as x."""

    values: Numbers
    unit: str | None


class NumberReader:
    """Reads the numbers of one table. What one column shows of the decimal mark serves the next."""

    def __init__(self, separator: str | None, decimal: str | None) -> None:
        self.notes: list[str] = []
        self._separator = separator
        self._told = next((mark for mark, name in _MARK_NAMES.items() if name == decimal), None)
        self._learnt: str | None = None

    def learn_from(self, text: str) -> None:
        if len(marks := _marks_shown(text)) == 1:
            self._learnt = marks[0]

    def read(self, cells: Sequence[Cell], fault: Fault) -> Figures:
        return self.read_runs(lambda _: cells, 1, fault)

    def read_runs(self, run: Callable[[int], Sequence[Cell]], count: int, fault: Fault) -> Figures:
        """Read equally long runs of cells, such as the rows of a table, holding one at a time."""
        units: dict[str, int] = {}
        runs: list[Numbers | None] = []
        marks: list[str] = []
        for number in range(count):
            cells = run(number)
            text = _text_of(cells)
            shown_here = _marks_shown(text, marks[0] if marks else self._told)
            marks += [mark for mark in shown_here if mark not in marks]
            mark = self._told or (marks[0] if len(marks) == 1 else None)
            if mark is None and ("." in text or "," in text):
                runs.append(None)
                continue
            is_regular = shown_here in ([], [mark])
            runs.append(
                _Run(cells, number * len(cells), mark or ".", units, fault).values(text, is_regular)
            )
        if len(marks) == 1:
            self._learnt = marks[0]
        is_mixed = len(marks) > 1 and not self._told
        mark = self._learnt or "."
        if is_mixed or (self._learnt is None and any(values is None for values in runs)):
            mark = self._guess(run, count, is_mixed, fault)
        for number in (number for number, values in enumerate(runs) if values is None):
            cells = run(number)
            own = _Run(cells, number * len(cells), mark, units, fault)
            runs[number] = own.values(_text_of(cells), not is_mixed)
        values = np.concatenate(cast(list[Numbers], runs))
        if len({unit.removesuffix("s") for unit in units}) <= 1:
            return Figures(values, next(iter(units), None))
        every_cell = (cell for number in range(count) for cell in run(number))
        self.notes.append("times are read in minutes")
        return Figures(_in_minutes(values, every_cell, units, fault), CLOCK)

    def _guess(
        self, run: Callable[[int], Sequence[Cell]], count: int, is_mixed: bool, fault: Fault
    ) -> str:
        """Return the mark for cells like 1.234, where no other cell settles it."""
        cells = enumerate(cell for number in range(count) for cell in run(number))
        doubts = ((at, cell) for at, cell in cells if isinstance(cell, str) and is_doubtful(cell))
        at, example = next(doubts, (None, ""))
        if at is None:
            return "."
        texts = (_text_of(run(number)) for number in range(count))
        if is_mixed or (mark := self._likely_mark(texts, example)) is None:
            raise fault(
                at,
                f"{shown(example.strip())} may have three decimals, or a mark for thousands. "
                "Say which mark is the decimal one: --decimal point or --decimal comma.",
            )
        figure = figure_of(example, mark)
        if figure and (mark not in example or (mark == ".") == (self._separator == ";")):
            other = _MARK_NAMES[OTHER_MARK[mark]]
            self.notes.append(
                f"{shown(example.strip())} is read as {figure.value} (or use --decimal {other})"
            )
        return mark

    def _likely_mark(self, texts: Iterable[str], example: str) -> str | None:
        """Every mark here has three digits after it. Thousands would be marked in all or none."""
        seen, bare = "," if "," in example else ".", 0
        if seen == "." and self._separator == ",":
            return "."
        for text in texts:
            if OTHER_MARK[seen] in text:
                return None
            bare = max([bare, *map(len, _UNMARKED.findall(text))])
        is_usual_for_thousands = (seen, self._separator) in ((",", ","), (".", ";"))
        if bare > 3:
            return seen
        if bare and is_usual_for_thousands:
            return OTHER_MARK[seen]
        is_open = bare == 3 or (seen == "," and self._separator != ";")
        return None if is_open else seen


def _in_minutes(
    values: Numbers, cells: Iterable[Cell], units: dict[str, int], fault: Fault
) -> Numbers:
    """Times may mix their units, as in 45 min, 2 h and 1 h 5 min. Nothing else may."""
    has_hours = CLOCK in units or any(MINUTES_IN.get(unit) == 60 for unit in units)
    factors = MINUTES_IN | ({"m": 1.0} if has_hours else {})
    if not units.keys() <= factors.keys():
        first, second = sorted(units, key=units.__getitem__)[:2]
        raise fault(units[second], f"this is in {second}, but others are in {first}.")
    minutes = values.astype(np.float64)
    for at, cell in enumerate(cells):
        if (figure := _remembered_figure(str(cell))) and figure.unit:
            minutes[at] = round(minutes.item(at) * factors[figure.unit], 9)
        elif figure and figure.value:
            raise fault(at, f"{shown(cell)} has no unit, and the other times have several.")
    return minutes


def _text_of(cells: Sequence[Cell]) -> str:
    try:
        return "\0".join(cast(Sequence[str], cells))
    except TypeError:
        return "\0".join([cell for cell in cells if isinstance(cell, str)])


def _marks_shown(text: str, known: str | None = None) -> list[str]:
    """Return the decimal marks that some text gives away, but for one that is known."""
    if known is not None:
        other = OTHER_MARK[known]
        return [other] if other in text and SHOWS_DECIMALS[other].search(text) else []
    return [
        mark
        for mark, other in OTHER_MARK.items()
        if (mark in text and SHOWS_DECIMALS[mark].search(text))
        or (other in text and SHOWS_THOUSANDS[other].search(text))
    ]


class _Run(NamedTuple):
    """Cells whose decimal mark is known. `units` collects the first cell with each unit."""

    cells: Sequence[Cell]
    offset: int
    mark: str
    units: dict[str, int]
    fault: Fault

    def values(self, text: str, is_regular: bool) -> Numbers:
        """Where no cell has another decimal mark, most can go straight to `float`."""
        values = self._quickly(text) if is_regular and "_" not in text else None
        if values is None:
            values = np.array([float(self._value(at)) for at in range(len(self.cells))])
        return self._exact(values)

    def _quickly(self, text: str) -> Numbers | None:
        plain = text.replace(OTHER_MARK[self.mark], "").replace(self.mark, ".")
        values, cells = np.empty(len(self.cells)), self.cells
        if plain and plain.isascii() and _core.read_figures(plain, values):
            return values
        if plain != text and len(cells := plain.split("\0")) != len(values):
            return None
        for spelt in (cells, map(_SPECIAL.get, cells, cells)):
            with suppress(ValueError, OverflowError):
                return np.fromiter(map(float, spelt), np.float64, len(values))
        return None

    def _value(self, at: int) -> int | float:
        cell = self.cells[at]
        text = cell.strip() if isinstance(cell, str) else repr(cell)
        if (special := _SPECIAL.get(text.lower())) is not None:
            return special
        figure = _remembered_figure(text, self.mark if isinstance(cell, str) else ".")
        if figure is None:
            cause = error_cause(text) if is_error_value(text) else f"{shown(text)} is not a number."
            raise self.fault(self.offset + at, cause)
        if figure.unit:
            self.units.setdefault(figure.unit, self.offset + at)
        return figure.value

    def _exact(self, values: Numbers) -> Numbers:
        """Read huge figures again: a float rounds a whole one, and overflows to infinity."""
        exact = values
        for at in np.flatnonzero(np.abs(values) >= _LARGEST_EXACT).tolist():
            if (value := self._value(at)) != values.item(at):
                exact = values.astype(object) if exact is values else exact
                exact[at] = value
        return exact
