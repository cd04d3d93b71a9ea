"""Finds street addresses on a Nominatim server, and judges how exact each result is."""

import re
from collections.abc import Sequence
from typing import get_args

from lexitour.geocode.matches import Answer, Candidate, Precision, Query
from lexitour.geocode.nominatim_client import Hit, NominatimClient
from lexitour.geocode.regions import country_called
from lexitour.model.errors import InputError, shown
from lexitour.services.address import Address

MOST_NEW_ON_PUBLIC_SERVER = 250

_LONGEST_ADDRESS = 300
_PRECISIONS: tuple[Precision, ...] = get_args(Precision)
_STREET_RANK, _HOUSE_RANK, _DISTRICT_RANK, _TOWN_RANK = 26, 28, 17, 13
# The people that are assumed where the map has no count.
_SETTLEMENTS = {"city": 100_000, "town": 10_000, "municipality": 5_000, "village": 1_000}
_FEWEST_PEOPLE = 200
_FLAT = re.compile(
    r"(?:\b(?:flat|apartment|apt|appartement|appt|suite|unit|room|floor|wohnung|whg|piso|[ée]tage)"
    r"\b\.? ?#?|(?<=\S) #)(?:\d{1,5}[a-z]?|[a-z]\d{0,4})\b"
    r"|\b(?:\d{1,3}(?:st|nd|rd|th|er|e|[èe]me|\.)|ground|first|second|third|top) "
    r"(?:floor|[ée]tage|stock|og)\b",
    re.IGNORECASE,
)
# Up to four digits before or after a street's name. Longer numbers are likelier to be postcodes.
_HOUSE_NUMBER = re.compile(r"^(\d{1,4})(?!\d|st\b|nd\b|rd\b|th\b)|\D (\d{1,3}) ?[a-z]?$", re.I)
# Before a street, as in North America, even such a number is that of a house.
_LONG_NUMBER = re.compile(r"(\d{5,6}) \D")


class Addresses:
    credit = "address data © OpenStreetMap contributors, ODbL"
    knows_streets = True
    most_places = 10_000

    def __init__(self, address: Address, countries: Sequence[str], refresh: bool) -> None:
        self._client = NominatimClient(address, refresh)
        self._countries = countries
        self.name = self._client.name

    def check_fair_use(self, queries: Sequence[Query]) -> None:
        if not self._client.is_public:
            return
        asked = map(self._as_asked, queries)
        new = sum(self._client.kept(str(query), countries) is None for query, countries in asked)
        if new > MOST_NEW_ON_PUBLIC_SERVER:
            raise InputError(
                f"there are {new:,} new addresses to look up, above the limit of "
                f"{MOST_NEW_ON_PUBLIC_SERVER} for OpenStreetMap's public server, which is not "
                "meant for long lists. Name a server of your own, or a provider's."
            )

    def close(self) -> None:
        self._client.close()

    def answer(self, query: Query) -> Answer:
        query, countries = self._as_asked(query)
        if len(str(query)) > _LONGEST_ADDRESS:
            return Answer(remark=f"has more than {_LONGEST_ADDRESS} characters, so is no address")
        answer = self._answer_to(query, countries)
        first, _, rest = query.address.partition(", ")
        if not answer.candidates and rest and not _HOUSE_NUMBER.search(first):
            # Maps lack the names of most firms and houses.
            without_name = self._answer_to(query._replace(address=rest), countries)
            if _is(without_name, "house") and _house_number(rest):
                return without_name
            if _is(without_name, "street"):
                return _found_without(first, without_name)
        left_out = ", ".join(filter(None, [query.postcode, query.region]))
        if query.address and query.town and left_out and not answer.candidates:
            # A map's postcodes are often guessed, and its regions are not the user's.
            wider = self._answer_to(query._replace(postcode="", region=""), countries)
            if _is(wider, "house") or _is(wider, "street"):
                return _found_without(left_out, wider)
        return answer

    def _answer_to(self, query: Query, countries: Sequence[str]) -> Answer:
        return _answer(query, self._client.search(str(query), countries))

    def _as_asked(self, query: Query) -> tuple[Query, Sequence[str]]:
        """Return the query without any flat, which no map has, and the countries to search."""
        query = query._replace(address=_without_flat(query.address) or query.address)
        country = country_called(query.country)
        return (query._replace(country=""), [country]) if country else (query, self._countries)


