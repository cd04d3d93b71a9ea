"""A workbook with a summary, a sheet for each person, and a sheet of all stops."""

import io
from collections.abc import Container, Iterable, Sequence
from functools import cache
from itertools import accumulate, islice
from typing import Any

from xlsxwriter import Workbook

from lexitour.constraints.priorities import Priorities
from lexitour.report.handout import PARTIAL_MARK, Handout
from lexitour.report.itinerary import Itinerary, Person
from lexitour.report.number_columns import decimal_mark, number_in
from lexitour.report.plan_code import ALL_STOPS, CODE_REMARK, SUMMARY, SheetNames, Table, plan_code
from lexitour.report.stop_table import Row, StopTable
from lexitour.report.text import rounded, width
from lexitour.report.time_columns import DAY_COLUMNS, TimeCell, day_cells
from lexitour.report.wording import capitalised

_MOST_OWN_SHEETS = 250
_WIDEST_COLUMN = 50
_MEASURED_ROWS = 200
_REMARK_COLUMNS = 10
_REMARK_LINE = 85  # characters
_LINE_HEIGHT, _HIGHEST_ROW = 15, 409  # points
_SECONDS_IN_A_DAY = 86_400
_MOST_DAYS_NAMED = 366
_LAST_DAY = 2_958_465  # of a spreadsheet's calendar. A later time cannot be shown, or read again
# In UTF-16 units, as Excel counts. XlsxWriter would drop the rest without a word.
_LONGEST_TEXT = 32_767
_CUT_MARK = "… [cut]"
_CUT_REMARK = (
    f"A cell holds at most {_LONGEST_TEXT:,} characters, so some text is cut, and ends in "
    f'"{_CUT_MARK}". JSON and CSV have it whole.'
)


def stops_xlsx(handout: Handout) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as workbook:
        table = StopTable(handout, for_workbook=True)
        all_rows = list(table.all_rows())
        book = _Book(workbook, _decimal_marks(all_rows), table.marks, _units(handout))
        summary, summary_rows = _add_summary(book, handout)
        if len(handout.people) <= _MOST_OWN_SHEETS:
            for person in handout.people:
                _add_person(book, handout, table, person)
        if handout.skipped and handout.problem.uses(Priorities):
            skipped: list[Row] = [
                [handout.labels[own.city], handout.priority(own.city)] for own in handout.skipped
            ]
            book.add("Skipped", [["name", "priority"], *skipped])
        if handout.left_out:
            reasons: list[Row] = [[handout.names[own.city], own.reason] for own in handout.left_out]
            book.add("Left out", [["name", "reason"], *reasons])
        if handout.changes is not None and (changes := handout.changes.rows)[1:]:
            book.add("Changes", changes)
        book.add(ALL_STOPS, all_rows, is_own_name=False)
        _add_remarks(book, summary, summary_rows + 1, handout)
    return file.getvalue()


def _decimal_marks(rows: Sequence[Row]) -> dict[object, str | None]:
    """By heading: that of a column whose text stands for numbers."""
    return {
        heading: decimal_mark(row[at] for row in islice(rows, 1, None))
        for at, heading in enumerate(rows[0])
        if heading not in ("name", "salesman")
    }


def _units(handout: Handout) -> dict[object, str | None]:
    """By heading: that of each column of costs."""
    charges = handout.problem.source.charge_units
    return {
        **dict.fromkeys(("leg_minutes", "leg_km")),
        **dict.fromkeys(("cost", "leg_cost", "service", "running_cost"), handout.unit),
        "skip_charge": charges.skipped,
        "fixed_charge": charges.fixed,
        "move_charge": charges.moved,
    }


def _has_persons(handout: Handout) -> bool:
    return any(own.person for own in handout.itineraries)


