"""Settings that make branch-and-price do all the work, by each of its methods."""

from dataclasses import replace

from lexitour.branch_price.settings import Settings
from lexitour.solver.settings import ALL_ENGINES, DEFAULTS

WITHOUT_LP = replace(DEFAULTS, engines=ALL_ENGINES - {"branch-and-price", "subsets"})

_ROUTES = Settings(starts_on_legs=False, work_before_bisection=0)
PATHS = {
    "whole": Settings(),
    "with annealing": Settings(work_before_bisection=0),
    "routes": _ROUTES,
    "routes in layers": replace(_ROUTES, always_layers=True),
    "routes, never listed": replace(_ROUTES, most_paths=0),
    "routes without cuts": replace(_ROUTES, separates_cuts=False),
    "branching, depth first": replace(
        _ROUTES, most_paths=0, separates_cuts=False, most_bytes_in_nodes=-1
    ),
    "as if pricing were slow": replace(
        _ROUTES,
        most_paths=0,
        separates_cuts=False,
        work_for_heuristic_pricing=0,
        work_for_two_phases=0,
    ),
    "legs wherever they can": Settings(long_route=0),
}


def lp_alone(path="whole", **changes):
    engines = (
        {"branch-and-price", "annealing"} if path == "with annealing" else {"branch-and-price"}
    )
    own = replace(PATHS[path], **changes)
    return replace(DEFAULTS, engines=frozenset(engines), branch_and_price=own)
