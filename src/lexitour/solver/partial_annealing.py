"""The search for a partial plan, which runs beside the other engines while there is no plan."""

from dataclasses import replace

from lexitour import _core
from lexitour.constraints.staying_home import fewest_stops
from lexitour.model.checker import BrokenPlanError
from lexitour.model.collector import collector_paused
from lexitour.model.plan import Plan
from lexitour.model.run import Run
from lexitour.solver.engines import Annealing
from lexitour.solver.instance import Instance
from lexitour.solver.settings import Settings
from lexitour.solver.waiver import waived


class PartialAnnealing(Annealing):
    """It anneals the waived problem, on a core of its own, and hands its plans to the run."""

    def __init__(self, run: Run, settings: Settings) -> None:
        self._run = run
        self._improvements = 0
        self._unchecked: Plan | None = None
        alone = replace(settings, engines=frozenset(["annealing"]))
        self._start(Instance(waived(run.problem), alone))

    def advance(self, work: int) -> int:
        """A complete plan is offered at once, as a run must not depend on when it reports."""
        super().advance(work)
        self._core.offer_trimmed(self._core)
        if self._core.improvements > self._improvements:
            self._improvements = self._core.improvements
            with collector_paused():
                self._unchecked = plan = self._instance.plan(self._core)
            if plan is not None and self._is_complete(plan):
                self._run.offer_if_complete(plan)
        return work

    def learn_from(self, other: _core.Engines) -> None:
        """Take the routes of the problem's own annealing, without the stops that break a rule."""
        self._core.offer_trimmed(other)

    def expect(self, now: float, left: float) -> None:
        self._core.expect(now, left)

    def offer_best(self) -> None:
        if self._unchecked is None:
            return
        try:
            with collector_paused():
                self._run.offer_partial(self._unchecked)
        except BrokenPlanError:
            if not self._instance.may_overrun:
                raise
            if (levelled := self._instance.levelled()) is not None:
                self._start(levelled)
        self._unchecked = None

    def _start(self, instance: Instance) -> None:
        super().__init__(instance.engines(self._run.seed))
        self._instance, self._improvements = instance, 0
        if self._run.partial is not None:
            instance.offer(self._core, self._run.partial.priced.plan)

    def _is_complete(self, plan: Plan) -> bool:
        problem = self._run.problem
        pairs = zip(plan.routes, problem.salesmen, strict=True)
        if any(len(stops) < fewest_stops(member) for stops, member in pairs):
            return False
        optional = sum(len(problem.optional.intersection(stops)) for stops in plan.routes)
        return sum(map(len, plan.routes)) - optional == problem.visits.due
