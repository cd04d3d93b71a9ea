"""The legs and places that an option takes out of a problem, whatever its format."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lexitour.model.arrays import Flags, Numbers, numeric_array
from lexitour.model.errors import InputError, counted, shown
from lexitour.model.figures import checked_figure
from lexitour.model.names import city_names
from lexitour.model.source import Extra
from lexitour.model.warning import InputWarning
from lexitour.read.names import listed
from lexitour.read.parts import Assembly

_NOT_BY_CITY = ("costs", "durations", "salesmen", "facility_limits")
# On a plane 0, 0 is an ordinary point, unless it is so many times further off than the others span.
_FAR = 3


def forbid_legs(assembly: Assembly, no_road: object) -> None:
    cost = checked_figure(no_road, "no_road")
    if "costs" not in assembly.arguments:
        raise InputError("--no-road needs a table of costs, but here they come from coordinates.")
    values, forbidden = numeric_array(assembly.arguments["costs"], "costs")
    if values.ndim < 2 or values.shape[-1] != values.shape[-2]:
        return
    sites = assembly.order or range(values.shape[-1])
    marked = (values == cost) & ~forbidden & np.not_equal.outer(sites, sites)
    assembly.arguments["costs"] = np.ma.masked_array(values, forbidden | marked)
    if "durations" in assembly.arguments:
        times, unknown = numeric_array(assembly.arguments["durations"], "durations")
        if times.shape == marked.shape:
            assembly.arguments["durations"] = np.ma.masked_array(times, unknown | marked)
    legs = counted(int(marked.sum()), "leg that costs", "legs that cost")
    assembly.notes.append(f"{legs} {cost:g} forbidden")


def skip_unlocated(assembly: Assembly, depot: int | str | None) -> None:
    """Leave out the places that have no coordinates, or the 0, 0 of a failed look-up."""
    arguments = assembly.arguments
    if arguments.get("points") is None:
        return
    points, missing = numeric_array(arguments["points"], "points")
    if points.ndim != 2:
        return
    is_blank = np.asarray((missing | np.isnan(points)).any(axis=1))
    is_lost = is_blank | _at_false_origin(points, is_blank, arguments.get("metric"))
    if not is_lost.any():
        return
    if is_lost.all():
        raise InputError("no place has coordinates.")
    names = city_names(arguments.get("cities"), len(points))
    lost = [shown(names[at]) for at in np.flatnonzero(is_lost).tolist()]
    assembly.notes.append(
        f"{counted(len(lost), 'place')} without coordinates left out: {listed(lost)}"
    )
    kept = np.flatnonzero(~is_lost).tolist()
    if depot in names and depot not in {names[at] for at in kept}:
        raise InputError(f"{shown(depot)} is a base, so it needs coordinates.")
    if depot is not None:
        arguments.pop("depot", None)
    elif is_lost[0] and "depot" not in arguments:
        message = (
            f"The first place, {lost[0]}, has no coordinates, so {shown(names[kept[0]])} takes "
            "its place as the depot. Name the right one with --depot."
        )
        assembly.warnings.append(InputWarning("depot_left_out", message))
    # Places without names keep their numbers.
    arguments.setdefault("cities", list(range(len(names))))
    _keep_only(assembly, kept, names)


def _at_false_origin(points: Numbers, is_blank: Flags, metric: str | None) -> Flags:
    at_origin: Flags = (points == 0).all(axis=1) & ~is_blank
    others = points[~at_origin & ~is_blank].astype(np.float64)
    if metric == "haversine" or not len(others):
        return at_origin
    is_far = np.abs(others).max(axis=1).min() > _FAR * np.ptp(others, axis=0).max() > 0
    return at_origin & bool(is_far)


def _keep_only(assembly: Assembly, kept: list[int], names: tuple[str, ...]) -> None:
    arguments, positions = assembly.arguments, {old: new for new, old in enumerate(kept)}

    def moved(base: Any) -> Any:
        if not isinstance(base, int) or not 0 <= base < len(names):
            return base
        if base not in positions:
            raise InputError(f"{shown(names[base])} is a base, so it needs coordinates.")
        return positions[base]

    for key, value in arguments.items():
        is_list = isinstance(value, list | np.ndarray) and len(value) == len(names)
        if is_list and key not in _NOT_BY_CITY:
            arguments[key] = [value[at] for at in kept] if isinstance(value, list) else value[kept]
    for key in sorted(arguments.keys() & {"costs", "durations"}):
        table = np.ma.masked_array(*numeric_array(arguments[key], key))
        if table.shape[-2:] != (len(names), len(names)):
            raise InputError(f"points and {key} are not for the same number of cities.")
        arguments[key] = table[..., kept, :][..., kept]
    if "depot" in arguments:
        arguments["depot"] = moved(arguments["depot"])
    if isinstance(team := arguments.get("salesmen"), list):
        arguments["salesmen"] = [
            {**member, **{key: moved(member[key]) for key in member.keys() & {"start", "end"}}}
            if isinstance(member, Mapping)
            else member
            for member in team
        ]
    assembly.extras = tuple(
        Extra(heading, [cells[at] for at in kept]) for heading, cells in assembly.extras
    )
    marks = assembly.depot_marks.items()
    assembly.depot_marks = {positions[at]: reason for at, reason in marks if at in positions}
    if assembly.places is not None:
        assembly.places.size = len(kept)
        assembly.places.raw = [column.at(kept) for column in assembly.places.raw]
    assembly.ids = assembly.ids and [assembly.ids[at] for at in kept]
