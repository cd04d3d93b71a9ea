"""The search behind the methods `auto`, `exact` and `heuristic`.

Under `longest` many plans share the best cost. A second, short search then breaks the tie: it seeks
the least total among the plans with no route dearer than the best plan's longest.
"""

from lexitour.model.plan import Plan
from lexitour.model.run import Run
from lexitour.solver.class_bound import raise_class_bound
from lexitour.solver.driver import Coordinate, Driver
from lexitour.solver.instance import Instance
from lexitour.solver.scheduler import HeuristicScheduler, ProofScheduler, Scheduler
from lexitour.solver.settings import Settings

# Breaking ties, or a bound with priorities, gets this share of the first search's work or time.
_TIE_BREAKING_SHARE = 0.05
_MOST_EXTRA_TIE_BREAKING_WORK = 200_000_000


def search(settings: Settings, run: Run, coordinate: Coordinate | None = None) -> None:
    """Prove a plan, with the annealing alongside to have a good one at any time."""
    scheduler = ProofScheduler(run, settings)
    try:
        _search(settings, run, scheduler, coordinate)
    finally:
        scheduler.end_branch_and_price()


def search_without_proof(
    settings: Settings, run: Run, coordinate: Coordinate | None = None
) -> None:
    """Anneal until the time is up, or until the plan meets a bound that needs no search."""
    _search(settings, run, HeuristicScheduler(run, settings), coordinate)


def _search(
    settings: Settings, run: Run, scheduler: Scheduler, coordinate: Coordinate | None
) -> None:
    problem = run.problem
    if not problem.visits.possible:
        at_home = [()] * len(problem.salesmen)
        run.offer(Plan(at_home, at_home))
        run.conclude()
        return
    has_ties = problem.objective == "longest" and len(problem.salesmen) > 1
    instance = Instance(problem, settings)
    if run.search_state is not None:
        instance = instance.after(run.search_state.steps)
    has_ties = has_ties and instance.allows_second_stage and not run.limits.any_plan
    first = Driver(run, instance, scheduler, coordinate=coordinate)
    has_classes = instance.weighs_classes and "bounds" in settings.engines
    work = first.drive(share_kept=_TIE_BREAKING_SHARE * (has_ties + has_classes))
    if (
        has_classes
        and run.best
        and run.best.skipped
        and not run.is_good_enough
        and run.seconds_left
    ):
        raise_class_bound(run, settings)
    if has_ties and run.best is not None and run.seconds_left and run.work_left:
        # A first search that met a bound at once has left most routes far from their best order.
        extra = min(_MOST_EXTRA_TIE_BREAKING_WORK, 2_000_000 + 1000 * len(problem.cities) ** 2)
        second = Driver(run, first.instance, scheduler, route_cap=first.core.longest)
        second.drive(most_work=extra + scheduler.work_for_ties + _TIE_BREAKING_SHARE * work)
