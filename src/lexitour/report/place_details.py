"""What the user's own columns say of each place: its address, its phone, and the rest."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from lexitour.model.data import ProblemData
from lexitour.model.source import Extra
from lexitour.read.sheets.headings import fits, words_of
from lexitour.report.text import plain, plain_cell, shortened

_OF_PHONES = {
    *("phone", "phones", "telephone", "tel", "mobile", "cell", "cellphone", "telefon", "handy"),
    *("telefono", "telefone", "telefoon", "telefonnummer", "rufnummer", "mobil", "movil"),
    *("portable", "телефон", "电话", "電話", "電話番号", "전화"),
}
_NOT_POSTAL = {"email", "mail", "web", "ip", "billing", "invoice"}
_LONGEST_SUFFIX = 30
_COARSE_MATCH = re.compile(r"(street|postcode|district|town)(,|$)")


class Detail(NamedTuple):
    heading: str
    text: str
    is_phone: bool


class PlaceDetails:
    """It lacks the columns that the user ignores, and those that the plan's own times show."""

    def __init__(self, problem: ProblemData) -> None:
        source = problem.source
        self._names = problem.cities
        hidden = {*source.time_headings, *source.ignored_headings}
        columns = [own for own in source.extras if own.heading not in hidden]
        self._address = [own for own in columns if _is_of_address(own.heading)]
        self._others = [own for own in columns if not _is_of_address(own.heading)]
        self._phones = {own.heading for own in self._others if _is_of_phones(own.heading)}
        self._matches = [own for own in columns if own.heading == "Match"]

    def address(self, city: int) -> str:
        parts = (_text(column, city).replace("\n", ", ") for column in self._address)
        return ", ".join(dict.fromkeys(filter(None, parts)))

    def is_short_of_the_door(self, city: int) -> bool:
        """Tell whether a look-up found only the street or the area of an address with a number."""
        is_coarse = any(_COARSE_MATCH.match(_text(own, city)) for own in self._matches)
        return is_coarse and any(map(str.isdecimal, self.address(city)))

    def others(self, city: int) -> list[Detail]:
        return [
            Detail(plain(column.heading), text, column.heading in self._phones)
            for column in self._others
            if (text := _text(column, city))
        ]

    def distinct_names(self) -> list[str]:
        """Follow a name that several places share by what tells them apart, or by a number."""
        names, namesakes = list(self._names), defaultdict(list)
        for city, name in enumerate(names):
            namesakes[name].append(city)
        for name, cities in namesakes.items():
            if len(cities) > 1:
                for city, suffix in zip(cities, self._suffixes(cities), strict=True):
                    names[city] = f"{name} ({suffix})"
        return names

    def _suffixes(self, cities: Sequence[int]) -> list[str]:
        ids = (own for own in self._others if fits(own.heading, "id"))
        for column in (*self._address, *(own for own in ids if own.heading not in self._phones)):
            texts = [" ".join(_text(column, city).split()) for city in cities]
            texts = [shortened(text, _LONGEST_SUFFIX) for text in texts]
            if all(texts) and len(set(texts)) == len(texts):
                return texts
        return [f"#{number + 1}" for number in range(len(cities))]


def _is_of_address(heading: str) -> bool:
    return fits(heading, "address", "town") and _NOT_POSTAL.isdisjoint(words_of(heading))


def _is_of_phones(heading: str) -> bool:
    words = words_of(heading)
    return not _OF_PHONES.isdisjoint(words) or words in (["contact", "number"], ["contact", "no"])


def _text(column: Extra, city: int) -> str:
    cell = None if column.cells[city] is None else plain_cell(column.cells[city])
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)
