"""Workbooks in .xlsx, .xls and .ods.

The parser is native code that a damaged file can crash or hang, so it runs in a process of its own.
"""

import io
import marshal
import os
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

from lexitour.model.errors import InputError
from lexitour.model.warning import InputWarning
from lexitour.read import limits
from lexitour.read.files import cause
from lexitour.read.sheets import ods_markup, xlsx_markup
from lexitour.read.sheets.grid import Grid, grid_of
from lexitour.read.sheets.merged_cells import Range, fill_merged
from lexitour.read.sheets.sheet_names import sheets_called

_DAMAGED = "the workbook is damaged, or is of a kind that cannot be read. Save it again as .xlsx."
_BINARY = InputWarning(
    "unseen_errors",
    "In an .xlsb workbook, an error value such as #N/A looks like an empty cell. Save it as .xlsx.",
)
_BYTES_AT_ONCE = 1 << 24


class _Prepared(NamedTuple):
    """What the parser is given, and what it does not tell."""

    data: bytes
    unpacked_size: int
    numbering: xlsx_markup.Numbering | None = None
    merged: dict[str, list[Range]] | None = None
    is_binary: bool = False


def workbook_grids(
    data: bytes, wanted: tuple[str, ...], least_seconds: float = limits.LEAST_PARSING_SECONDS
) -> list[Grid]:
    """Return all sheets, once it is clear that the wanted ones are among them."""
    prepared = _prepared(data) if data.startswith(b"PK") else _Prepared(data, len(data))
    seconds = least_seconds + prepared.unpacked_size / limits.PARSED_BYTES_A_SECOND
    grids = [_grid(prepared, *sheet) for sheet in _parsed(prepared.data, seconds)]
    sheets_called(wanted, grids)
    if not any(grid.rows for grid in grids):
        raise InputError("the workbook is empty.")
    return grids


def _grid(
    prepared: _Prepared,
    name: str,
    is_visible: bool,
    rows: dict[int, list[Any]],
    left: int,
    merged: list[tuple[int, int, int, int]],
) -> Grid:
    grid = grid_of(list(rows.values()), list(rows), left)
    grid.sheet, grid.is_hidden = name, not is_visible
    if numbering := prepared.numbering:
        try:
            grid.row_numbers = [numbering.rows[number - 1] for number in grid.row_numbers]
            grid.column_numbers = [numbering.columns[number - 1] for number in grid.column_numbers]
        except IndexError:
            raise InputError(_DAMAGED) from None
    if prepared.is_binary:
        grid.warnings.append(_BINARY)
    fill_merged(grid, (prepared.merged or {}).get(name) or [Range(*own) for own in merged])
    return grid


def _parsed(data: bytes, seconds: float) -> Any:
    parser = Path(__file__).with_name("workbook_parser.py")
    # The parser's own alarm serves only if this process is gone.
    settings = map(str, (limits.MOST_CELLS, seconds + 5, os.getpid()))
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(parser), *settings, *sys.path],
            input=data,
            capture_output=True,
            check=False,
            timeout=seconds,
            # Printing a backtrace takes memory, and hangs if that is what ran out.
            env=os.environ | {"RUST_BACKTRACE": "0"},
        )
    except subprocess.TimeoutExpired:
        raise InputError(
            f"the workbook was not read within the time limit of {seconds:,.0f} s, so it may be "
            "damaged. Save it again as .xlsx, or as CSV."
        ) from None
    except OSError as error:
        raise InputError(f"the workbook's parser cannot be started: {cause(error)}.") from None
    if done.returncode != 0:
        raise InputError(_failure(done.stderr))
    return marshal.loads(done.stdout)


def _failure(complaint: bytes) -> str:
    if b"PasswordError" in complaint:
        return "the workbook has a password. Save a copy without one."
    if b"ModuleNotFoundError" in complaint:
        return "a workbook needs the packages python-calamine and xlrd. Install them with pip."
    if b"OverflowError: cells" in complaint:
        return f"the workbook has more than the limit of {limits.MOST_CELLS:,} cells."
    if b"MemoryError" in complaint or b"memory allocation" in complaint:
        return (
            "the workbook takes too much memory. It may be damaged, or have a stray cell far from "
            "the others. Save its table as CSV."
        )
    return _DAMAGED


def _prepared(data: bytes) -> _Prepared:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            limits.check_unpacked(size := sum(own.file_size for own in archive.infolist()))
            names = archive.namelist()
            if "content.xml" in names:
                content = ods_markup.with_errors_as_text(stored := archive.read("content.xml"))
                merged = ods_markup.merged_ranges(content)
                if content != stored:
                    data = _repacked(archive, {"content.xml": content})
                return _Prepared(data, size, merged=merged)
            old = {name: _sheet_xml(archive, name) for name in names if _is_sheet(name)}
            about = b"".join(archive.read(own) for own in names if own.endswith("workbook.xml"))
            sheets, numbering = xlsx_markup.closed_up(xlsx_markup.with_errors_as_text(old, about))
            if sheets != old:
                data = _repacked(archive, sheets)
            return _Prepared(data, size, numbering, is_binary="xl/workbook.bin" in names)
    except (InputError, MemoryError):
        raise
    # A damaged archive raises errors of many kinds, from each way of packing.
    except Exception:
        raise InputError(_DAMAGED) from None


def _is_sheet(name: str) -> bool:
    return name.lower().endswith(".xml") and "sheet" in name.lower()


def _sheet_xml(archive: zipfile.ZipFile, name: str) -> bytes:
    """Count the rows of a large sheet before it is held whole."""
    if archive.getinfo(name).file_size > limits.MOST_CITIES:
        with archive.open(name) as file:
            rows = 0
            while chunk := file.read(_BYTES_AT_ONCE):
                limits.check_sheet_rows(rows := rows + chunk.count(b"</row>"))
    return archive.read(name)


def _repacked(archive: zipfile.ZipFile, changed: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, changed[name] if name in changed else archive.read(name))
    return file.getvalue()
