"""Two plain formats with time windows: Solomon's (1987), and that of the TSPTW collections.

In both, a leg takes as long as it costs, and the depot's window is the shift.
"""

import re
from typing import Any

from lexitour.model.errors import InputError, counted, shown
from lexitour.model.team import MOST_SALESMEN
from lexitour.read.hints import LOAD, LOAD_LIMIT, RULE_KEYS
from lexitour.read.limits import check_cells, check_cities
from lexitour.read.parts import Whole
from lexitour.read.tsplib_syntax import Line

_SOLOMON = re.compile(r"^[ \t]*VEHICLES?\s+NUMBER\b.{0,200}\bCUST\.?\s*NO\b", re.M | re.S | re.I)
_COLUMNS = ("number", "x", "y", LOAD, "ready time", "due date", "service time")
_SIZE = re.compile(r"(?:\s*+#[^\n]*+)*+\s*+(\d{1,6})[ \t\r]*\n")
_HEAD = 1000
_FEWEST_IN_A_MATRIX = 3  # The rows of a smaller one look like windows, or like points.


def is_solomon(text: str) -> bool:
    return _SOLOMON.search(text[:_HEAD]) is not None


def solomon_problem(text: str) -> Whole:
    check_cities(text.count("\n"))
    lines = _lines(text)
    fleet = next(at for at, line in enumerate(lines) if re.match(r"(?i)VEHICLE", line.text))
    heading = next(
        (at for at in range(fleet, len(lines)) if re.match(r"(?i)CUST\.?\s*NO", lines[at].text)), 0
    )
    figures = re.findall(r"-?[\d.]+", " ".join(line.text for line in lines[fleet:heading]))
    team = Line(lines[fleet].number, " ".join(figures)).numbers()
    if len(team) != 2 or not isinstance(team[0], int) or not 1 <= team[0] <= MOST_SALESMEN:
        raise lines[fleet].fault(
            f"expected the number of vehicles, from 1 to {MOST_SALESMEN:,}, and their {LOAD_LIMIT}."
        )
    rows: dict[int, list[Any]] = {}
    for line in lines[heading + 1 :]:
        number, *row = line.numbers()
        if len(row) + 1 != len(_COLUMNS) or not isinstance(number, int):
            raise line.fault(f"expected {', '.join(_COLUMNS)}, not {shown(line.text)}.")
        if number in rows:
            raise line.fault(f"customer {number} is listed twice.")
        checked_window(line, row[3:5])
        rows[number] = row
    if not rows:
        raise InputError("there is a header, but no customer below it.")
    windows = [row[3:5] for row in rows.values()]
    vehicle = {"stops": [0, None], LOAD_LIMIT: team[1], "shift": windows[0]}
    arguments = {
        "cities": list(rows),
        "points": [row[:2] for row in rows.values()],
        "metric": "euclidean",
        RULE_KEYS[LOAD]: [row[2] for row in rows.values()],
        "windows": windows,
        "service_times": [row[5] for row in rows.values()],
        "salesmen": [vehicle] * team[0],
    }
    return Whole(arguments=arguments)


def is_tsptw(text: str) -> bool:
    """The number of cities n comes first, then rows of n figures, and last rows of two."""
    if not (size := _SIZE.match(text[:_HEAD])) or int(size[1]) < _FEWEST_IN_A_MATRIX:
        return False
    first_rows = text[size.end() :].lstrip().split("\n", 2)[:2]
    last_row = _lines(text[-_HEAD:])[-1:]
    widths = [len(row.split()) for row in (*first_rows, *(line.text for line in last_row))]
    return widths == [int(size[1]), int(size[1]), 2] and not re.search(
        r"[^-+\d.eE\s]", " ".join([*first_rows, last_row[0].text])
    )


def tsptw_problem(text: str) -> Whole:
    first, *lines = _lines(text)
    size = int(first.text)
    check_cells(size * size)
    rows = [line.numbers() for line in lines]
    for at, (line, row) in enumerate(zip(lines, rows, strict=True)):
        if len(row) != (size if at < size else 2):
            expected = f"a row of {size} travel times" if at < size else "an earliest and a latest"
            raise line.fault(f"expected {expected}, not {counted(len(row), 'number')}.")
    if len(rows) != 2 * size:
        raise InputError(f"there are {size} cities, but {counted(len(rows) - size, 'window')}.")
    windows = list(map(checked_window, lines[size:], rows[size:]))
    return Whole(
        arguments={"costs": rows[:size], "windows": windows, "salesmen": [{"shift": windows[0]}]},
        notes=[f"a table of travel times for {size} cities, and then a time window for each"],
    )


def checked_window(line: Line, window: list[int | float]) -> list[int | float]:
    if not 0 <= window[0] <= window[1]:
        raise line.fault(
            f"the window from {shown(window[0])} to {shown(window[1])} "
            + ("begins before 0." if window[0] < 0 else "ends before it begins.")
        )
    return window


def _lines(text: str) -> list[Line]:
    lines = (Line(at, line.strip()) for at, line in enumerate(text.split("\n"), start=1))
    return [line for line in lines if line.text and not line.text.startswith("#")]
