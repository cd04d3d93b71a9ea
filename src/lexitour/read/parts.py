"""What one file or sheet can hold. A problem is put together from at most one of each kind.

`notes` say what was understood, `warnings` what is in doubt, and `place` is what a message calls
the file or sheet.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError, counted
from lexitour.model.source import Extra, Roads, Share
from lexitour.model.warning import InputWarning
from lexitour.read.raw_columns import RawColumn
from lexitour.read.units import Unit

if TYPE_CHECKING:
    from lexitour.geocode.geocoder import Geocoder


class Column(NamedTuple):
    """Where a rule's figures came from."""

    name: str  # in a message
    typed_name: str  # in an option
    unit: Unit | None = None
    is_told: bool = False  # the user gave it its role
    needs_known_unit: bool = False  # its heading alone is too little to make it a rule
    cells: Extra | None = None


class TimeColumn(NamedTuple):
    """The cells of one of the clock's roles. What they mean may depend on the other files."""

    name: str  # in a message
    typed_name: str  # in an option
    texts: Sequence[str]
    cell_name: Callable[[int], str]
    unit: Unit | None = None  # of its bare figures
    is_told: bool = False  # the user gave it its role
    is_copied: bool = False
    is_option: bool = False  # its one cell holds for all
    is_borrowed: bool = False  # it was read as a cost, or as a limit on costs
    others: tuple["TimeColumn", ...] = ()  # of the same role, as Slot 2 is beside Slot 1
    heading: str = ""

    @property
    def with_others(self) -> tuple["TimeColumn", ...]:
        return (self, *self.others)

    def in_order(self, order: Sequence[int]) -> "TimeColumn":
        return self._replace(
            texts=[self.texts[at] for at in order],
            cell_name=lambda at: self.cell_name(order[at]),
            is_copied=False,
            others=tuple(own.in_order(order) for own in self.others),
        )


@dataclass(kw_only=True)
class Part:
    notes: list[str] = field(default_factory=list)
    warnings: list[InputWarning] = field(default_factory=list)
    place: str = ""
    way_round: str = ""  # how to do without it, if it is a sheet


@dataclass(kw_only=True)
class Whole(Part):
    """A whole problem, as the arguments of `Problem`."""

    arguments: dict[str, Any]
    has_open_fleet: bool = False  # its salesmen stand for as many as are of any use
    has_used_speed: bool = False  # its reader has dealt with that option
    unit: str | None = None  # of its costs


@dataclass(kw_only=True)
class Places(Part):
    size: int
    names: list[str] | None = None
    ids: list[str] | None = None
    points: Numbers | None = None  # NaN for a place without any, if such are to be skipped
    metric: str | None = None
    depot: int | None = None
    rules: dict[str, list[Any]] = field(default_factory=dict)
    extras: list[Extra] = field(default_factory=list)
    columns: dict[str, Column] = field(default_factory=dict)  # by role
    times: dict[str, TimeColumn] = field(default_factory=dict)  # by role
    raw: list[RawColumn] = field(default_factory=list)
    spare_figures: list[Column] = field(default_factory=list)  # unread, from the likeliest load
    axis_columns: Sequence[str] = ()  # as they are typed in an option
    unit_of_axes: Unit | None = None
    depot_marks: dict[int, str] = field(default_factory=dict)  # why a place seems to be a depot


@dataclass(kw_only=True)
class Orders(Part):
    """Each is a stop at one of the places, which a key names."""

    table: Places
    # The sheet and how to do without it, if it was not asked for and so need not fit the places.
    if_unread: tuple[str, str] | None = None

    @classmethod
    def of(cls, table: Places, where: str = "") -> "Orders":
        table.notes[0] += where
        return cls(table=table, place=table.place)


@dataclass(kw_only=True)
class Depots(Part):
    """Places that serve only as bases."""

    table: Places

    @classmethod
    def of(cls, table: Places, where: str = "") -> "Depots":
        table.notes[0] = counted(table.size, "depot") + where
        return cls(table=table, place=table.place, notes=table.notes, warnings=table.warnings)


