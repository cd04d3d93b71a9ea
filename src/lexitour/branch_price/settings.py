"""The choices within branch-and-price. They affect its speed alone, never what it proves."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    """Runs use the defaults. Tests change them to reach each method on a small problem."""

    # Whether the LP on legs is solved first. Where it suffices, routes are then never priced.
    starts_on_legs: bool = True
    # From so many stops a route, cuts on legs alone do better than columns.
    long_route: int = 20
    # Otherwise routes are priced in layers only for costs by leg, and else in buckets.
    always_layers: bool = False
    separates_cuts: bool = True
    # From so much work in one exact pricing, heuristic pricing is tried first, and strong branching
    # gets a second phase.
    work_for_heuristic_pricing: int = 6_000_000
    work_for_two_phases: int = 30_000_000
    # Route enumeration gives up past so many partial paths.
    most_paths: int = 3_000_000
    # Under `longest`, a proof that has taken so much work also raises the bound by bisection.
    work_before_bisection: int = 1_000_000_000
    # Once the open nodes take so much memory, the search goes depth-first.
    most_bytes_in_nodes: int = 1_500_000_000
    # HiGHS pauses after so many simplex iterations, so that the clock can be read.
    iterations_at_once: int = 400


DEFAULTS = Settings()
