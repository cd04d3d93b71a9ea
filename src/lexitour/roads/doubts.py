"""Names the places that lie far from any road, and those that no road joins to a base."""

from collections.abc import Callable, Sequence

import numpy as np

from lexitour.model.arrays import Flags, Numbers
from lexitour.model.data import ProblemData, stop_cities
from lexitour.model.errors import InputError
from lexitour.model.labels import cities_label
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning

# A farm may lie some hundreds of metres from its road.
FARTHEST_SNAP_METRES = 1000

_OFF_THE_MAP_METRES = 10_000
_MOST_NAMED = 20
_CHECK = (
    "Check the coordinates, and that the map covers them. If the map has changed, add "
    "--refresh-roads."
)
_SWAP_COLUMNS = (
    "Latitude and longitude seem swapped: the other way round, the places are beside roads. Swap "
    "the headings, or name the columns, as in --columns lat=3,lon=2."
)

SnapsOf = Callable[[Numbers], Numbers]  # from latitudes and longitudes to metres


def far_snaps(
    problem: ProblemData, degrees: Numbers, snaps: Numbers, snaps_of: SnapsOf, router_name: str
) -> list[InputWarning]:
    """OSRM moves a place to the nearest road of its map, however far that is.

    Raises:
        InputError: If no place is on the map, as every cost would then be meaningless.
    """
    far = np.flatnonzero(snaps > FARTHEST_SNAP_METRES)
    if not len(far):
        return []
    farthest = sorted(far[np.argsort(-snaps[far], kind="stable")[:_MOST_NAMED]].tolist())
    swapped = _swapped(farthest, degrees, snaps_of)
    if snaps.min() > _OFF_THE_MAP_METRES:
        advice = _SWAP_COLUMNS if 2 * len(swapped) > len(farthest) else _CHECK
        raise InputError(
            f"none of the places is on the map: {router_name} has no road within "
            f"{_km(snaps.min())} of any. {advice}"
        )
    moved = [f"{cities_label(problem, [city])} by {_km(snaps[city])}" for city in farthest]
    moved += [f"{len(far) - len(moved)} more"] * (len(far) > len(moved))
    sentences = [f"To reach a road, {router_name} moved {joined(moved, most=None)}."]
    if swapped:
        sentences.append(
            f"Latitude and longitude seem swapped for {cities_label(problem, swapped)}: the other "
            f"way round, {'each' if swapped[1:] else 'it'} is beside a road."
        )
    if len(swapped) < len(farthest):
        sentences.append(_CHECK)
    return [InputWarning("snapped_far", " ".join(sentences))]


def _swapped(cities: list[int], degrees: Numbers, snaps_of: SnapsOf) -> list[int]:
    possible = [city for city in cities if abs(degrees[city, 1]) <= 90]
    try:
        snaps = snaps_of(degrees[possible, ::-1]).tolist() if possible else []
    except InputError:
        # The table has come, and a mere hint is not worth losing the run.
        return []
    return [city for city, own in zip(possible, snaps, strict=True) if own <= FARTHEST_SNAP_METRES]


def _km(metres: float) -> str:
    return f"{metres / 1000:,.{0 if metres > 1e4 else 1}f} km"


def cut_off_places(problem: ProblemData, has_way: Flags) -> list[InputWarning]:
    stops = stop_cities(problem)
    starts, ends = zip(*problem.ends, strict=True)
    faults = [
        *_cut_off(problem, has_way, starts, stops, "from {bases} to {stops}"),
        *_cut_off(problem, has_way.T, ends, stops, "from {stops} to {bases}"),
    ]
    if not faults:
        return []
    message = (
        f"No road leads {', nor '.join(faults)}. The cause is often a one-way street at the map's "
        "edge, a gate or an island. Move the coordinates to a through road, or leave the place out."
    )
    return [InputWarning("no_road", message)]


def _cut_off(
    problem: ProblemData, has_way: Flags, bases: Sequence[int | None], stops: list[int], way: str
) -> list[str]:
    """`has_way` leads from the bases. None among them is an open end, which needs no road."""
    known = sorted({base for base in bases if base is not None})
    if not known or not stops:
        return []
    links = has_way[np.ix_(known, stops)]
    lost = [] if None in bases else np.array(stops)[~links.any(axis=0)].tolist()
    # If most stops are lost, the fault lies at the other end.
    if 2 * len(lost) > len(stops) > 2:
        which = "any stop" if len(lost) == len(stops) else f"{len(lost)} of the {len(stops)} stops"
        return [way.format(bases=_bases_label(problem, known), stops=which)]
    faults = []
    if lost:
        named = [cities_label(problem, [city]) for city in lost]
        base = _bases_label(problem, known) if len(known) == 1 else "any base"
        faults.append(way.format(bases=base, stops=joined(named, most=_MOST_NAMED)))
    if known[1:] and (idle := np.array(known)[~links.any(axis=1)].tolist()):
        faults.append(way.format(bases=_bases_label(problem, idle), stops="any stop"))
    return faults


def _bases_label(problem: ProblemData, bases: list[int]) -> str:
    return f"the base{'s' * (len(bases) > 1)} {joined([problem.cities[own] for own in bases])}"
