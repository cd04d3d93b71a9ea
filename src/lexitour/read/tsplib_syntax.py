"""Split a TSPLIB file into its keywords and sections, and read its numbers."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from lexitour.model.errors import InputError, shown, suggestion
from lexitour.model.figures import checked_figure
from lexitour.read.notation import figure_of, is_doubtful

_REMARKS = ("NAME", "COMMENT")
_KEYWORDS = (
    "TYPE",
    "DIMENSION",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
    "CAPACITY",
    "VEHICLES",
    "DISTANCE",
    "SERVICE_TIME",
)
VEHICLE_SECTIONS = (
    "CAPACITY_SECTION",
    "VEHICLES_FIXED_COST_SECTION",
    "VEHICLES_UNIT_DISTANCE_COST_SECTION",
)
_SECTIONS = (
    "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DISPLAY_DATA_SECTION",
    "DEPOT_SECTION",
    "DEMAND_SECTION",
    "TIME_WINDOW_SECTION",
    "SERVICE_TIME_SECTION",
    *VEHICLE_SECTIONS,
)
_TYPES = ("TSP", "ATSP", "CVRP", "ACVRP", "DCVRP", "TSPTW", "VRPTW", "CVRPTW", "HFVRP")
_UNSUPPORTED = ("EDGE_DATA_FORMAT", "SALESMEN", "FIXED_EDGES")
_KNOWN = (*_REMARKS, *_KEYWORDS, *_SECTIONS, "EOF")

_HEADING = re.compile(r"\s*([A-Za-z]\w*)\s*(:?)(.*)")
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")


class Line(NamedTuple):
    number: int
    text: str

    def fault(self, cause: str) -> InputError:
        return InputError(f"line {self.number}: {cause}")

    def numbers(self) -> list[int | float]:
        words = self.text.split()
        try:
            return list(map(int, words))
        except ValueError:
            return [self._number(word) for word in words]

    def _number(self, word: str) -> int | float:
        word = word.strip('"')
        if "," in word and not is_doubtful(word) and (figure := figure_of(word)):
            return figure.value
        if not _NUMBER.fullmatch(word):
            hint = " Write decimals with a point, and put spaces between numbers."
            raise self.fault(f"{shown(word)} is not a number.{hint if ',' in word else ''}")
        if not math.isfinite(float(word)):
            raise self.fault(f"{shown(word)} is too large.")
        return int(word) if word.lstrip("+-").isdecimal() and len(word) < 400 else float(word)


class Document(NamedTuple):
    """Each keyword's value, in capitals, and each section's lines of data."""

    keywords: dict[str, Line]
    sections: dict[str, list[Line]]

    @property
    def type(self) -> str:
        return self.keywords["TYPE"].text.split()[0] if "TYPE" in self.keywords else ""

    @property
    def lists_vehicles(self) -> bool:
        return any(name in self.sections for name in VEHICLE_SECTIONS)

    def required_keyword(self, keyword: str) -> Line:
        if keyword not in self.keywords:
            raise InputError(f"{keyword} is missing.")
        return self.keywords[keyword]

    def required_section(self, name: str) -> list[Line]:
        if name not in self.sections:
            raise InputError(f"{name} is missing.")
        return self.sections[name]

    def rows(
        self, section: str, subject: str, numbers: Sequence[int], nouns: list[str]
    ) -> list[tuple[Line, list[int | float]]]:
        """Return the line of each city or vehicle, with the figures that follow its number."""
        known, rows = set(numbers), {}
        for line in self.required_section(section):
            number, *figures = line.numbers()
            if len(figures) != len(nouns):
                raise line.fault(
                    f"expected a {subject}'s number and its {' and '.join(nouns)}, "
                    f"not {shown(line.text)}."
                )
            if number not in known:
                raise line.fault(f"there is no {subject} {shown(number)}.")
            if number in rows:
                raise line.fault(f"{subject} {shown(number)} is listed twice.")
            rows[number] = line, figures
        if missing := known - rows.keys():
            raise InputError(f"{section} has no line for {subject} {min(missing)}.")
        return [rows[number] for number in numbers]

    def amounts(self, section: str, subject: str, numbers: Sequence[int], noun: str) -> list[float]:
        return [
            checked_figure(amount, f"line {line.number}: {noun}", signed=False)
            for line, (amount,) in self.rows(section, subject, numbers, [noun])
        ]


def split(text: str) -> Document:
    document = Document({}, {})
    section: list[Line] | None = None
    for number, content in enumerate(text.split("\n"), start=1):
        if not content.strip():
            continue
        heading = _HEADING.match(content)
        # Inside a section, a stray word such as "NaN" is bad data rather than a bad keyword.
        if heading is None or (section is not None and not _is_keyword(heading)):
            line = Line(number, content.strip())
            if section is None:
                raise line.fault(f"expected a TSPLIB keyword, not {shown(line.text)}.")
            section.append(line)
        elif heading[1].upper() == "EOF":
            break
        else:
            section = _enter(document, heading[1].upper(), Line(number, heading[3].strip()))
    return document


def _is_keyword(heading: re.Match[str]) -> bool:
    word = heading[1].upper()
    return word in _KNOWN or word in _UNSUPPORTED or "_" in word or bool(heading[2])


def _enter(document: Document, keyword: str, rest: Line) -> list[Line] | None:
    """Record a keyword, and return the list for its data if it opens a section."""
    if keyword in document.keywords or keyword in document.sections:
        raise rest.fault(f"{keyword} is given twice.")
    if keyword in _SECTIONS:
        return document.sections.setdefault(keyword, [rest] if rest.text else [])
    if keyword == "TYPE":
        _check_type(rest)
    if keyword in _KEYWORDS:
        document.keywords[keyword] = Line(rest.number, rest.text.upper())
    elif keyword not in _REMARKS:
        raise rest.fault(_refusal(keyword))
    return None


def _check_type(value: Line) -> None:
    # Some published files follow the type with a remark.
    if value.text.upper().split()[:1] not in ([name] for name in _TYPES):
        raise value.fault(
            f"TYPE {shown(value.text)} is not supported, only TSP, ATSP, CVRP, HFVRP, TSPTW and "
            "VRPTW."
        )


def _refusal(keyword: str) -> str:
    near = suggestion(keyword, _KNOWN, closeness=0.85)
    if keyword in _UNSUPPORTED or (keyword.endswith("_SECTION") and not near):
        return f"{keyword} is not supported."
    return f"unknown keyword {shown(keyword)}.{near}"
