"""How long the legs take: by a table of durations, by a speed, or as long as they cost."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from lexitour.model.errors import InputError, shown
from lexitour.read.clock.cells import UnreadableError
from lexitour.read.clock.typed_times import is_unlimited, plain
from lexitour.read.names import name_key
from lexitour.read.parts import Assembly, Legs, TimeColumn, table_in_order
from lexitour.read.units import UNITS, Unit, unit_called

KM, MINUTES = UNITS["km"], UNITS["min"]

_SPEED = re.compile(r"(\d{1,4}(?:[.,]\d{1,20})?) ?(km/?h|kph|mph)?")
_KM_IN_A_MILE = 1.609344


class Travel(NamedTuple):
    """`unit` is that of the travel times, where they have one."""

    unit: Unit | None = None
    durations: Legs | None = None
    lack: str | None = None  # why they are not known, and what to do


def travel_of(assembly: Assembly, legs: Legs | None, has_speed: bool, on_the_clock: bool) -> Travel:
    arguments, of_costs = assembly.arguments, assembly.unit_of_costs
    stated = unit_called(own) if isinstance(own := arguments.get("time_unit"), str) else None
    if assembly.is_by_road:
        return Travel(stated or MINUTES)
    quantity = of_costs and of_costs.quantity
    is_timed_whole = assembly.places is None and arguments.keys() & {"time_unit", "windows"}
    if "durations" in arguments or (is_timed_whole and not has_speed):
        return Travel(stated)
    if legs is not None and legs.durations and not (has_speed and takes_speed(assembly)):
        durations = legs.durations()
        return Travel(_sized(durations.heading_unit or unit_called(durations.unit)), durations)
    if arguments.get("by") in ("leg", "facility"):
        by = arguments["by"]
        return Travel(lack=f"costs by {by} give none. Add a column of durations to the pairs")
    if has_speed:
        return Travel(stated or MINUTES)
    if quantity in (None, "time"):
        return Travel(stated or _sized(of_costs))
    assert of_costs is not None
    if of_costs.size is None and not on_the_clock:
        return Travel(stated)
    if quantity != "length":
        return Travel(lack=f"the costs are in {of_costs.name}. Add the durations beside them")
    return Travel(
        lack=f"the costs are distances. Give an average speed in km/h, such as --speed 30, or "
        f"{'the durations beside them' if legs else 'a table of durations, with --places'}"
        f"{', or take them from a map with --roads' * (arguments.get('metric') == 'haversine')}"
    )


def takes_speed(assembly: Assembly) -> bool:
    """Tell whether the costs may be distances."""
    of_costs = assembly.unit_of_costs
    is_length = of_costs is None or of_costs.quantity == "length"
    return is_length and "durations" not in assembly.arguments and not assembly.is_by_road


def speeds_in(column: TimeColumn) -> dict[int, float]:
    """Return each row's speed in km/h."""
    speeds = {}
    for row, text in enumerate(column.texts):
        found = _SPEED.fullmatch(plain(text))
        if found is None or not (speed := float(found[1].replace(",", "."))):
            cause = "is not a speed in km/h, such as 30"
            raise UnreadableError(column, row, cause + ". Each needs one" * is_unlimited(text))
        is_in_miles = found[2] == "mph" or (not found[2] and "mph" in column.name.lower())
        speeds[row] = speed * _KM_IN_A_MILE if is_in_miles else speed
    return speeds


def speed_in_units(km_an_hour: float, of_costs: Unit, of_time: Unit) -> float:
    return km_an_hour * 1000 * float(of_time.size or 60) / (3600 * float(of_costs.size or 1000))


def table_of(durations: Legs, legs: Legs, order: Sequence[int]) -> Any:
    """Return the durations for the problem's cities, which are those at `order` among the costs."""
    names, own_names = legs.names or [], durations.names or []
    if names and own_names and names != own_names:
        positions = {name_key(name): at for at, name in enumerate(own_names)}
        for name in (names[at] for at in order):
            if name_key(name) not in positions:
                raise InputError(f"{shown(name)} has costs, but no durations.")
        order = [positions[name_key(names[at])] for at in order]
    elif durations.size != legs.size:
        raise InputError(
            f"the costs are for {legs.size} cities, but the durations for {durations.size}."
        )
    if durations.by in ("leg", "facility"):
        layers = durations.costs
        if (layers != layers[0]).any():
            raise InputError(f"a clock needs durations that do not differ by {durations.by}.")
        return table_in_order(layers[0], order)
    return table_in_order(durations.costs, order)


def _sized(unit: Unit | None) -> Unit | None:
    return unit if unit and unit.size and unit.quantity == "time" else None
