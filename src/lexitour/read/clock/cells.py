"""The cells of the clock's columns, as spans of the day and as lengths of time."""

import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from lexitour.model.costs import Cost
from lexitour.model.errors import shown
from lexitour.read.clock.typed_times import Moment, is_unlimited, moment_of, plain, slots_of
from lexitour.read.notation import MINUTES_IN, figure_of, is_doubtful, is_error_value
from lexitour.read.parts import TimeColumn
from lexitour.read.units import UNITS, Unit

Columns = Mapping[str, TimeColumn]

_DATE = re.compile(r"\d{1,4}([-./])\d\d?\1\d{1,4}(?: 00:00:00)?")
_LENGTH_THEN_SLOT = re.compile(r"(.+?)(?: ?@ ?| at |,? (?=between|from)|(?<=[a-z]),? (?=\d))(.+)")
_SLOT_THEN_LENGTH = re.compile(r"(.+?)(?: for | ?\(|, )(.+?)\)?")


class UnreadableError(Exception):
    """A cell cannot be read as its column's rule."""

    def __init__(self, column: TimeColumn, row: int, cause: str) -> None:
        super().__init__(about(column, row, cause))
        self.column = column


def about(column: TimeColumn, row: int, remark: str) -> str:
    return f"{column.cell_name(row)}: {shown(column.texts[row])} {remark}"


class Length(NamedTuple):
    value: Cost
    unit: Unit | None


class Span(NamedTuple):
    """A window, a shift or a break, with the cell that it came from."""

    first: Moment | None
    last: Moment | None
    column: TimeColumn
    row: int
    length: Length | None = None  # of a break


def spans_in(columns: Columns, whole: str, first: str, last: str) -> list[Span]:
    """Read the column of one role that holds whole spans, or those of two that hold their ends."""
    if column := columns.get(whole):
        return [span for cell in _cells(column) for span in _spans(*cell)]
    ends = (columns[role].with_others if role in columns else () for role in (first, last))
    return [span for pair in zip_longest(*ends) for span in _spans_between(pair)]


def _cells(column: TimeColumn) -> list[tuple[TimeColumn, int, str]]:
    return [(own, row, text) for own in column.with_others for row, text in enumerate(own.texts)]


def _spans_between(ends: Sequence[TimeColumn | None]) -> list[Span]:
    spans = []
    for row in range(max((len(column.texts) for column in ends if column), default=0)):
        begins, finishes = (column and _moment(column, row) for column in ends)
        if (column := ends[1] if finishes else ends[0]) and (begins or finishes):
            spans.append(Span(begins, finishes, column, row))
    return spans


def breaks_in(columns: Columns) -> list[Span]:
    """A break without a length lasts from its first moment to its last."""
    lengths, spans = columns.get("break_length"), []
    if column := columns.get("break"):
        for own, row, text in _cells(column):
            spans += [span for part in text.split(";") for span in _breaks(own, row, part)]
    else:
        spans = spans_in(columns, "break", "break_start", "break_end")
    given = lengths_in(lengths) if lengths else {}
    spans = [span._replace(length=span.length or given.get(span.row)) for span in spans]
    for span in spans:
        if span.first is None or (span.length is None and span.last in (None, span.first)):
            cause = "does not tell both when a break may begin and how long it lasts"
            raise UnreadableError(span.column, span.row, f"{cause}. Write '30 min at 12:00-13:30'")
    timed = {span.row for span in spans}
    for row, length in given.items():
        if lengths and length.value and row not in timed:
            cause = "does not tell when the break may begin. Write '30 min at 12:00-13:30'"
            raise UnreadableError(lengths, row, cause)
    return [span._replace(last=span.last or span.first) for span in spans]


def lengths_in(column: TimeColumn) -> dict[int, Length]:
    """Return the length in each row that has one."""
    read = {text: _length(column, text) for text in set(column.texts)}
    lengths = {}
    for row, text in enumerate(column.texts):
        if (length := read[text]) is not None:
            lengths[row] = length
        elif not is_unlimited(text) or text == "24/7":
            raise UnreadableError(column, row, "is not a length of time, such as 30 min or 1:15")
    return lengths


def _length(column: TimeColumn, text: str) -> Length | None:
    figure = figure_of(text)
    if figure is None or figure.value < 0 or ("," in text and is_doubtful(text)):
        return None
    if figure.unit is None:
        return Length(figure.value, column.unit)
    spelt = "min" if figure.unit == "m" else figure.unit
    return Length(figure.value, UNITS[spelt]) if spelt in MINUTES_IN else None


def _moment(column: TimeColumn, row: int) -> Moment | None:
    text = column.texts[row]
    if (moment := moment_of(text)) is None and not is_unlimited(text):
        raise UnreadableError(column, row, _cause(text, "a time, such as 08:30"))
    return moment


def _spans(column: TimeColumn, row: int, text: str) -> list[Span]:
    if (slots := slots_of(text)) is None:
        raise UnreadableError(column, row, _cause(text, "a span of time, such as 09:00-12:00"))
    return [Span(*slot, column, row) for slot in slots]


def _breaks(column: TimeColumn, row: int, text: str) -> list[Span]:
    text = plain(text)
    if text in ("no", "0"):
        return []
    for pattern, of_length, of_slot in ((_LENGTH_THEN_SLOT, 1, 2), (_SLOT_THEN_LENGTH, 2, 1)):
        found = pattern.fullmatch(text) if slots_of(text) is None and len(text) < 100 else None
        if found and (length := _length(column, found[of_length])) and slots_of(found[of_slot]):
            return [span._replace(length=length) for span in _spans(column, row, found[of_slot])]
    if slots_of(text) is None:
        raise UnreadableError(column, row, _cause(text, "a break, such as '30 min at 12:00-13:30'"))
    return _spans(column, row, text)


def _cause(text: str, expected: str) -> str:
    if is_error_value(text):
        return "is an error value"
    if _DATE.fullmatch(text):
        return "is a date without a time. A spreadsheet takes 9-12 for a date: write 9 to 12"
    return f"is not {expected}"
