"""CSV and its kin: text whose cells are parted by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import dropwhile, islice

from lexitour.model.errors import InputError
from lexitour.model.team import MOST_SALESMEN
from lexitour.read import limits
from lexitour.read.sheets.brackets import check_brackets, without_brackets
from lexitour.read.sheets.degrees import halves_of
from lexitour.read.sheets.grid import SAMPLED_ROWS, Excerpt, Grid, grid_of, is_number
from lexitour.read.sheets.headings import fits
from lexitour.read.sheets.packed_row import PackedRow

_SEPARATORS = "\t;|,"
_STATED_SEPARATOR = re.compile(r'"?sep=([\t;|, ])"?[\t;|,]*\n', re.IGNORECASE)
_SAMPLED_CHARACTERS = 400
_SAMPLED_CELLS = 30
# Packed rows save memory, but their cells take longer to reach.
_LONGEST_LOOSE_ROW, _LONGEST_LOOSE_TEXT = 200, 5_000_000
_EXCERPT_ROWS = 1000
# A line with an odd number of quotes may go on in the next.
_ODD_QUOTES = re.compile(r'^[^"\n]*+(?:"[^"\n]*+"[^"\n]*+)*+"', re.MULTILINE)


def delimited_grid(text: str, *, is_team: bool = False) -> Grid:
    """Return only an excerpt of a text with more rows than a team or a list of places may have."""
    if stated := _STATED_SEPARATOR.match(text):
        separator, text = stated[1], text[stated.end() - 1 :]
    else:
        text = without_brackets(text)
        separator = _separator(text)
        if is_team and separator == " " and _are_only_names(text):
            separator = "\t"
    # Spaces may be padding, so only their runs count.
    gaps = text.count(separator) if separator != " " else len(text) // 2
    line_ends = text.count("\n")
    limits.check_cells(gaps + line_ends)
    if line_ends >= max(MOST_SALESMEN if is_team else limits.MOST_CITIES, 4 * _EXCERPT_ROWS):
        return _excerpt(text, separator)
    grid = _grid(text, separator)
    check_brackets(grid, text)
    return grid


def _grid(text: str, separator: str) -> Grid:
    rows = _rows(text.replace("\t", " ") if separator == " " else text, separator)
    if separator == " ":
        _join_words(rows)
    grid = grid_of(rows, range(1, len(rows) + 1))
    grid.separator = separator
    return grid


def _excerpt(text: str, separator: str) -> Grid:
    """The ends of a list hold its header and its totals, and show its layout."""
    if '"' in text and _ODD_QUOTES.search(text):
        rows = (row for row in _reader(_lines(text, separator), separator, False) if any(row))
        try:
            top = list(islice(rows, _EXCERPT_ROWS))
            last = deque(enumerate(rows, 1), _EXCERPT_ROWS)
        except csv.Error:
            return _grid(text, separator)
        between = last[-1][0] - len(last) if last else 0
        csv.writer(ends := io.StringIO(), delimiter=separator, lineterminator="\n").writerows(
            [*top, *(row for _, row in last)]
        )
        grid = _grid(ends.getvalue(), separator)
    else:
        start, end = sum(map(len, islice(_lines(text, ""), _EXCERPT_ROWS))), len(text)
        for _ in range(_EXCERPT_ROWS):
            end = text.rfind("\n", 0, end)
        empty_line = re.compile(rf'\n[ \t"{separator}]*+(?=\n)')
        empty = sum(1 for _ in empty_line.finditer(text, start - 1, end + 1))
        between = text.count("\n", start, end + 1) - empty
        grid = _grid(text[:start] + text[end + 1 :], separator)
    grid.excerpt = Excerpt(between, lambda: _grid(text, separator))
    return grid


def _lines(text: str, separator: str) -> Iterator[str]:
    """Unlike str.splitlines, this leaves other control characters in the names."""
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end].strip(" \n") + "\n" if separator == " " else text[start:end]
        start = end


def _reader(lines: Iterable[str], separator: str, strict: bool) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _rows(text: str, separator: str) -> list[Sequence[str]]:
    def packed(row: list[str]) -> Sequence[str]:
        is_large = len(row) > _LONGEST_LOOSE_ROW and len(text) > _LONGEST_LOOSE_TEXT
        return PackedRow(row) if is_large else row

    with suppress(csv.Error):
        return list(map(packed, _reader(_lines(text, separator), separator, strict=True)))
    # A quote inside a name is harmless, but one that is never closed would swallow whole rows.
    rows: list[Sequence[str]] = []
    try:
        for row in _reader(_lines(text, separator), separator, strict=False):
            if any("\n" in cell for cell in row):
                raise csv.Error
            rows.append(packed(row))
    except csv.Error:
        raise InputError(
            f'row {len(rows) + 1}: a quote (") is not closed, or a cell is too long.'
        ) from None
    return rows


def _separator(text: str) -> str:
    """The right separator leaves the most digits in cells that are numbers."""
    lines = islice((line for line in _lines(text, "") if line.strip()), SAMPLED_ROWS)
    sample = [line[:_SAMPLED_CHARACTERS].rstrip("\n") for line in lines]
    scores = {separator: _score(sample, separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    if steady := next((own for own in "\t;|" if _parts_addresses(sample, own, best)), None):
        return steady
    data = [line.replace("\t", " ").strip() for line in sample if re.search(r"\d", line)]
    spaced_digits, _ = _score(data, " ")
    if 2 * scores[best][1] < len(data):
        return " " if spaced_digits > scores[best][0] else best
    # Commas may be decimal ones, between spaces. But house numbers stand between spaces too.
    are_decimal = best == "," and not any(re.search(r"\D,|,\D", line) for line in sample)
    has_pairs = all(sum(map(is_number, line.split())) > 1 for line in data[1:])
    return " " if are_decimal and has_pairs and spaced_digits > scores[best][0] else best


def _parts_addresses(sample: list[str], separator: str, best: str) -> bool:
    """Tell whether a separator parts all lines alike, and the commas are those of addresses."""
    lines = list(dropwhile(lambda line: separator not in line, sample))
    widths = {len(next(_reader([line], separator, strict=False))) for line in lines}
    if best != "," or len(widths) != 1 or 1 in widths or 2 * len(lines) <= len(sample):
        return False
    has_titles_only = not any("," in line for line in sample[: len(sample) - len(lines)][-1:])
    is_header = not re.search(r"\d", lines[0]) and lines[0].count(",") < lines[-1].count(",")
    is_prose = not any(re.search(r",\S|\d\.\d", line) for line in lines)
    return has_titles_only and (is_header or (is_prose and (separator == "\t" or widths != {2})))


def _are_only_names(text: str) -> bool:
    """Van 1 and Van 2 are two names, but Ann 1 and Bob 2 have their stops."""
    lines = [words for line in islice(_lines(text, ""), SAMPLED_ROWS) if (words := line.split())]
    has_one_heading = any(not words[1:] and fits(words[0], "name", "salesman") for words in lines)
    share_a_word = len({words[0] for words in lines}) < len(lines)
    return has_one_heading or (share_a_word and all(len(words) <= 2 for words in lines))


def _score(lines: list[str], separator: str) -> tuple[int, int]:
    digits = split_lines = 0
    for line in lines:
        cells = next(_reader([line], separator, strict=False), [])
        if len(cells) > 1:
            split_lines += 1
            figures = (cell for cell in cells if is_number(cell) or halves_of(cell))
            digits += sum(map(str.isdecimal, "".join(figures)))
    return digits, split_lines


def _join_words(rows: list[Sequence[str]]) -> None:
    """Make one cell of New York, where other rows show that a name is one cell."""
    if any(len(row) > _SAMPLED_CELLS for row in rows[:SAMPLED_ROWS]):
        return
    sample = [row for row in rows[:SAMPLED_ROWS] if row and is_number(row[-1])]
    if not sample or min(sum(not is_number(cell) for cell in row) for row in sample) != 1:
        return
    for number, row in enumerate(rows):
        words = [at for at, cell in enumerate(row) if not is_number(cell)]
        if len(words) > 1 and words[-1] - words[0] == len(words) - 1 and is_number(row[-1]):
            start, end = words[0], words[-1] + 1
            rows[number] = [*row[:start], " ".join(row[start:end]), *row[end:]]
