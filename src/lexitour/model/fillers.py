"""Finds a figure such as 0, -1 or 99999 that seems to stand for "no road" in a table of costs.

Zero and negative costs are costs, so it takes evidence to doubt them.
"""

import math
import re

import numpy as np

from lexitour.model.arrays import Flags, Numbers, first_index
from lexitour.model.costs import Tables
from lexitour.model.data import ProblemData
from lexitour.model.errors import counted
from lexitour.model.labels import cities_label
from lexitour.model.warning import InputWarning

_LAYERS_JUDGED = 8
_ZEROS_JUDGED = 500
_CITIES_SAMPLED = 200
_CITIES_IN_TRIANGLES = 30
_MOST_RANKS = 6
_TOO_UNLIKELY = 1e-4


def filler_doubts(problem: ProblemData, tables: Tables) -> list[InputWarning]:
    values, forbidden = tables
    lowest, highest = values.min().item(), values.max().item()
    if lowest == highest == 0 and values.shape[-1] > 2 and not forbidden.all():
        return [InputWarning("zero_legs", "Every leg costs 0. Check that the costs were saved.")]
    if highest <= 0:
        return []
    if _is_a_triangle(values[0], forbidden[0]):
        message = (
            "Every leg on one side of the table's diagonal costs 0. If each pair costs the same "
            "both ways, copy the other side there."
        )
        return [InputWarning("zero_legs", message)]
    examples = {
        lowest: _negative_filler(values, lowest) if lowest < 0 else None,
        highest: _large_filler(values, highest),
    }
    if lowest == 0:
        examples[0] = _zero_filler(tables, problem.bases)
    found = []
    for filler, leg in examples.items():
        if leg is not None:
            count = int(np.count_nonzero((values == filler) & ~forbidden))
            start, end = (cities_label(problem, [city]) for city in leg[-2:])
            found.append(
                InputWarning(
                    "no_road_filler",
                    f"{counted(count, 'leg costs', 'legs cost')} {filler:.15g}, such as the one "
                    f"from {start} to {end}. If that means that there is no road, forbid such legs "
                    f"with --no-road {filler:.15g}.",
                )
            )
    return found


def _is_a_triangle(costs: Numbers, forbidden: Flags) -> bool:
    if len(costs) < 4 or not costs.any():
        return False
    is_free = (costs == 0) & ~forbidden
    sides = (is_free, is_free.T)
    return any(all(row[:at].all() for at, row in enumerate(side)) for side in sides)


def _negative_filler(values: Numbers, lowest: float) -> tuple[int, ...] | None:
    """True gains differ from one another. A filler is the only figure below 0."""
    marked = values == lowest
    count = np.count_nonzero(marked)
    is_usual = lowest == -1 or _is_all_nines(-lowest)
    if count != np.count_nonzero(values < 0) or not (is_usual or count > 2):
        return None
    return first_index(marked)


def _large_filler(values: Numbers, highest: float) -> tuple[int, ...] | None:
    if highest < 999 or not _is_all_nines(highest):
        return None
    marked = values == highest
    return first_index(marked) if 10 * values.max(where=~marked, initial=0) < highest else None


def _is_all_nines(figure: float) -> bool:
    return re.fullmatch(r"9{2,}(\.9+)?", f"{figure:.15g}") is not None


