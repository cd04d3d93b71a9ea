"""The terminal's tables of times: one row a visit, and one row a salesman."""

from collections.abc import Sequence
from itertools import chain, islice

from lexitour.model.errors import counted
from lexitour.report.handout import Handout
from lexitour.report.itinerary import Visit
from lexitour.report.streets import road_cells
from lexitour.report.terminal_workloads import workload_table
from lexitour.report.text import aligned, short_name, width
from lexitour.report.time_text import DAY_HEADINGS, VISIT_HEADINGS

_MOST_SALESMEN = 50
_MOST_NAMED_AT_HOME = 3
_FLUSH_LEFT = ("Name", "By", "Slot", "Arrive", "Break", "Day")

Column = Sequence[str]  # its heading, and then its cells


def visit_tables(handout: Handout, columns: int) -> list[str]:
    """Return a table for each salesman who goes out. They all line up."""
    text, going = handout.time_text, [own for own in handout.in_order if own.visits]
    assert text is not None
    for has_break_rows in (False, True):
        rows = [
            [row for visit in own.visits for row in _rows(handout, visit, has_break_rows)]
            for own in going
        ]
        stop, name, *others = zip(
            ["Stop", "Name", "By", "Min", "Km", *VISIT_HEADINGS], *chain(*rows), strict=True
        )
        table = [stop, name, *(own for own in others if any(own[1:]))]
        if _width(table) <= columns:
            break
    else:
        # In the last column, a long name widens only its own line.
        table = [stop, *table[2:], name]
    heading, *lines = _lines(table, also_left=["Service"])
    unused = iter(lines)
    tables = []
    for own, its_rows in zip(going, rows, strict=True):
        shift = own.day and text.window(own.day.shift)
        title = short_name(own.title) + (f", shift {shift}" if shift else "")
        tables.append("\n".join([title, heading, *islice(unused, len(its_rows))]))
    return tables


def _rows(handout: Handout, visit: Visit, has_break_rows: bool) -> list[list[str]]:
    """A row for each break makes the table narrower than a column for them does."""
    text, times = handout.time_text, visit.times
    assert text is not None
    assert times is not None
    row = [
        str(visit.order) if visit.kind == "stop" else visit.kind,
        short_name(handout.labels[visit.city]),
        short_name(visit.facility or ""),
        *road_cells(visit.road),
        *text.cells(visit.city, times),
    ]
    if not has_break_rows:
        return [row]
    breaks = [
        ["break", *[""] * (len(row) - 3), text.between(own.begin, own.end), ""]
        for own in times.breaks
    ]
    earlier = sum(times.begin is None or own.begin < times.begin for own in times.breaks)
    return [*breaks[:earlier], [*row[:-1], ""], *breaks[earlier:]]


def day_tables(handout: Handout, columns: int) -> list[str]:
    """Return the salesmen's figures and times: in one table if that fits, or else in two."""
    text = handout.time_text
    assert text is not None
    headings, workloads = workload_table(handout)
    rows, home = [], []
    for cells, route in workloads:
        if route is None:
            rows.append([*cells, *[""] * len(DAY_HEADINGS)])
        elif (own := handout.itineraries[route.salesman]).day:
            rows.append([*cells, *text.totals(own.day)])
        else:
            home.append(short_name(own.title))
    who, *others = zip([*headings, *DAY_HEADINGS], *rows[:_MOST_SALESMEN], strict=True)
    figures = len(headings) - 1
    costs, times = others[:figures], [own for own in others[figures:] if any(own[1:])]
    parts = [costs + times] if _width([who, *costs, *times]) <= columns else [costs, times]
    tables = ["\n".join(_lines([who, *part], [who[0]])) for part in parts if rows]
    if (more := len(rows) - _MOST_SALESMEN) > 0:
        tables[-1] += f"\nAnd {more:,} more."
    if len(home) > _MOST_NAMED_AT_HOME:
        noun = ("day", "days") if handout.is_by_person else ("salesman", "salesmen")
        home = [counted(len(home), *noun)]
    separator = "; " if handout.is_by_person else ", "
    return [*tables, f"At home: {separator.join(home)}."] if home else tables


def _width(table: Sequence[Column]) -> int:
    return sum(2 + max(map(width, column)) for column in table) - 2


def _lines(table: Sequence[Column], also_left: Sequence[str] = ()) -> list[str]:
    left = [at for at, column in enumerate(table) if column[0] in (*_FLUSH_LEFT, *also_left)]
    return aligned(list(zip(*table, strict=True)), flush_left=left)
