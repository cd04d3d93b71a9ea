"""What a reader knows about a problem beyond its figures. Reports use it; no engine does."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from lexitour.model.arrays import Numbers
from lexitour.model.costs import Cost
from lexitour.model.warning import InputWarning


class Extra(NamedTuple):
    """One of the user's own columns, with a cell for each city."""

    heading: str
    cells: Sequence[object]


class Roads(Protocol):
    """The ways among the cities. In the tables, infinity stands for no way."""

    minutes: Numbers
    km: Numbers

    def lines(self, paths: Sequence[Sequence[int]]) -> list[list[Numbers | None]]:
        """Return the longitudes and latitudes along each leg, or None where they cannot be had."""


class ChargeUnits(NamedTuple):
    """Those that the columns name. The first three are of the fields of `Charges`."""

    skipped: str | None = None
    fixed: str | None = None
    moved: str | None = None
    priced_routes: str | None = None  # the currency, where a factor is the price of a km


class Share(NamedTuple):
    """A kind of load that is to be shared evenly. `capacities` are the team's apart from that."""

    kind: int
    most: Cost
    capacities: tuple[Cost | None, ...]


class Source(NamedTuple):
    files: tuple[str, ...] = ()  # absolute; no output may replace one
    title: str | None = None
    understood: str | None = None
    unit: str | None = None
    extras: tuple[Extra, ...] = ()
    time_headings: tuple[str, ...] = ()  # of the extras that were read as slots or as lengths
    ignored_headings: frozenset[str] = frozenset()  # of the extras that no page shows
    team_heading: str | None = None  # over the salesmen's names
    facilities: tuple[str, ...] | None = None
    warnings: tuple[InputWarning, ...] = ()
    roads: Roads | None = None
    credit: str | None = None  # for coordinates that were looked up
    charge_units: ChargeUnits = ChargeUnits()
    priority_names: tuple[tuple[int, str], ...] = ()  # the user's word for each class
    has_even_stops: bool = False  # the counts were asked for as "even"
    shares: tuple[Share, ...] = ()
    load_names: tuple[str, ...] = ()  # the heading of each kind of load