def _zero_filler(tables: Tables, bases: tuple[int, ...]) -> tuple[int, ...] | None:
    step = -(-len(tables.values) // _LAYERS_JUDGED)
    for values, forbidden in zip(tables.values[::step], tables.forbidden[::step], strict=True):
        if np.count_nonzero(values) + np.count_nonzero(forbidden) == values.size:
            continue
        # A base that is free to reach, or to leave, is the usual way to write open routes.
        unjudged = forbidden.copy()
        for base in bases:
            unjudged[base] |= not values[base].any()
            unjudged[:, base] |= not values[:, base].any()
        sample = (slice(None, None, -(-len(values) // _CITIES_SAMPLED)),) * 2
        costs, is_judged = values[sample].astype(np.float64), ~unjudged[sample]
        figures = costs[costs > 0]
        # A large table of a handful of figures ranks its legs, and 0 is just the first rank.
        if 1 < len(np.unique(figures)) <= min(len(costs) // 20, _MOST_RANKS):
            continue
        typical = float(np.median(figures)) if len(figures) else 0
        is_doubtful = _is_like_roads(costs) or _has_unlikely_zeros(costs, is_judged)
        if is_doubtful and not _are_jobs(costs, is_judged, typical):
            leg = _free_shortcut(values, unjudged, typical)
            if leg is not None:
                return leg
    return None


def _are_jobs(costs: Numbers, is_judged: Flags, typical: float) -> bool:
    """Tell whether the cities are jobs, with a free leg where one ends at the start of another.

    Such legs are free one way only, and those from one job lead to jobs that are alike to reach.
    """
    is_one_way = (costs == 0) & is_judged & (costs.T != 0)
    alike = []
    for row in is_one_way:
        if len(ends := np.flatnonzero(row)) > 1:
            difference = np.abs(costs[:, ends[0]] - costs[:, ends[-1]]).mean()
            alike.append(difference < typical / 10)
    return 2 * sum(alike) > max(len(alike), 5)


def _free_shortcut(values: Numbers, unjudged: Flags, typical: float) -> tuple[int, ...] | None:
    """Return a free leg between places that other legs show to be apart.

    A free leg between two customers at one address shortens no other way.
    """
    zeros = np.flatnonzero((values == 0) & ~unjudged)
    # Rounding alone may save 1.
    slack = max(typical / 10, 1 if values.dtype.kind == "i" else 0)
    for cell in zeros[:: max(1, -(-len(zeros) // _ZEROS_JUDGED))].tolist():
        start, end = divmod(cell, len(values))
        onward = (values[start] - values[end])[~(unjudged[start] | unjudged[end])]
        hither = (values[:, end] - values[:, start])[~(unjudged[:, start] | unjudged[:, end])]
        if max(onward.max(initial=0), hither.max(initial=0)) > slack:
            return start, end
    return None


def _is_like_roads(costs: Numbers) -> bool:
    """Tell whether a detour hardly ever pays, by the legs that cost anything."""
    sample = (slice(None, None, -(-len(costs) // _CITIES_IN_TRIANGLES)),) * 2
    legs = np.where(costs > 0, costs, np.nan)[sample]
    excess = legs[:, None, :] - 1.1 * (legs[:, :, None] + legs[None, :, :])
    triangles = np.count_nonzero(~np.isnan(excess))
    # A few triangles may all be sound by chance. The two ways of a road also cost much the same.
    is_telling = triangles >= 300 or (triangles > 0 and not (legs > 1.5 * legs.T).any())
    return bool(is_telling and np.count_nonzero(excess > 0) <= 0.04 * triangles)


def _has_unlikely_zeros(costs: Numbers, is_judged: Flags) -> bool:
    """Tell whether 0 is too frequent, or too far below the other costs, to be just the lowest."""
    if (costs == costs.T).all():
        is_judged = np.triu(is_judged)
    legs = costs[is_judged]
    figures, counts = np.unique(legs[legs > 0], return_counts=True)
    if not len(figures):
        return False
    step = np.diff(figures, prepend=0).min()
    zeros = len(legs) - counts.sum()
    expected = max(len(legs) * step / (figures[-1] + step), counts[0] * (figures[0] == step))
    # The chance, among evenly spread costs, of none between 0 and the least of these.
    log_chance = counts.sum() * math.log(max(1 - (figures[0] - step) / figures[-1], 1e-300))
    if zeros > expected:
        # Chernoff's bound on the tail of a Poisson count.
        log_chance += zeros - expected - zeros * (math.log(zeros) - math.log(max(expected, 1e-300)))
    return bool(log_chance < math.log(_TOO_UNLIKELY))