@dataclass(kw_only=True)
class Legs(Part):
    """A table of costs, with infinity for a forbidden leg."""

    costs: Numbers
    names: list[str] | None = None
    names_are_loose: bool = False  # a list of places need not repeat them
    unit: str | None = None
    heading_unit: Unit | None = None  # where a heading says more than `unit`
    by: str | None = None
    layer_names: list[str] | None = None
    facility_limits: list[int | None] | None = None
    places: Places | None = None  # what the same file says of the cities
    # The travel times beside the costs. They are read only for a problem with a clock.
    durations: "Callable[[], Legs] | None" = None
    name_of_durations: str = ""  # in a note
    key_of_durations: str | None = None  # in JSON, what to ask for as the cost
    asks_for_clock: bool = False
    without_clock: InputError | None = None  # why the costs are then in doubt
    without_team: InputError | None = None  # the same, unless the team's names fit the layers

    @property
    def size(self) -> int:
        return int(np.shape(self.costs)[-1])


@dataclass(kw_only=True)
class Roster(Part):
    """The team, as the keys of each salesman."""

    members: list[dict[str, Any]]
    heading: str | None = None  # of their names
    columns: dict[str, Column] = field(default_factory=dict)  # of the limits, by role
    times: dict[str, TimeColumn] = field(default_factory=dict)
    raw: list[RawColumn] = field(default_factory=list)
    counts: list[int] | None = None  # how many salesmen each row stands for, if not one
    has_types: bool = False  # the rows are types of vehicle

    @property
    def absent_rows(self) -> set[int]:
        return {row for row, count in enumerate(self.counts or ()) if not count}

    @property
    def present(self) -> list[dict[str, Any]]:
        absent = self.absent_rows
        return [member for row, member in enumerate(self.members) if row not in absent]


@dataclass
class Assembly:
    """The parts joined: the arguments of `Problem`, and what else is known of them."""

    arguments: dict[str, Any]
    notes: list[str]
    unit: str | None = None
    extras: tuple[Extra, ...] = ()
    time_headings: tuple[str, ...] = ()
    charge_units: dict[str, str] = field(default_factory=dict)  # by the fields of `ChargeUnits`
    priority_names: tuple[tuple[int, str], ...] = ()
    facilities: tuple[str, ...] | None = None
    ids: Sequence[str] | None = None
    places: Places | None = None
    roster: Roster | None = None
    depot_marks: dict[int, str] = field(default_factory=dict)
    warnings: list[InputWarning] = field(default_factory=list)
    unit_of_costs: Unit | None = None
    order: list[int] | None = None  # each place's position in the table of costs
    geocoder: "Geocoder | None" = None
    rules_for_all: dict[str, Any] = field(default_factory=dict)  # the salesmen's, from options
    depot: int | str | None = None  # the option, until a reader has dealt with it
    has_idle_depot: bool = False  # it was added for a team whose routes are all open
    shares: dict[int, Share] = field(default_factory=dict)  # by the kind of load
    load_names: list[str] = field(default_factory=list)
    types: dict[str, list[str]] = field(default_factory=dict)  # the salesmen of a row with a count
    vacant_bases: dict[str, str] = field(default_factory=dict)  # with the absentee who has each
    read_columns: list[RawColumn] = field(default_factory=list)  # those that were read late
    is_by_road: bool = False  # the costs and the travel times will come from the roads
    roads: Roads | None = None  # once they have

    def name_unit(self, charge: str, unit: Unit | None) -> None:
        if unit is not None and unit.size is not None:
            self.charge_units[charge] = unit.name

    @property
    def unit_of_costs_may_be_time(self) -> bool:
        return self.unit_of_costs is None or self.unit_of_costs.quantity == "time"

    @property
    def size(self) -> int:
        """Return the number of cities, or 0 if a whole problem is too faulty to tell."""
        if self.places is not None:
            return self.places.size
        listed = self.arguments.get("points", self.arguments.get("costs"))
        if "points" not in self.arguments and isinstance(listed, list | np.ndarray) and len(listed):
            listed = listed[0]
        return len(listed) if isinstance(listed, list | np.ndarray) else 0


def table_in_order(table: Numbers, order: Sequence[int]) -> Numbers:
    """A city may be repeated, as with several orders at one place. No way lies between those."""
    ordered = table[..., order, :][..., order]
    if len(set(order)) < len(order):
        ordered[..., np.equal.outer(order, order)] = 0
    return ordered


def has_costs_by_salesman(parts: Iterable[Part]) -> bool:
    return any(isinstance(part, Legs) and part.by == "salesman" for part in parts)
