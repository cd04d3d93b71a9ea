"""One number as people type it: with decimal commas, thousands marks, a unit or as a time."""

import math
import re
from typing import NamedTuple

BLANKS = frozenset(
    {"", "-", "--", "---", "\u2010", "\u2012", "\u2013", "\u2014", "\u2212", ".", "?", "*", "/"}
    | {"n/a", "na", "n.a.", "nan", "null", "none", "nil", "\\", "\\n", "<na>"}
)
FORBIDDEN = frozenset({"x", "\u00d7", "inf", "+inf", "infinity", "\u221e", "forbidden"})
YES = ("1", "yes", "y", "x", "true", "depot", "ja", "oui", "si", "sí", "wahr", "vrai")
NO = ("", "0", "no", "n", "-", "false", "nein", "non", "falsch", "faux")
# What stands in a workbook's cell whose formula was never calculated.
NO_STORED_VALUE = "#formula with no stored value"
OTHER_MARK = {".": ",", ",": "."}
CLOCK = "minutes"
MINUTES_IN = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std"), 60.0),
    **dict.fromkeys(("min", "mins", "minute", CLOCK), 1.0),
    **dict.fromkeys(("s", "sec", "secs"), 1 / 60),
}
# East Asian keyboards type wide forms of the ASCII characters.
NARROW = {code + 0xFEE0: code for code in range(0x21, 0x7F)}

# Where a mark cannot be one that parts thousands, or the other mark surely is one.
SHOWS_DECIMALS = {
    mark: re.compile(
        rf"{own}(?=\d)(?:(?!\d{{3}}(?![\deE]|{own}\d{{1,2}}(?!\d)))(?!\d\d{own}\d\d)|(?<=\d{{4}}.)"
        rf"|(?<!\d.)|(?<=(?<!\d)0.)|(?<={other}\d{{3}}.))"
    )
    for mark, own, other in ((".", r"\.", ","), (",", ",", r"\."))
}
SHOWS_THOUSANDS = {mark: re.compile(rf"[{mark}]\d{{2,3}}[{mark}]\d{{3}}") for mark in ".,"}

_GAPS = " '\u2019\u00a0\u202f\u2009"
_CURRENCY = "[$€£¥₹₺]|(?i:eur|usd|gbp|chf|zł)"
_MEASURE = rf"(?i:km|mi|miles?|m|{'|'.join(MINUTES_IN)}|kg|t)"
_UNIT = f"{_CURRENCY}|{_MEASURE}"
# A measure in front needs a space, as h1 and m2 are labels.
_FIGURE = re.compile(
    rf"'?(?P<sign>[-+\u2212\u2013]?)\s*(?P<before>{_CURRENCY}|{_MEASURE}(?=\s))?\s*(?P<late_sign>-?)"
    rf"(?P<digits>[.,]?\d(?:[\d.,{_GAPS}]{{0,400}}\d)?[.]?)(?P<power>[eE][-+]?\d{{1,4}})?"
    rf"\s*(?:(?P<after>{_UNIT})\.?)?"
)
_GROUPED = re.compile(rf"\d*|[1-9]\d{{0,2}}(?:[.,{_GAPS}]\d{{2,3}})*[.,{_GAPS}]\d{{3}}")
_TIME = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?")
_SPELT_TIME = re.compile(
    r"(?:(\d{1,4})\s*(?:d|days?),?\s*)?(?:(\d{1,6})\s*(?:h|hrs?|hours?|std)[.,]?\s*)?"
    r"(?:(\d{1,4})\s*(?:m|mins?|minutes?)[.,]?\s*|(?<=\dh)([0-5]\d))?"
    r"(?:(\d{1,2})\s*(?:s|secs?|seconds?)\.?)?",
    re.IGNORECASE,
)
# A spreadsheet saves its error values in its own language. Most end in ! or ?.
_ERROR_VALUE = re.compile(
    r"#[¡¿]?[^\W\d][\w/.]{1,30}[!?]|#[^\W\d][/.][^\W\d]\.?|(?:err|error|fehler):\s?\d{3}"
    r"|#(?:na|nv|nd|yok|hiányzik|není_k_dispozici|nedostupný|getting_data|error|fehler)"
    rf"|{NO_STORED_VALUE}",
    re.IGNORECASE,
)


class Figure(NamedTuple):
    value: int | float
    unit: str | None = None


def is_id(text: str) -> bool:
    """Tell whether this is digits alone, and few enough to number a city."""
    return text.isdecimal() and len(text) < 19


def is_error_value(text: str) -> bool:
    """Tell whether this is what a failed formula leaves, such as #N/A or #DIV/0!."""
    return ("#" in text or ":" in text) and _ERROR_VALUE.fullmatch(text.strip()) is not None


def own_mark(text: str) -> str | None:
    """Return the decimal mark that one number shows by itself."""
    for mark, other in OTHER_MARK.items():
        if SHOWS_DECIMALS[mark].search(text) or SHOWS_THOUSANDS[other].search(text):
            return mark
    return None


def is_doubtful(text: str) -> bool:
    """Tell whether this is like 1.234, which is about one or about a thousand."""
    return re.search(r"\d[.,]\d", text) is not None and own_mark(text) is None


def figure_of(text: str, mark: str = ".") -> Figure | None:
    """Return None if the text is no number. `mark` serves where the text does not show its own."""
    text = text.strip().translate(NARROW)
    if time := _TIME.fullmatch(text):
        hours, minutes, seconds = (int(part or 0) for part in time.groups())
        return Figure(60 * hours + minutes + (seconds / 60 if seconds else 0), CLOCK)
    match = _FIGURE.fullmatch(text) if len(text) < 500 else None
    if match is None:
        return _spelt_time(text)
    if match["sign"] and match["late_sign"]:
        return None
    digits, power = match["digits"], match["power"] or ""
    whole, _, decimals = digits.removesuffix(".").partition(own_mark(digits + power) or mark)
    if not _GROUPED.fullmatch(whole) or not (decimals.isdecimal() or not decimals):
        return None
    sign = "-" if match["late_sign"] or match["sign"] not in ("", "+") else ""
    plain = sign + re.sub(r"\D", "", whole)
    value = float(f"{plain}.{decimals}{power}")
    if not math.isfinite(value):
        return None
    unit = match["before"] or match["after"]
    is_whole = not power and not decimals.strip("0") and bool(whole)
    return Figure(int(plain) if is_whole else value, unit and unit.lower())


def _spelt_time(text: str) -> Figure | None:
    """Read 1 h 5 min, or 1h05."""
    time = _SPELT_TIME.fullmatch(text) if len(text) < 60 else None
    if time is None or sum(part is not None for part in time.groups()) < 2:
        return None
    days, hours, minutes, bare_minutes, seconds = (int(part or 0) for part in time.groups())
    whole = 60 * (24 * days + hours) + minutes + bare_minutes
    return Figure(whole + seconds / 60 if seconds else whole, CLOCK)
