"""What the readers of all road services share.

Each gives times and lengths. The lengths are those of the fastest way, so time is the default.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError, as_list, counted, one_of, shown
from lexitour.read.blanks import settle_blanks
from lexitour.read.hints import Hints
from lexitour.read.parts import Legs
from lexitour.read.units import UNITS

SAME_PLACES = "Ask for a table from every place to every place."
_LONGEST_MESSAGE = 400


def failure(service: str, code: object, message: object) -> InputError:
    detail = f": {str(message)[:_LONGEST_MESSAGE]!r}" if message else ""
    return InputError(
        f"this is {service}'s report of a failure{f', {shown(code)}' if code else ''}{detail}. "
        "Mend the request, and save the new reply."
    )


def chosen_cost(offered: Sequence[str], hints: Hints) -> str:
    if not offered:
        raise InputError("the reply has neither durations nor distances.")
    if (wanted := hints.columns.get("cost")) is None:
        return offered[0]
    hints.found.add(wanted)
    return one_of(wanted.lower().removesuffix("s"), offered, "columns, cost")


def road_legs(
    service: str,
    costs: Numbers,
    names: list[str] | None,
    kind: str,
    offered: Sequence[str],
    hints: Hints,
    length_unit: str | None = "m",
) -> Legs:
    def name_leg(index: tuple[int, ...]) -> str:
        start, end = (shown(names[at]) if names else f"place {at}" for at in index)
        return f"the leg from {start} to {end}, for which {service} failed or gave nothing,"

    unit = length_unit if kind == "distance" else "s"
    others = " or ".join(f"--columns cost={other}" for other in offered if other != kind)
    notes = [
        f"{service}'s table for {counted(len(costs), 'place')}",
        f"{kind} in {UNITS[unit].name if unit else 'a unit that the reply does not name'}"
        + (f" (or use {others})" if others else ""),
        *settle_blanks(costs, hints.blanks, name_leg),
    ]
    legs = Legs(costs=costs, names=names, names_are_loose=True, unit=unit, notes=notes)
    if kind == "distance" and "duration" in offered:
        legs.key_of_durations = "duration"
    return legs


def objects(given: object, place: str) -> list[Mapping[str, Any]]:
    entries = as_list(given, place)
    for at, entry in enumerate(entries):
        if not isinstance(entry, dict):
            raise InputError(f"{place}[{at}]: expected an object, not {shown(entry)}.")
    return entries


def member(given: object, *path: str) -> Any:
    """Return what lies under a path of keys, or None."""
    for key in path:
        given = given.get(key) if isinstance(given, dict) else None
    return given


def matching_columns(starts: list[str], ends: list[str]) -> list[int]:
    """Return the column of each row's place."""
    if sorted(starts) != sorted(ends):
        raise InputError(f"origins and destinations differ. {SAME_PLACES}")
    columns: dict[str, list[int]] = {}
    for at, end in reversed(list(enumerate(ends))):
        columns.setdefault(end, []).append(at)
    return [columns[start].pop() for start in starts]
