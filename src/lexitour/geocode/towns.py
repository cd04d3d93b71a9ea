"""Finds towns by name, with no server."""

import re
from collections.abc import Sequence
from functools import cached_property

from lexitour.geocode.matches import Answer, Candidate, Query
from lexitour.geocode.regions import Area, areas_called, country_called, name_of
from lexitour.geocode.spelling import key_of
from lexitour.geocode.town_index import Town, TownIndex
from lexitour.model.names import joined

# GeoNames has no count for some small places.
_FEWEST_PEOPLE = 500
# Many a town has another's name among its former ones.
_WEIGHT_OF_OTHER_NAMES = 0.1
_LONGEST_CODE = 3
_MOST_SUGGESTIONS = 20
_PARTS = re.compile(r"[,;()\n]")
_WORD_WITH_DIGIT = re.compile(r"(?<!\S)\S*\d\S*")


class Towns:
    name = "GeoNames"
    credit = "town data from GeoNames, CC BY 4.0"
    knows_streets = False
    most_places = 20_000

    def __init__(self, countries: Sequence[str]) -> None:
        self._countries = countries
        self._suggestions_left = _MOST_SUGGESTIONS

    @cached_property
    def _index(self) -> TownIndex:
        return TownIndex()

    def check_fair_use(self, queries: Sequence[Query]) -> None:
        """The data is on this machine."""

    def close(self) -> None:
        if "_index" in vars(self):
            self._index.close()

    def answer(self, query: Query) -> Answer:
        name, towns, regions = self._reading(query.town or query.address)
        regions = list(filter(None, [*regions, query.region]))
        countries = self._countries
        if country := country_called(query.country):
            countries = [country]
            regions += [query.country] * (Area(country) not in areas_called(query.country))
        elif query.country:
            regions.append(query.country)
        elif any(Area(country_called(own) or "") in areas_called(own) for own in regions):
            # "Paris, France" holds in spite of --country, but "Paris, CA" is not in Canada.
            countries = [] if max(map(len, regions)) > _LONGEST_CODE else countries
        if not towns:
            return Answer(remark=f"is not found{self._suggestion(name, countries)}")
        kept = [town for town in towns if not countries or town.area.country in countries]
        if not kept:
            return _elsewhere(joined([name_of(Area(code)) for code in countries]), towns)
        settled_by, unknown = "its country" * (len(kept) < len(towns)), ""
        for region in regions:
            inside = _towns_in(region, kept)
            if inside is None:
                unknown = region
            elif not inside:
                return _elsewhere(region, kept)
            elif len(inside) < len(kept):
                is_country = Area(inside[0].area.country) in areas_called(region)
                kept, settled_by = inside, "its country" if is_country else "its region"
        return Answer(list(map(_candidate, kept)), "", settled_by, unknown)

    def _reading(self, text: str) -> tuple[str, list[Town], list[str]]:
        """Return the town's name in a text, the towns of that name, and the regions after it."""
        if towns := self._index.towns_called(text):
            return text, towns, []
        parts = _PARTS.split(text)
        names = [" ".join(_WORD_WITH_DIGIT.sub("", part).split()) for part in parts]
        # The town comes first, unless a house number shows that a street stands before it.
        numbered = [at for at, name in enumerate(names) if name and name != parts[at].strip()]
        first = numbered[0] + 1 if numbered else len(parts)
        later = range(first, len(parts))
        tried = [at for at in later if names[at] and not _is_region_after(names, at, first)]
        for at in [*tried, 0]:
            regions = list(filter(None, names[at + 1 :]))
            if towns := self._index.towns_called(names[at]):
                return names[at], towns, regions
            name, _, last = names[at].rpartition(" ")
            if areas_called(last) and (towns := self._index.towns_called(name)):
                return name, towns, [last, *regions]
        return names[tried[0] if tried else 0], [], []

    def _suggestion(self, name: str, countries: Sequence[str]) -> str:
        """Each takes a while, and a message names only the first few."""
        self._suggestions_left -= 1
        near = self._index.towns_spelt_like(name) if self._suggestions_left >= 0 else []
        near = [town for town in near if not countries or town.area.country in countries]
        if not near:
            return ""
        largest = max(near, key=lambda town: town.people)
        return f", but there is {_label(largest)}"


def _is_region_after(names: list[str], at: int, first: int) -> bool:
    """Washington is a town right after a street, but a state after a town. France is neither."""
    areas = areas_called(names[at])
    is_code = len(names[at]) <= _LONGEST_CODE
    is_wide = is_code or any(not area.region or area.country == "GB" for area in areas)
    return bool(areas) and (at > first or is_wide)


def _towns_in(region: str, towns: list[Town]) -> list[Town] | None:
    """Return None if the region is not known. A code may be the user's own, such as NE or SW."""
    areas, code = areas_called(region), key_of(region).upper()
    inside = [
        town
        for town in towns
        if any(area.holds(town.area) for area in areas)
        or (code.isalpha() and town.area.region == code)
    ]
    countries = {town.area.country for town in towns}
    is_known = len(code) > _LONGEST_CODE or any(area.country in countries for area in areas)
    return inside if inside or (areas and is_known) else None


def _elsewhere(area: str, towns: list[Town]) -> Answer:
    largest = max(map(_candidate, towns), key=lambda own: own.size)
    return Answer(remark=f"is not found in {area}, but there is {largest.label}")


def _candidate(town: Town) -> Candidate:
    size = max(town.people, _FEWEST_PEOPLE) * (1 if town.is_main_name else _WEIGHT_OF_OTHER_NAMES)
    return Candidate(_label(town), town.point, "town", town.area.country, size, town.name_count)


def _label(town: Town) -> str:
    parts = [town.name, name_of(town.area) if town.area.region else "", town.area.country]
    return ", ".join(filter(None, parts)) + (f" ({town.people:,} people)" if town.people else "")