def _add_person(book: "_Book", handout: Handout, table: StopTable, person: Person) -> None:
    """Where a person may have several routes, each row says which it belongs to."""
    name = person.itineraries[0].label
    rows: list[Row] = [[*table.headings], *table.rows(person.itineraries[0].visits)]
    if _has_persons(handout):
        name, rows = (
            person.name,
            [["salesman", *table.headings, *table.whose(person.itineraries[0])]],
        )
        for own in person.itineraries:
            rows += (
                [own.label, *row, *table.whose(own).values()] for row in table.rows(own.visits)
            )
    caption = f"{name}: {handout.workload(person)}"
    if handout.changes is not None:
        caption = f"{'Unchanged' if handout.changes.is_same(person) else 'Changed'}. {caption}"
    if handout.partial_note:
        caption = f"{PARTIAL_MARK.capitalize()}. {caption}"
    sheet = book.add(name, rows, caption)
    sheet.set_tab_color(person.itineraries[0].style.colour)
    ends = [*accumulate(len(own.visits) for own in person.itineraries if own.visits)]
    sheet.set_h_pagebreaks([1 + end for end in ends[:-1]])


def _add_summary(book: "_Book", handout: Handout) -> tuple[Any, int]:
    """Return the sheet and its number of rows. A person's totals stand above the routes."""
    is_charged = any(own.fixed_charge for own in handout.people)
    has_persons, has_days = _has_persons(handout), bool(handout.day_names)
    times = () if handout.timetable is None else DAY_COLUMNS

    def figures(own: Itinerary | Person) -> Row:
        return [own.stops, own.cost, *own.figures.values(), *[own.fixed_charge] * is_charged]

    headings: Row = ["salesman", *["day"] * has_days, "stops", "cost"]
    headings += [*(own.name for own in handout.figures), *["fixed_charge"] * is_charged, *times]
    # The reader of an edited workbook learns from this column whose sheet has which routes.
    headings += ["person"] * has_persons
    rows, totals = [headings], set()
    for person in handout.people:
        if has_persons:
            totals.add(len(rows))
            rows.append(
                [person.name, *["all"] * has_days, *figures(person), *[None] * (len(times) + 1)]
            )
        for own in person.itineraries:
            cells = map(day_cells(handout, own.salesman, for_workbook=True).get, times)
            rows.append([own.label, *[own.day_name] * has_days, *figures(own), *cells])
            rows[-1] += [person.name] * has_persons
    return book.add(SUMMARY, rows, is_own_name=False, bold_rows=totals), len(rows)


def _add_remarks(book: "_Book", sheet: Any, first_row: int, handout: Handout) -> None:
    amounts = [handout.totals.cost, *handout.totals.parts] if handout.totals else []
    costs = [f"{capitalised(own.name)}: {own.text(rounded)}" for own in amounts]
    warnings = [
        *filter(None, [handout.partial_note]),
        *handout.violations,
        *handout.warnings,
        *[_CUT_REMARK] * book.has_cut_text,
    ]
    code = CODE_REMARK.format(plan_code(book.stop_tables)) if handout.itineraries else None
    changes = handout.changes.lines if handout.changes else []
    remarks = filter(
        None, [*costs, handout.status, *changes, handout.hint, *warnings, code, handout.understood]
    )
    for row, remark in enumerate(remarks, start=first_row):
        book.write_remark(sheet, row, remark, is_warning=remark in warnings)


