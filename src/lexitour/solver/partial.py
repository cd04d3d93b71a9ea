"""The end of a run that has no plan: a last search for a partial one, and the result with it."""

from contextlib import suppress
from dataclasses import replace

from lexitour.constraints.priorities import PRIORITIES
from lexitour.constraints.skip_costs import SKIP_COSTS
from lexitour.model.checker import BrokenPlanError
from lexitour.model.collector import collector_paused
from lexitour.model.data import ProblemData
from lexitour.model.figures import figure
from lexitour.model.labels import cities_label
from lexitour.model.limits import Limits
from lexitour.model.partial import all_at_home
from lexitour.model.result import LeftOut, PartialPlan, ResultData
from lexitour.model.run import Run, routes_of
from lexitour.obstacles.blocked import blocked_cities
from lexitour.solver.insertion import Insertion
from lexitour.solver.search import search
from lexitour.solver.settings import DEFAULTS, EngineName, Settings
from lexitour.solver.waiver import waivers

# Loading HiGHS would take longer than most of these searches.
_ENGINES: frozenset[EngineName] = DEFAULTS.engines - {"branch-and-price"}
_WORK_PER_CITY = 2_000_000
_MOST_WORK = 800_000_000
# The rest is for the reasons, and for naming the rule that is to blame.
_SHARE_OF_TIME_LEFT = 0.5
# To set up a core and get a first plan. A moment past the time limit is worth a partial plan.
_SECONDS_TO_START_PER_CITY = 3e-6
_SECONDS_OF_GRACE = 0.1


def improve_partial(run: Run, settings: Settings) -> None:
    """Search for a modest while, with the proofs, which end the search soon on a small problem."""
    cities = len(run.problem.cities)
    if run.partial is not None and not (run.seconds_left and run.work_left):
        return
    seconds = _SHARE_OF_TIME_LEFT * run.seconds_left
    if _SECONDS_TO_START_PER_CITY * cities > seconds + _SECONDS_OF_GRACE:
        return
    work = min(_WORK_PER_CITY * cities, _MOST_WORK, run.work_left)
    for problem in waivers(run.problem):
        limits = Limits(_SHARE_OF_TIME_LEFT * run.seconds_left, work)
        _search_waived(run, Run(problem, limits, run.seed, is_stopped=run.is_stopped), settings)


def _search_waived(run: Run, trial: Run, settings: Settings) -> None:
    if run.partial is not None:
        # One who is kept at home in the waived problem may have stops in it.
        with suppress(BrokenPlanError):
            trial.offer(run.partial.priced.plan)
    trial.report_to(lambda _: run.report())
    try:
        search(replace(settings, engines=_ENGINES), trial)
    finally:
        if trial.best is not None:
            run.offer_partial(trial.best.plan)
            run.offer_if_complete(trial.best.plan)


@collector_paused()
def result_with_partial(run: Run, interrupted: bool) -> ResultData:
    """Put in each city that still fits, and say why the others are left out."""
    problem = run.problem
    if run.partial is None:
        run.offer_partial(all_at_home(problem))
    assert run.partial is not None
    spare = 0 if interrupted else run.limits.seconds - run.seconds
    grace = run.seconds + _SECONDS_OF_GRACE
    deadline = max(grace, run.seconds + spare)

    def has_time() -> bool:
        return run.seconds < (grace if run.is_stopped() else deadline)

    reasons = blocked_cities(problem, run.partial.missing, has_time)
    insertion = Insertion(problem, run.partial.priced.plan, has_time)
    reasons |= insertion.place([city for city in run.partial.missing if city not in reasons])
    if insertion.plan != run.partial.priced.plan:
        run.offer_partial(insertion.plan)
    priced, missing = run.partial
    if not missing:
        run.offer_if_complete(priced.plan)
    if run.best is not None:
        return run.result(interrupted)
    reasons |= {city: _why_skipped(problem, city) for city in priced.skipped}
    left_out = [
        LeftOut(city, problem.cities[city], reasons[city]) for city in missing + priced.skipped
    ]
    return run.result(
        interrupted, PartialPlan(routes=routes_of(problem, priced), left_out=left_out)
    )


def _why_skipped(problem: ProblemData, city: int) -> str:
    name = cities_label(problem, [city], capital=True)
    if (classes := PRIORITIES.of(problem)) and classes[city] is not None:
        return f"{name} has priority {classes[city]}, and no room was found for it."
    cost = (SKIP_COSTS.of(problem) or ())[city] or 0
    return f"{name} is optional, and is left out at its skip cost of {figure(cost)}."
