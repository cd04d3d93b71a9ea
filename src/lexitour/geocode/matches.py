"""What is asked about a place, what a source offers for it, and which offer is taken."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, Protocol

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.metrics import METRICS

# From the most exact.
Precision = Literal["house", "landmark", "street", "postcode", "district", "town"]
Point = tuple[float, float]  # latitude and longitude

# Within so many kilometres lies one place, such as the stretches of a street.
_SAME_PLACE_KM = {
    "house": 0.5, "landmark": 0.5, "street": 2, "postcode": 5, "district": 5, "town": 10,
}  # fmt: skip


class Query(NamedTuple):
    """A row's cells. `address` may be a street and number, or a whole address."""

    address: str = ""
    postcode: str = ""
    town: str = ""
    region: str = ""
    country: str = ""

    def __str__(self) -> str:
        town = f"{self.postcode} {self.town}".strip()
        return ", ".join(filter(None, [self.address, town, self.region, self.country]))


class Candidate(NamedTuple):
    label: str
    point: Point
    precision: Precision
    country: str  # the two-letter code, in capitals
    size: float = 1  # a town's people, as far as they speak for it
    fame: int = 1  # how many names it has, in all languages

    def is_one_of(self, others: Sequence["Candidate"]) -> bool:
        points, reach = [own.point for own in others], _SAME_PLACE_KM[self.precision]
        return bool(points and km_between(self.point, points).min() <= reach)


class Answer(NamedTuple):
    """With no candidate, `remark` may say why. With some, it says what is amiss with them."""

    candidates: Sequence[Candidate] = ()
    remark: str = ""
    settled_by: str = ""  # what ruled out others of the same name
    unknown_region: str = ""  # one that was given, but could rule out nothing


class Match(NamedTuple):
    """Without a candidate, `doubt` says why there is none. It goes on from the place's name."""

    candidate: Candidate | None
    settled_by: str = ""
    doubt: str = ""


class Source(Protocol):
    name: str
    credit: str
    knows_streets: bool
    most_places: int

    def check_fair_use(self, queries: Sequence[Query]) -> None:
        """Refuse what the source's owner does not wish to be asked."""

    def answer(self, query: Query) -> Answer: ...

    def close(self) -> None: ...


def km_between(point: Point, others: Sequence[Point]) -> Numbers:
    return METRICS["haversine"].distances(np.array(point), np.array(others))
