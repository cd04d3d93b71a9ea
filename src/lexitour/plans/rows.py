"""The stops in a workbook, CSV or DataFrame that Lexitour wrote, by name and without a problem."""

import codecs
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from lexitour.model.errors import InputError, shown
from lexitour.model.warning import InputWarning
from lexitour.plans.ownership import Owner
from lexitour.plans.row import PlanRow
from lexitour.plans.tables import StopSheet, header_in
from lexitour.read.decoding import text_of
from lexitour.read.formats import WORKBOOKS
from lexitour.read.inputs import DataFrame
from lexitour.read.sheets.dataframe import dataframe_grid
from lexitour.read.sheets.delimited import delimited_grid
from lexitour.read.sheets.grid import Grid, text_in
from lexitour.read.sheets.workbook import workbook_grids
from lexitour.report.plan_code import ALL_STOPS, STATED_CODE, SUMMARY, SheetNames, checksum

_NO_TABLE = (
    "expected a plan: a result JSON, a .sol, or a workbook or CSV with the columns 'salesman' and "
    "'name', such as the sheet 'All stops' that --out writes."
)
_MISREAD_MARK = codecs.BOM_UTF8.decode("latin-1")

Sheets = Mapping[str, StopSheet]


class PlanRows(NamedTuple):
    """Each salesman's `stops` are in his order. `source` says which sheets they come from."""

    stops: list[PlanRow]
    starts: list[PlanRow]
    ends: list[PlanRow]
    source: str | None
    warnings: list[InputWarning]
    unused_bases: list[str]


def plan_rows(content: bytes | str | DataFrame) -> PlanRows:
    if isinstance(content, DataFrame):
        return _of_one_table(dataframe_grid(content))
    if isinstance(content, bytes) and content.startswith(WORKBOOKS):
        return _of_workbook(workbook_grids(content, ()))
    grid = delimited_grid(_mended(text_of(content).content))
    return _of_one_table(grid if grid.excerpt is None else grid.excerpt.whole())


def _mended(text: str) -> str:
    """Undo what a program did that opened the CSV in a Western code page, and saved it again."""
    if _MISREAD_MARK not in text[: len(_MISREAD_MARK) + 1]:
        return text
    text = text.replace(_MISREAD_MARK, "", 1)
    for code_page in ("cp1252", "latin-1"):
        with suppress(UnicodeError):
            return text.encode(code_page).decode()
    return text


def _of_one_table(grid: Grid) -> PlanRows:
    if (header := header_in(grid)) is None:
        raise InputError(_NO_TABLE)
    return _joined({"": StopSheet(grid, header)}, None)


def _of_workbook(grids: Sequence[Grid]) -> PlanRows:
    summary = next((grid for grid in grids if grid.sheet == SUMMARY), None)
    owners = {} if summary is None else _owners(summary)
    own: dict[str, StopSheet] = {}
    whole: dict[str, StopSheet] = {}
    for grid in grids:
        if (header := header_in(grid)) is None:
            continue
        name = grid.sheet or ""
        headings, owner = {text_in(cell).lower() for cell in grid.rows[header]}, owners.get(name)
        if owner is None and "salesman" not in headings:
            owner = Owner(name, [(name, None)])
        # The sheet of a person with several routes has the same columns as that of all stops.
        is_own = owner is not None or (not owners and "person" in headings and name != ALL_STOPS)
        (own if is_own else whole)[name] = StopSheet(grid, header, owner)
    if len(whole) > 1:
        first, second, *_ = map(shown, whole)
        raise InputError(f"the sheets {first} and {second} both list all stops. Delete one.")
    if not own and not whole:
        raise InputError(_NO_TABLE)
    of_own = _joined(own, "the people's sheets")
    of_whole = _joined(whole, f"the sheet {shown(next(iter(whole), ''))}")
    if not own or not whole or (who := _first_difference(of_own, of_whole)) is None:
        return of_whole if whole else of_own
    is_own_edited, is_whole_edited = _edits(summary, own, whole)
    if is_own_edited == is_whole_edited:
        raise InputError(
            f"{of_own.source} and {of_whole.source} differ in the stops of {who}, and both may "
            f"have been edited. Delete {of_whole.source}, or else the people's sheets."
        )
    return of_own._replace(unused_bases=of_whole.unused_bases) if is_own_edited else of_whole


def _owners(summary: Grid) -> dict[str, Owner]:
    """By a sheet's name: whose it is. A name that a sheet cannot have was changed to fit."""
    # A remark is one cell, which may be merged across others.
    tables = [list(map(text_in, row)) for row in summary.rows if len(set(row) - {""}) > 1]
    if not tables:
        return {}
    headings, *rows = tables
    has_persons = "person" in headings
    if has_persons:
        # The other rows hold a person's totals.
        rows = [row for row in rows if row[headings.index("person")]]
    counts = Counter(row[0] for row in rows)
    people: dict[object, Owner] = {}
    for at, row in enumerate(rows):
        person = row[headings.index("person")] if has_persons else row[0]
        owner = people.setdefault(person if has_persons else at, Owner(person, []))
        owner.routes.append((row[0], at if counts[row[0]] > 1 and not has_persons else None))
    names = SheetNames()
    return {names.like(own.name): own for own in people.values()}


def _edits(summary: Grid | None, own: Sheets, whole: Sheets) -> tuple[bool, bool]:
    """Without the plan code, only the stops' numbers show an edit."""
    remarks = () if summary is None else map(summary.first_text, range(len(summary.rows)))
    if (code := next(filter(None, map(STATED_CODE.search, remarks)), None)) is None:
        first, second = (
            not all(sheet.is_numbered_in_order for sheet in sheets.values())
            for sheets in (own, whole)
        )
        return first, second
    (all_stops,) = whole.values()
    return (
        checksum({name: sheet.table for name, sheet in own.items()}) != code[1],
        checksum({ALL_STOPS: all_stops.table}) != code[2],
    )


def _first_difference(first: PlanRows, second: PlanRows) -> str | None:
    """Name a salesman whose route is not the same in both."""
    one, other = _routes(first), _routes(second)
    return next((who[0] for who in one | other if one.get(who) != other.get(who)), None)


def _routes(rows: PlanRows) -> dict[tuple[str, float | None], list[tuple[str, ...]]]:
    routes: dict[tuple[str, float | None], list[tuple[str, ...]]] = {}
    for row in rows.stops:
        stop = row.name, *map(row.text, ("facility", "city_position")), row.whose("day")
        routes.setdefault(row.route, []).append(stop)
    return routes


def _joined(sheets: Sheets, source: str | None) -> PlanRows:
    return PlanRows(
        [row for sheet in sheets.values() for row in sheet.stops],
        [row for sheet in sheets.values() for row in sheet.starts],
        [row for sheet in sheets.values() for row in sheet.ends],
        source,
        [warning for sheet in sheets.values() for warning in sheet.warnings],
        [name for sheet in sheets.values() for name in sheet.unused_bases],
    )
