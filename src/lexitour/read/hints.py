"""The options that settle what a file leaves open."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, get_args

from lexitour.model.data import CostKind
from lexitour.model.errors import InputError, as_list, one_of, shown
from lexitour.read.units import Unit

if TYPE_CHECKING:
    from lexitour.geocode.geocoder import Geocoder

# The roles that a column can have.
AXIS_ROLES = ("lat", "lon", "x", "y")
LOAD, LOAD_LIMIT = "demand", "capacity"
# The argument of `Problem` for each column of figures.
RULE_KEYS = {LOAD: "demands", "service": "service", "skip_cost": "skip_costs"}
RULE_ROLES = (*RULE_KEYS, "allowed")
LAYER_ROLES: tuple[str, ...] = get_args(CostKind)
# The roles for each key of the clock. Of several, the first holds both of the next two.
CLOCK_ROLES = {
    "windows": ("window", "earliest", "latest"),
    "service_times": ("service_time",),
    "shift": ("shift", "shift_start", "shift_end"),
    "breaks": ("break", "break_start", "break_end", "break_length"),
    "max_duration": ("max_duration",),
    "speed": ("speed",),
}
PLACE_CLOCK = (*CLOCK_ROLES["windows"], *CLOCK_ROLES["service_times"])
TEAM_CLOCK = tuple(role for own in CLOCK_ROLES.values() for role in own if role not in PLACE_CLOCK)
KEY = "key"  # of the orders, which says where each goes
# These are read once all tables are known.
LATE_PLACE_ROLES = (
    *(KEY, "weight", "volume", "skills", "priority", "owner", "move_cost", "days", "closed"),
)
LATE_TEAM_ROLES = (
    *("start_lat", "start_lon", "end_lat", "end_lon", "count", "fixed_cost", "unit_cost"),
    *("may_stay_home", "max_weight", "max_volume", "min_load", "team_skills", "work_days"),
)
DAY_MARK = "day_mark"  # a column for one day, with yes or no. Only its heading gives this role
PLACE_COLUMNS = ("name", *AXIS_ROLES, "depot", *RULE_ROLES, *PLACE_CLOCK, *LATE_PLACE_ROLES)
ADDRESS_COLUMNS = ("address", "house_number", "postcode", "town", "region", "country")
PAIR_COLUMNS = ("from", "to", "cost", "travel_time", *LAYER_ROLES, "limit")
TEAM_RULES = ("stops", "min_stops", "max_stops", "start", "end", LOAD_LIMIT, "max_cost", "factor")
TEAM_COLUMNS = (*TEAM_RULES, *TEAM_CLOCK, *LATE_TEAM_ROLES)
ROLES = (*PLACE_COLUMNS, *ADDRESS_COLUMNS, *PAIR_COLUMNS, *TEAM_COLUMNS)
IGNORE = "ignore"
HOW_TO_LOOK_UP = (
    "To look places up by name, use --geocode towns, or for street addresses --geocode URL with "
    "the address of a Nominatim server."
)
CHOICES = {
    "layout": ("places", "table", "bare-table", "pairs"),
    "decimal": ("point", "comma"),
    "blanks": ("forbidden", "mirror", "zero"),
    "repeats": ("keep", "first"),
    "unlocated": ("refuse", "skip"),
    "by": LAYER_ROLES,
    "service_as": ("time",),
}

Column = int | str
Columns = Mapping[str, Column | Sequence[Column]]


@dataclass(frozen=True)
class Hints:
    columns: Mapping[str, str] = field(default_factory=dict)  # by role: a heading or a number
    ignored: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    encoding: str | None = None
    metric: str | None = None
    layout: str | None = None
    decimal: str | None = None
    blanks: str | None = None
    repeats: str | None = None
    unlocated: str | None = None
    by: str | None = None
    service_as: str | None = None
    of_orders: bool = False  # the list has neither coordinates nor names of its own
    geocoder: "Geocoder | None" = None
    # For a format that leaves its travel times to a routing server.
    speed: object = None
    unit_of_roads: Unit | None = None
    # A run may read several tables, and each column needs to be in only one.
    found: set[str] = field(default_factory=set)
    ignored_headings: set[str] = field(default_factory=set)  # of the places' columns

    def about(self, roles: Collection[str]) -> "Hints":
        """Keep only the columns that are meant for one kind of table."""
        return replace(self, columns={r: name for r, name in self.columns.items() if r in roles})

    def without_numbers(self, roles: Collection[str]) -> "Hints":
        """Drop the numbers for some roles. Unlike a heading, a number fits any table."""
        return replace(
            self,
            columns={r: n for r, n in self.columns.items() if r not in roles or not n.isdecimal()},
            ignored=tuple(n for n in self.ignored if IGNORE not in roles or not n.isdecimal()),
        )

    def check_columns_were_found(self) -> None:
        for role, column in [*self.columns.items(), *((IGNORE, name) for name in self.ignored)]:
            if role in ADDRESS_COLUMNS and self.geocoder is None:
                raise InputError(f"columns: {role} is for a look-up. {HOW_TO_LOOK_UP}")
            if column not in self.found:
                raise InputError(f"columns: no table here has a column {shown(column)} for {role}.")


def checked_hints(
    columns: Columns | None, sheet: object, encoding: object, metric: str | None, **choices: object
) -> Hints:
    if not isinstance(columns, Mapping | None):
        raise InputError(f"columns: expected a dict such as {{'lat': 2}}, not {shown(columns)}.")
    if not isinstance(encoding, str | None):
        raise InputError(f"encoding: expected a name such as 'cp1252', not {shown(encoding)}.")
    roles = {
        one_of(role, (*ROLES, IGNORE), "columns"): value for role, value in (columns or {}).items()
    }
    ignored = _texts(roles.pop(IGNORE, None), "columns")
    chosen: dict[str, Any] = {
        key: one_of(value, CHOICES[key], key) for key, value in choices.items() if value is not None
    }
    return Hints(
        columns={role: str(column) for role, column in roles.items()},
        ignored=ignored,
        sheets=_texts(sheet, "sheet"),
        encoding=encoding,
        metric=metric,
        **chosen,
    )


def _texts(given: object, place: str) -> tuple[str, ...]:
    if given is None:
        return ()
    return tuple(map(str, [given] if isinstance(given, str | int) else as_list(given, place)))
