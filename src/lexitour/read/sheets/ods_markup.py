"""What the parser does not tell of an .ods file: its error values, merged cells and size."""

import html
import re
from dataclasses import dataclass, field

from lexitour.model.errors import InputError, shown
from lexitour.read.limits import check_cells, check_sheet_rows
from lexitour.read.notation import NO_STORED_VALUE, is_error_value
from lexitour.read.sheets.grid import address_of
from lexitour.read.sheets.merged_cells import Range

_TAG = re.compile(rb"<table:(?:covered-)?table(-row|-cell)?[\s>/]([^<>]*)")
_REPEATS = re.compile(rb'-repeated="(\d{1,18})"')
_SPANS = re.compile(rb'(rows|columns)-spanned="(\d{1,18})"')
_NAME = re.compile(rb'table:name="([^"]*)"')
_CELL = re.compile(
    rb"<table:table-cell(?P<attributes>\s[^<>]*?)(?P<end>/?>)"
    rb"(?=(?:\s*+<text:p>(?P<text>[^<]*+))?)"
)
_VALUE = re.compile(rb'\s(?:office|calcext):[a-z-]*value(?:-type)?="[^"]*"')
# The parser fills the rectangle around a sheet's cells, which takes about 60 bytes for each.
_LARGEST_SPARSE = 15_000_000


@dataclass
class _Sheet:
    name: str
    height: int = 0
    width: int = 0
    filled_rows: int = 0
    last_cell: str = ""
    merged: list[Range] = field(default_factory=list)


def with_errors_as_text(content: bytes) -> bytes:
    """Programs store 0 or an empty text for an error, and name it only in the text to show."""

    def marked(cell: re.Match[bytes]) -> bytes:
        attributes, text = cell["attributes"], (cell["text"] or b"").decode(errors="replace")
        is_formula = b"table:formula=" in attributes
        if b'value-type="error"' in attributes or (is_formula and is_error_value(text)):
            value = text if is_error_value(text) else "#ERROR!"
        elif is_formula and cell["end"] == b"/>" and not _VALUE.search(attributes):
            value = NO_STORED_VALUE
        else:
            return cell[0]
        typed = f' office:value-type="string" office:string-value="{value}"'.encode()
        return b"<table:table-cell" + _VALUE.sub(b"", attributes) + typed + cell["end"]

    may_have_errors = b"table:formula=" in content or b'value-type="error"' in content
    return _CELL.sub(marked, content) if may_have_errors else content


def merged_ranges(content: bytes) -> dict[str, list[Range]]:
    """Return each sheet's merged cells, or refuse a workbook that is too large."""
    sheets = _sheets(content)
    for sheet in sheets:
        check_sheet_rows(sheet.filled_rows)
        if sheet.height * sheet.width > _LARGEST_SPARSE and sheet.height > 10 * sheet.filled_rows:
            raise InputError(
                f"sheet {shown(sheet.name)}: the cell {sheet.last_cell} is too far from the "
                "others. Delete it, or save the workbook as .xlsx."
            )
    cells = sum(sheet.height * sheet.width for sheet in sheets)
    check_cells(cells, "the workbook", " Is there a stray cell far from the others?")
    return {sheet.name: sheet.merged for sheet in sheets}


def _sheets(content: bytes) -> list[_Sheet]:
    sheets, row, rows, column = [_Sheet("")], 0, 0, 0
    for tag in _TAG.finditer(content):
        kind, attributes = tag.groups()
        repeats = int(found[1]) if (found := _REPEATS.search(attributes)) else 1
        if kind is None:
            name = named[1].decode(errors="replace") if (named := _NAME.search(attributes)) else ""
            sheets.append(_Sheet(html.unescape(name)))
            row = 0
        elif kind == b"-row":
            row, rows, column = row + repeats, repeats, 0
        else:
            column, sheet = column + repeats, sheets[-1]
            if b"value-type" not in attributes:
                continue
            if row > sheet.height:
                sheet.filled_rows += rows
                sheet.last_cell = address_of(row, column)
            sheet.height, sheet.width = row, max(sheet.width, column)
            if b"-spanned" in attributes:
                spans = {side: int(count) - 1 for side, count in _SPANS.findall(attributes)}
                bottom, right = row + spans.get(b"rows", 0), column + spans.get(b"columns", 0)
                sheet.merged.append(Range(row, column, bottom, right))
    return sheets
