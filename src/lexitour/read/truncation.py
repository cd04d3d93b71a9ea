"""Distances cut down to a few decimals, as the published costs of Solomon's cases have them."""

from typing import Any

import numpy as np

from lexitour.model.costs import PointCosts, checked_points
from lexitour.model.errors import InputError, whole_number
from lexitour.read.limits import check_cells

_MOST_DECIMALS = 6
# A distance of 0.3 may be computed as a little less.
_SLACK = 1e-9


def truncated(arguments: dict[str, Any], decimals: object, metric: str | None) -> dict[str, Any]:
    """Return the arguments with a table of costs. The points then serve drawing alone."""
    places = whole_number(decimals, "truncate", least=0)
    if places > _MOST_DECIMALS:
        raise InputError(f"truncate: give at most {_MOST_DECIMALS} decimals, not {places}.")
    if "costs" in arguments or "points" not in arguments:
        raise InputError("--truncate needs coordinates, but here the costs are given as a table.")
    metric = metric or arguments.get("metric") or "euclidean"
    if metric not in ("euclidean", "rounded", "haversine"):
        raise InputError(f"--truncate cannot apply, as the metric {metric} has its own rounding.")
    metric = "euclidean" if metric == "rounded" else metric
    points = checked_points(arguments["points"], metric)
    check_cells(len(points) ** 2, "the table that --truncate needs")
    distances = PointCosts(points, metric).tables().values[0]
    scale = 10**places
    return arguments | {"costs": np.floor(distances * scale + _SLACK) / scale, "metric": metric}
