"""Chooses among places of one name: by the list's country, by size, or by where the others lie."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from lexitour.geocode.matches import Answer, Candidate, Match, Point, km_between
from lexitour.geocode.regions import Area, name_of

# So many times larger than the next is a clear margin, and the lesser one is a likely guess.
_CLEAR, _LIKELY = 5, 1.5
# A namesake that is this much smaller is meant only if the file says so.
_NEGLIGIBLE = 20
# A town abroad raises a doubt if it is so much larger, and is taken if it is larger still.
_DOUBT_FROM_ABROAD, _TAKEN_FROM_ABROAD = 60, 200
_FEWEST_FOR_A_PATTERN, _LONG_LIST = 3, 10
_FEW_NAMES, _FAR_MORE_NAMES = 4, 2.5
_DISTRICT_KM = 5
_WELL_KNOWN = 50_000  # people
_MOST_CHOICES = 5


def chosen(answers: Sequence[Answer], located: Sequence[Point]) -> list[Match]:
    """Return a match for each answer. `located` has the list's places that needed no look-up."""
    answers = [own._replace(candidates=_distinct(own.candidates)) for own in answers]
    country = _country_of(answers)
    if country is not None:
        answers = [_in_country(own, country, len(answers) >= _LONG_LIST) for own in answers]
    surroundings = _Surroundings(answers, located)
    return [_match(answer, surroundings) for answer in answers]


class _Surroundings:
    """Where the places lie about which there is little doubt."""

    def __init__(self, answers: Sequence[Answer], located: Sequence[Point]) -> None:
        self._points = points = list(located)
        self._by_region: dict[str, list[Point]] = defaultdict(list)
        for answer in answers:
            if answer.candidates and _margin(answer.candidates) >= _CLEAR:
                points.append(answer.candidates[0].point)
            if answer.candidates and _margin(answer.candidates) >= _NEGLIGIBLE:
                self._by_region[answer.unknown_region].append(answer.candidates[0].point)
        self._middle: Point | None = None
        if len(points) >= _FEWEST_FOR_A_PATTERN:
            self._middle = tuple(np.quantile(points, 0.5, axis=0, method="lower"))
            self._reach = float(np.quantile(km_between(self._middle, points), 0.75, method="lower"))

    def has(self, place: Candidate) -> bool:
        return self._middle is not None and self._km_to(place) <= 2 * self._reach + 5

    def is_far_from(self, place: Candidate) -> bool:
        return self._middle is not None and self._km_to(place) > 3 * self._reach + 20

    def is_remote(self, place: Candidate) -> bool:
        return self._middle is not None and self._km_to(place) > 10 * self._reach + 1000

    def has_one_at(self, place: Candidate) -> bool:
        return bool(self._points) and km_between(place.point, self._points).min() < _DISTRICT_KM

    def near_those_of(self, region: str, places: Sequence[Candidate]) -> list[Candidate]:
        """Return the places that lie by the region's other rows, if it has any."""
        if not (others := self._by_region[region]):
            return []
        distances = [float(km_between(place.point, others).min()) for place in places]
        limit = min(2 * min(distances) + 10, 150)
        return [place for place, km in zip(places, distances, strict=True) if km <= limit]

    def _km_to(self, place: Candidate) -> float:
        assert self._middle is not None
        return float(km_between(self._middle, [place.point])[0])


def _match(answer: Answer, surroundings: _Surroundings) -> Match:
    places = answer.candidates
    if not places:
        return Match(None, doubt=answer.remark or "is not found")
    first = places[0]
    if len(places) == 1:
        return Match(first, answer.settled_by, answer.remark)
    region = answer.unknown_region
    if region and len(near := surroundings.near_those_of(region, places)) == 1:
        if near[0] is first:
            return Match(first, "its region", answer.remark)
        return _guess(near[0], places, f"which lies by the other places of {region}")
    nearby = [own for own in places[1:] if own.size * _TAKEN_FROM_ABROAD > first.size]
    if surroundings.is_remote(first) and (nearby := list(filter(surroundings.has, nearby))):
        return _guess(nearby[0], [first, *nearby], "which lies among the other places")
    rivals = [own for own in places[1:] if own.size * _NEGLIGIBLE > first.size]
    among = [own for own in (first, *rivals) if surroundings.has(own)]
    if _margin(places) < _LIKELY:
        return _among_equals(places, surroundings)
    if among and surroundings.is_far_from(first):
        return _guess(first, among, "which is the largest, but far from the other places")
    if _margin(places) < _CLEAR and among == [first] and all(map(surroundings.is_far_from, rivals)):
        return Match(first, "where the others lie", answer.remark)
    if region and rivals:
        return _guess(first, places, f"which is the largest, as the region {region} is not known")
    if _margin(places) < _CLEAR:
        return _guess(first, places, "which is the largest")
    return Match(first, "its size", answer.remark)


