"""Plans a day again, close to an old plan.

`old_plan` reads that plan, and `matching` finds it in today's problem. `past` keeps what has begun,
and `firmness` prices each move. `remainder` makes an ordinary problem of them for `solve`, and
`whole_day` and `changes` say what its plan means today.
"""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from lexitour.model.errors import InputError, check_callback
from lexitour.model.limits import checked_limits
from lexitour.model.result import Progress
from lexitour.model.stored import Start
from lexitour.plans import PlanInput
from lexitour.plans.attendance import Absent, listed_absent
from lexitour.problem import Problem, check_is_problem, data_of
from lexitour.replanning.firmness import checked_firmness
from lexitour.replanning.now import StatedNow
from lexitour.replanning.old_plan import OldPlan, read_old_plan
from lexitour.replanning.replanner import Replanner
from lexitour.result import Result, public_result
from lexitour.solve import Method, solve, stop_test

if TYPE_CHECKING:
    from threading import Event

_SHARE_TO_MEND = 0.2  # of the time limit


def replan(
    problem: Problem,
    old_plan: PlanInput | OldPlan,
    absent: Absent = (),
    now: StatedNow | None = None,
    *,
    firmness: str | float = "normal",
    method: Method = "auto",
    time_limit: float | None = 10,
    threads: int | None = None,
    seed: int = 0,
    start: Start | None = None,
    gap: float | None = None,
    work_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
    cluster: object = None,
    checkpoint: str | os.PathLike[str] | None = None,
    stop: "Event | None" = None,
) -> Result:
    """Find a good plan that is close to an old one. The other arguments are those of `solve`.

    The result has `changes`. Its `cost` is under the problem's own rules, with no penalty for the
    changes. It has a `bound`, and may be "optimal", only where nothing held the search back.

    Args:
        problem: Today's. It may have gained or lost cities and salesmen.
        old_plan: In any form that `check` takes. Its cities and salesmen are matched by name.
        absent: The salesmen or persons who get no new stops, by name or by position.
        now: A time, such as "10:30", or "Tue 10:30" if the team has days. What had begun by then
            stays as it was, and nothing else begins earlier.
        firmness: How firmly people keep their visits: "never-move", "firm", "normal", "loose" or
            "afresh". A number says how many average legs a move must save.

    Raises:
        InputError: If an argument cannot be used, a name is ambiguous, or what has begun breaks
            the problem's rules.
    """
    check_is_problem(problem)
    check_callback(progress, "progress")
    limits, is_stopped = checked_limits(time_limit, work_limit, gap), stop_test(stop)
    legs = checked_firmness(firmness)
    if method == "paper":
        raise InputError("method: the paper's method cannot replan. Use auto or heuristic.")
    old = read_old_plan(old_plan)
    replanner = Replanner(data_of(problem), old, listed_absent(absent), now, legs)
    # With a work limit, the clock must not shape the run.
    to_mend = _SHARE_TO_MEND * limits.seconds if work_limit is None else limits.seconds
    first = replanner.start(start, lambda: replanner.seconds < to_mend and not is_stopped())
    found = solve(
        replanner.remainder.problem,
        method,
        max(0, limits.seconds - replanner.seconds),
        threads,
        seed,
        start=first,
        gap=gap,
        work_limit=work_limit,
        progress=partial(replanner.report, progress),
        cluster=cluster,
        checkpoint=checkpoint,
        stop=stop,
    )
    try:
        return public_result(replanner.result(found))
    except KeyboardInterrupt:
        return public_result(replanner.result(replace(found, interrupted=True)))