def _without_flat(address: str) -> str:
    if not _house_number(_FLAT.sub("", address)) and not _LONG_NUMBER.match(address):
        # In Mexico and elsewhere, this sign stands before the number of the house itself.
        address = re.sub(r" # ?(?=\d)", " ", address, count=1)
    parts = (part.strip(" -") for part in _FLAT.sub("", address).split(","))
    return ", ".join(filter(None, parts))


def _is(answer: Answer, precision: Precision) -> bool:
    return any(own.precision == precision for own in answer.candidates)


def _found_without(left_out: str, answer: Answer) -> Answer:
    remark = f"is found only without {shown(left_out)}, as {answer.candidates[0].label}"
    return answer._replace(remark=remark)


def _answer(query: Query, hits: list[Hit]) -> Answer:
    """The first result shows what kind of place is meant. Others of that kind are its rivals."""
    if not hits:
        return Answer()
    number = _house_number(query.address)
    if number is None and (long := _LONG_NUMBER.match(query.address)):
        number = long[1] if hits[0].rank >= _STREET_RANK and long[1] != hits[0].postcode else None
    if number is not None:
        hits = sorted(hits, key=lambda hit: not _has_number(hit, number))
    precision = _precision(hits[0], number)
    if precision is None:
        return Answer(
            remark=f"is found only as the {hits[0].kind} {hits[0].label}, which is too large to "
            "drive to"
        )
    candidates = [
        Candidate(hit.label, (hit.latitude, hit.longitude), precision, hit.country, _size(hit))
        for hit in hits
        if _precision(hit, number) == precision
    ]
    is_coarse = _PRECISIONS.index(precision) > _PRECISIONS.index("street")
    remark = ""
    if is_coarse and query.address and (query.town or query.postcode or number):
        remark = f"is found only as the {precision} {hits[0].label}"
    elif number is not None and precision != "house" and not is_coarse:
        remark = f"is found without its number, as the {precision} {hits[0].label}"
    elif _are_far_apart(query.postcode, hits[0].postcode):
        remark = f"is found with another postcode, as {hits[0].label}"
    return Answer(candidates, remark)


def _are_far_apart(postcode: str, other: str) -> bool:
    """The server overlooks a wrong postcode. Spreadsheets drop the zeros before one."""
    first, second = (
        re.sub(r"^[A-Z]{1,2}-", "", own.upper()).lstrip("0") for own in (postcode, other)
    )
    return bool(first and second) and first[:2] != second[:2]


def _house_number(address: str) -> str | None:
    found = (_HOUSE_NUMBER.search(part.strip()) for part in address.split(","))
    return next((own[1] or own[2] for own in found if own), None)


def _has_number(hit: Hit, number: str) -> bool:
    return hit.rank >= _HOUSE_RANK and number in re.findall(r"\d+", hit.house_number)


def _precision(hit: Hit, number: str | None) -> Precision | None:
    if hit.kind == "postcode":
        return "postcode"
    if hit.rank >= _HOUSE_RANK:
        is_house = _has_number(hit, number) if number else bool(hit.house_number)
        return "house" if is_house else "landmark"
    if hit.rank >= _STREET_RANK:
        return "street"
    if hit.kind in _SETTLEMENTS or _TOWN_RANK <= hit.rank < _DISTRICT_RANK:
        return "town"
    return "district" if hit.rank >= _DISTRICT_RANK else None


def _size(hit: Hit) -> float:
    if hit.rank >= _STREET_RANK:
        return 1
    return hit.people or _SETTLEMENTS.get(hit.kind, _FEWEST_PEOPLE)
