"""Under the core's self-checks, each new cut is tried on the best plan so far."""

from collections.abc import Sequence

import numpy as np

from lexitour.branch_price.model import Model
from lexitour.branch_price.rows import Row, second_visits


def check_cuts(model: Model, cuts: Sequence[Row]) -> None:
    """Raise AssertionError for a cut that this plan breaks, as the core has found it valid."""
    if (plan := model.engines.plan) is None:
        return
    routes, _ = plan
    skipped = sorted(set(range(1, model.cities)).difference(*routes))
    used = [route for route in (*routes, skipped) if route]
    paths = np.array([[0, *route, *[0] * (model.cities - len(route))] for route in used])
    # One walk takes all routes in turn. No cut tells facilities apart.
    walk = np.array([0, *(city for route in used for city in (*route, 0))])
    for cut in cuts:
        if cut.coefficients is not None:
            value = cut.coefficients.reshape(model.shape)[0, walk[:-1], walk[1:]].sum()
        else:
            assert cut.subset_row is not None
            value = -second_visits([cut.subset_row], paths, model.cities).sum()
        if value < cut.rhs:
            raise AssertionError(f"the cut {cut.name!r} removes the valid plan {routes}")