class _Book:
    def __init__(
        self,
        workbook: Any,
        decimal_marks: dict[object, str | None],
        marks: str | None,
        units: dict[object, str | None],
    ) -> None:
        """`marks` is the heading of the column of broken rules."""
        self._marks, self._units = marks, units
        self.has_cut_text = False
        self._workbook, self._decimal_marks = workbook, decimal_marks
        self._number_format = cache(
            lambda code, bold=False: workbook.add_format({"num_format": code, "bold": bold})
        )
        self._heading = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#eef1f5"})
        wrapped = {"text_wrap": True, "valign": "top"}
        self._remark = workbook.add_format(wrapped)
        self._warning = workbook.add_format(wrapped | {"bg_color": "#fff6e0"})
        self._broken = workbook.add_format({"bg_color": "#fbd5d0"})
        self._names = SheetNames()
        self.stop_tables: dict[str, Table] = {}

    def add(
        self,
        name: str,
        rows: Sequence[Row],
        caption: str = "",
        *,
        is_own_name: bool = True,
        bold_rows: Container[int] = (),
    ) -> Any:
        sheet = self._workbook.add_worksheet(self._names.like(name) if is_own_name else name)
        headings = rows[0]
        if "kind" in headings:
            self.stop_tables[sheet.name] = rows
        for column, heading in enumerate(headings):
            self.write(sheet, 0, column, heading, self._heading)
            sheet.set_column(column, column, _width(row[column] for row in rows[:_MEASURED_ROWS]))
        marks = headings.index(self._marks) if self._marks in headings else None
        for number, row in enumerate(rows[1:], start=1):
            for column, cell in enumerate(row):
                style = self._style(headings[column], cell, number in bold_rows)
                if marks is not None and row[marks] and column in (marks, headings.index("name")):
                    style = self._broken
                mark = self._decimal_marks.get(headings[column])
                if mark and (parsed := number_in(cell, mark)):
                    cell, decimals = parsed
                    style = self._number_format("0." + "0" * decimals) if decimals else None
                self.write(sheet, number, column, cell, style)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.fit_to_pages(1, 0)
        sheet.set_header("&L" + caption[:120].replace("&", "&&").replace("&[", "& [") + "&R&P / &N")
        return sheet

    def _style(self, heading: object, cell: object, is_bold: bool) -> Any:
        """A cost shows its unit, and stays a number."""
        code = "General"
        if heading in self._units and isinstance(cell, int | float):
            if isinstance(cell, float) and abs(cell) >= 0.1:
                code = "#,##0.00"
            if (unit := self._units[heading]) and '"' not in unit:
                code += f'" {unit}"'
        return self._number_format(code, is_bold) if is_bold or code != "General" else None

    def write_remark(self, sheet: Any, row: int, text: str, *, is_warning: bool) -> None:
        """A spreadsheet does not fit a merged row to its text, so the height is set here."""
        style = self._warning if is_warning else self._remark
        sheet.merge_range(row, 0, row, _REMARK_COLUMNS - 1, "", style)
        self.write(sheet, row, 0, text, style)
        lines = 1 + width(text) // _REMARK_LINE
        sheet.set_row(row, min(_HIGHEST_ROW, _LINE_HEIGHT * lines))

    def write(self, sheet: Any, row: int, column: int, cell: object, style: Any = None) -> None:
        """Text is always written as text, so that none of it becomes a formula or a link."""
        if isinstance(cell, TimeCell):
            style = self._number_format(_time_format(cell))
            sheet.write_number(row, column, cell.seconds / _SECONDS_IN_A_DAY, style)
        elif isinstance(cell, int | float) and (isinstance(cell, float) or abs(cell) < 2**53):
            sheet.write_number(row, column, cell, style)
        elif cell is not None:
            self._write_text(sheet, row, column, str(cell), style)

    def _write_text(self, sheet: Any, row: int, column: int, whole: str, style: Any) -> None:
        text = _fitted(whole)
        self.has_cut_text |= text is not whole
        if text.startswith("<r>"):
            # XlsxWriter would take this for its own markup.
            sheet.write_rich_string(row, column, "<", self._workbook.add_format(), text[1:])
        else:
            sheet.write_string(row, column, text, style)


def _time_format(cell: TimeCell) -> str:
    """Spreadsheets disagree on the date of day 1, so a later day is named in the format's text."""
    seconds, days = ":ss" * cell.shows_seconds, cell.seconds // _SECONDS_IN_A_DAY
    if days > _LAST_DAY:
        return '0.00E+00" days"'
    if not cell.is_time_of_day or days > _MOST_DAYS_NAMED:
        return f"[h]:mm{seconds}"
    return f'hh:mm{seconds}" +{days}d"' if days else f"hh:mm{seconds}"


def _fitted(text: str) -> str:
    if 2 * len(text) <= _LONGEST_TEXT:
        return text
    units = text[: _LONGEST_TEXT + 1].encode("utf-16-le")
    if len(units) <= 2 * _LONGEST_TEXT:
        return text
    return units[: 2 * (_LONGEST_TEXT - len(_CUT_MARK))].decode("utf-16-le", "ignore") + _CUT_MARK


def _width(cells: Iterable[object]) -> int:
    widths = (
        12
        if isinstance(cell, float)
        else 10
        if isinstance(cell, TimeCell)
        else width(str(cell or "")[:_WIDEST_COLUMN])
        for cell in cells
    )
    return min(_WIDEST_COLUMN, 2 + max(widths))