def _among_equals(places: Sequence[Candidate], surroundings: _Surroundings) -> Match:
    """Size tells nothing here, so there is a guess only if something else speaks for one."""
    peers = [own for own in places if own.size * _LIKELY > places[0].size]
    near = [own for own in peers if not surroundings.is_far_from(own)]
    if len(near) == 1 and surroundings.has(near[0]):
        return _guess(near[0], places, "which lies among the other places")
    best, runner_up, *_ = sorted(peers, key=lambda own: -own.fame)
    if best.fame >= max(runner_up.fame, _FEW_NAMES) * _FAR_MORE_NAMES:
        return _guess(best, places, "which is the best known")
    apart = [own for own in near if not surroundings.has_one_at(own)]
    if len(apart) == 1 < len(near) and apart[0].precision == "town":
        return _guess(apart[0], places, "which is no district of another of the places")
    return Match(None, doubt=f"may be {_choices(places)}")


def _guess(taken: Candidate, places: Sequence[Candidate], reason: str) -> Match:
    others = [own for own in places if own is not taken]
    others = [own for own in others if own.size * _CLEAR > others[0].size]
    return Match(
        taken, doubt=f"is taken as {taken.label}, {reason}. It may also be {_choices(others)}"
    )


def _choices(places: Sequence[Candidate]) -> str:
    """Two choices may have one label, so each has its coordinates, ready to be copied."""
    labels = [f"{own.label} at {own.point[0]:.4f}, {own.point[1]:.4f}" for own in places]
    if len(labels) > _MOST_CHOICES + 1:
        labels[_MOST_CHOICES:] = [f"one of {len(labels) - _MOST_CHOICES} more"]
    return "; or ".join(labels)


def _distinct(places: Sequence[Candidate]) -> list[Candidate]:
    """Return one candidate for each spot, from the largest."""
    kept: list[Candidate] = []
    for place in sorted(places, key=lambda own: -own.size):
        if not place.is_one_of(kept):
            kept.append(place)
    return kept


def _country_of(answers: Sequence[Answer]) -> str | None:
    """Return the country that the names point to. Each name's vote is shared out by size."""
    found = [answer.candidates for answer in answers if answer.candidates]
    votes: dict[str, float] = defaultdict(float)
    for places in found:
        total = sum(own.size for own in places)
        for place in places:
            votes[place.country] += place.size / total
    if len(found) < 2:
        return None
    (country, most), (_, next_most) = [*Counter(votes).most_common(2), ("", 0)][:2]
    return country if country and 2 * most >= len(found) and most >= 2 * next_most else None


def _in_country(answer: Answer, country: str, is_sure: bool) -> Answer:
    """Keep to the list's country, unless the name is far better known abroad."""
    inside = [own for own in answer.candidates if own.country == country]
    if len(inside) == len(answer.candidates):
        return answer
    first, name = answer.candidates[0], name_of(Area(country))
    if not inside:
        if answer.settled_by or answer.remark or first.size >= _WELL_KNOWN:
            return answer
        return answer._replace(remark=f"is taken as {first.label}, as none is found in {name}")
    ratio = first.size / inside[0].size
    doubt = ""
    if ratio >= _TAKEN_FROM_ABROAD:
        doubt = _guess(first, inside, f"which is far larger than any in {name}").doubt
        return answer._replace(candidates=[first], remark=doubt)
    if ratio >= (_DOUBT_FROM_ABROAD if is_sure else _CLEAR):
        doubt = _guess(inside[0], [first], f"as most places are in {name}").doubt
    return answer._replace(
        candidates=inside, settled_by="the list's country", remark=doubt or answer.remark
    )


def _margin(places: Sequence[Candidate]) -> float:
    return places[0].size / places[1].size if places[1:] else np.inf
