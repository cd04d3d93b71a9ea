"""The solver's private settings. `solve` runs with the defaults, and tests pass in others."""

import os
from dataclasses import dataclass, replace
from typing import Literal, get_args

from lexitour.branch_price import settings as branch_price
from lexitour.model.errors import one_of
from lexitour.model.run import SECONDS_BETWEEN_REPORTS

# The proofs whose open nodes can be shared among workers and saved in a checkpoint.
Proof = Literal["lagrangian", "branch-and-price"]
PROOFS: tuple[Proof, ...] = get_args(Proof)
# "bounds" stands for the bounds that need no search, together with the assignment proof.
EngineName = Literal["annealing", "diving", "bounds", "subsets", Proof]
ALL_ENGINES: frozenset[EngineName] = frozenset(get_args(EngineName))


@dataclass(frozen=True)
class Settings:
    """None of these can make a result false. A unit of work takes a nanosecond or two."""

    engines: frozenset[EngineName] = ALL_ENGINES
    # Without its shortcuts, the Lagrangian proof has to branch even on tiny problems.
    shortcuts: bool = True
    branch_and_price: branch_price.Settings = branch_price.DEFAULTS
    # A larger set of points gets no table of costs. The proofs need one, and reach no further.
    most_cities_in_table: int = 512

    # The run can stop, report and share its nodes only between two slices of work.
    largest_slice: int = 10_000_000
    # For the paper's method. None means as many as take a few milliseconds.
    words_in_slice: int | None = None
    seconds_between_reports: float = SECONDS_BETWEEN_REPORTS
    # A checkpoint is saved soon at first, so that a run that is killed early has gained something.
    first_pause_between_saves: float = 0.25
    longest_pause_between_saves: float = 2.0
    most_share_of_time_in_saves: float = 0.01

    # The compiled proofs get so much work before branch-and-price starts. The short head start
    # applies where branch-and-price is likely to be the faster.
    long_head_start: int = 1_000_000_000
    short_head_start: int = 60_000_000
    # The share of all work that goes to diving. None lets it depend on the gap and on its success.
    diving_share: float | None = None

    # The programme over subsets gives up if its labels take more.
    most_bytes_in_labels: int = 500_000_000

    # None means one for each usable core.
    most_threads: int | None = None
    # Most small problems are proved before further threads would be of use.
    work_before_threads: int = 20_000_000
    # Further threads anneal for so long before they join a proof.
    work_per_city_before_sharing: int = 2_000_000
    # How long a worker's task runs. A node that takes longer comes back as several smaller ones.
    lagrangian_task_seconds: float = 0.004
    branch_and_price_task_seconds: float = 0.05
    remote_task_seconds: float = 0.5

    seconds_to_connect: float = 8.0
    seconds_between_polls: float = 1.0
    # Dask takes minutes to give up on a worker that hangs. Its nodes should not wait for that.
    seconds_overdue: float = 60.0
    seconds_before_retry: float = 10.0


DEFAULTS = Settings()


def with_environment(settings: Settings) -> Settings:
    """Apply LEXITOUR_ONLY, which names a proof that is to run alone.

    This is for tests. A good plan hides a false bound, as no bound is shown above the cost.
    """
    if not (only := os.environ.get("LEXITOUR_ONLY")):
        return settings
    names: tuple[EngineName, ...] = (*PROOFS, "subsets")
    return replace(settings, engines=frozenset([one_of(only, names, "LEXITOUR_ONLY")]))
