"""Users' text, figures and columns, made fit to read."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from decimal import ROUND_FLOOR, Decimal

from lexitour.model.figures import is_exact
from lexitour.model.warning import InputWarning

_LONGEST_NAME = 200
_NARROWEST_CELL = 12

# Controls, line and paragraph separators, marks that reorder a line, and lone surrogates.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile(r"\r\n?|\n")


def plain(text: str) -> str:
    """Spell out the characters that a terminal would obey, or that no encoding can hold."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def plain_cell(cell: object) -> object:
    """Return one of the user's own cells as a number, as plain lines of text, or as None."""
    if isinstance(cell, str):
        return "\n".join(map(plain, _LINE_BREAK.split(cell))) or None
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15:
        return int(cell)
    return cell if isinstance(cell, int | float) and abs(cell) < 1e15 else str(cell)


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def short_name(name: str) -> str:
    """For a terminal, where one long name would widen every line of its table."""
    return shortened(plain(name[: _LONGEST_NAME + 1]), _LONGEST_NAME)


def note_on_long_names(names: Iterable[str]) -> str:
    if all(len(plain(name[: _LONGEST_NAME + 1])) <= _LONGEST_NAME for name in names):
        return ""
    return f"Names are cut to {_LONGEST_NAME} characters here. JSON and CSV have them whole."


def paragraphs(*texts: str) -> str:
    return "\n\n".join(filter(None, texts))


def warning_lines(warnings: Iterable[InputWarning]) -> list[str]:
    return [f"Warning: {plain(warning.message)}" for warning in warnings]


def width(text: str) -> int:
    """Return the columns that plain text takes on a terminal."""
    return len(text) if text.isascii() else sum(map(_character_width, text))


def aligned(rows: Sequence[Sequence[str]], flush_left: Collection[int]) -> list[str]:
    """Return a line for each row. The columns that are not `flush_left` are flush right."""
    columns = []
    for at, column in enumerate(zip(*rows, strict=True)):
        room = max(map(width, column))
        justify = str.ljust if at in flush_left else str.rjust
        columns.append([justify(cell, room + len(cell) - width(cell)) for cell in column])
    return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]


def wrapped(steps: Sequence[str], room: int, indent: str = "") -> list[str]:
    """Fill lines with whole steps, so that no name is split. All but the first are indented."""
    lines = [steps[0]]
    for step in steps[1:]:
        if width(lines[-1]) + 1 + width(step) <= room:
            lines[-1] += f" {step}"
        else:
            lines.append(indent + step)
    return lines


def folded(text: str, columns: int) -> str:
    """Break each line that is too long between its words, where a terminal would split them."""
    return "\n".join(part for line in text.split("\n") for part in _folded_line(line, columns))


def _folded_line(line: str, columns: int) -> list[str]:
    """In a table's row, the last cell runs on under itself."""
    if width(line) <= columns:
        return [line]
    cells, gap, last = line.rpartition("  ")
    if not cells or columns - width(cells + gap) < _NARROWEST_CELL:
        return wrapped(line.split(" "), columns, "  ")
    first, *others = last.split(" ")
    return wrapped([cells + gap + first, *others], columns, " " * width(cells + gap))


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 0.1 else f"{seconds:.2f} s"


def percent(share: float) -> str:
    """Write a gap so that a small one does not look like none."""
    return "under 0.01%" if 0 < share < 0.0001 else f"{share:.2%}"


def rounded(cost: float) -> str:
    """Write a cost for a reader: with thousands marks, and few decimals."""
    if isinstance(cost, int) and abs(cost) < 10**18:
        return f"{cost:,}"
    if cost and not 1e-4 <= abs(cost) < 1e15:
        return f"{cost:.4g}"
    return f"{cost:,.1f}" if abs(cost) >= 10 else f"{cost:.3g}"


def brief(cost: float) -> str:
    """Write a cost for the terminal: a whole one in full, and any other as the page does."""
    if is_exact(cost) or (cost == int(cost) and abs(cost) < 1e15):
        return str(int(cost))
    return rounded(cost).replace(",", "")


def rounded_down(bound: float) -> float:
    """Keep only the digits that are shown, as a bound that is rounded up may be false."""
    if is_exact(bound) or not math.isfinite(bound):
        return bound
    exact = Decimal(str(bound))
    last_digit = -1 if 10 <= abs(bound) < 1e15 else exact.adjusted() - 2
    return float(exact.quantize(Decimal(1).scaleb(last_digit), ROUND_FLOOR))


def _character_width(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1
