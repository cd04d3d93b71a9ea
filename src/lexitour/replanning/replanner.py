"""One replanning: from the old plan to the remainder, and from its result to today's."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from lexitour.constraints.persons import names_of_people
from lexitour.model.checker import BrokenPlanError, PricedPlan, charges_of, price
from lexitour.model.data import ProblemData
from lexitour.model.doubts import warnings_of
from lexitour.model.errors import InputError
from lexitour.model.inspection import inspected
from lexitour.model.labels import salesman_label
from lexitour.model.names import joined
from lexitour.model.plan import Plan
from lexitour.model.result import (
    LeftOut,
    Origin,
    PartialPlan,
    Progress,
    ResultData,
    Route,
    set_origin,
    set_warnings,
    with_routes,
)
from lexitour.model.revision import Revision
from lexitour.model.stored import Start, checked_start
from lexitour.model.warning import InputWarning
from lexitour.plans.attendance import absentees, attended
from lexitour.plans.matching import Names
from lexitour.replanning.changes import changed_visits, differences_of
from lexitour.replanning.firmness import keeping_rules, penalty_for
from lexitour.replanning.matching import matched, old_plan_today
from lexitour.replanning.now import StatedNow, checked_now
from lexitour.replanning.old_plan import OldPlan
from lexitour.replanning.past import Past, pasts_of
from lexitour.replanning.reasons import reason_for_no_plan, reason_left_out
from lexitour.replanning.remainder import Remainder
from lexitour.replanning.repair import repaired
from lexitour.replanning.ties import without_idle_changes
from lexitour.replanning.whole_day import whole_routes


class Replanner:
    def __init__(
        self,
        problem: ProblemData,
        old: OldPlan,
        absent: Iterable[object],
        now: StatedNow | None,
        firmness: float,
    ) -> None:
        self._began, self._stated = time.perf_counter(), old
        self._absent = absentees(problem, absent, former=old.team)
        self._old = matched(problem, old)
        self._today = today = attended(problem, self._absent, self._old.unused_bases)
        self._now = None if now is None else checked_now(today, now)
        self._doubts = list(self._old.warnings)
        self._old_plan = plan = old_plan_today(today, self._old)
        pasts: dict[int, Past] = {}
        if self._now is not None:
            pasts, doubts = pasts_of(today, self._old, plan, self._now, self._absent)
            self._doubts += [*self._now.warnings, *doubts]
        self._keepers = {
            city: salesman
            for salesman, route in enumerate(plan.routes)
            for city in route
            if salesman not in self._absent
        }
        self._penalty = penalty_for(today, plan, firmness)
        rules = keeping_rules(today, self._keepers, self._penalty, self._absent)
        self.remainder = Remainder(today, rules, self._absent, pasts, self._now and self._now.times)
        # Only then does a proof say anything about the problem as it was given.
        self._is_plain = today is problem and now is None and not rules
        self._history: list[Progress] = []
        self._seen: tuple[float, Plan, PricedPlan] | None = None

    def start(self, given: Start | None, has_time: Callable[[], bool]) -> dict[str, Any] | None:
        """Return the plan that the search begins with: the given one, or the old one mended."""
        remainder = self.remainder
        if given is None:
            rest = repaired(remainder, remainder.rest_of(self._old_plan), has_time)
        else:
            plan = checked_start(self._today, given).plan
            try:
                rest = price(remainder.data, remainder.rest_of(plan)).plan
            except BrokenPlanError:
                raise InputError(
                    "start: it gives stops to someone who is absent, does not fit the time that is "
                    "left, or moves a visit that may not move."
                ) from None
        if rest is None:
            return None
        pairs = zip(rest.routes, rest.facilities or [()] * len(rest.routes), strict=True)
        return {"routes": [{"cities": own, "facilities": legs} for own, legs in pairs]}

    def report(self, listener: Callable[[Progress], object] | None, found: Progress) -> None:
        """Pass on the search's progress with today's costs, which lack the penalties."""
        state = Progress(
            seconds=self.seconds, cost=None, bound=found.bound if self._is_plain else None
        )
        if found.cost is not None:
            if self._seen is None or self._seen[0] != found.cost:
                rest = _plan_of(found.routes)
                self._seen = found.cost, rest, price(self._today, self.remainder.whole_day(rest))
            _, rest, priced = self._seen
            state = replace(state, cost=priced.cost)
        if not self._history or replace(self._history[-1], seconds=state.seconds) != state:
            self._history.append(replace(state))
        if listener is not None:
            if found.cost is not None:
                with_routes(state, partial(whole_routes, self.remainder, rest, priced))
            listener(state)

    def result(self, found: ResultData) -> ResultData:
        result = self._with_plan(found) if found.routes else self._without_plan(found)
        result = replace(result, seconds=self.seconds)
        routes = result.routes or (result.partial.routes if result.partial else [])
        revision = Revision(
            visits=changed_visits(self._today, self._old, routes) if routes else [],
            differences=differences_of(self._today, self._old, routes),
            old_cost=self._old_cost(),
            absent=self._absent,
            unused_bases=self._old.unused_bases,
            now=self._now and self._now.text,
            is_search_complete=found.status == "optimal",
        )
        last = Progress(seconds=result.seconds, cost=result.cost, bound=result.bound)
        set_origin(result, Origin(self._today, (*self._history, last), revision))
        set_warnings(result, [*warnings_of(self._today), *self._doubts, *self._returned(routes)])
        return result

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    def _with_plan(self, found: ResultData) -> ResultData:
        remainder = self.remainder
        old = remainder.rest_of(self._old_plan)
        rest = without_idle_changes(remainder.data, old, _plan_of(found.routes))
        priced = price(self._today, remainder.whole_day(rest))
        is_optimal = self._is_plain and found.status == "optimal"
        bound = found.bound if self._is_plain else None
        return replace(
            found,
            status="optimal" if is_optimal else "feasible",
            cost=priced.cost,
            bound=priced.cost if is_optimal else bound and min(bound, priced.cost),
            routes=whole_routes(remainder, rest, priced),
            skipped=priced.skipped,
            charges=charges_of(self._today, priced),
        )

    def _without_plan(self, found: ResultData) -> ResultData:
        is_bound = self._penalty == math.inf and bool(self._keepers)
        now = self._now.text if self._now and self.remainder.pasts else None
        return replace(
            found,
            bound=found.bound if self._is_plain else None,
            reason=reason_for_no_plan(self.remainder, found, self._absent, now, is_bound),
            partial=found.partial and self._partial(found.partial),
        )

    def _partial(self, found: PartialPlan) -> PartialPlan:
        """A past stays even where the search has given up that route."""
        today, remainder = self._today, self.remainder
        given_up = [route.salesman for route in found.routes if not route.cities]
        rest = remainder.with_past_alone(_plan_of(found.routes), given_up)
        priced, _ = inspected(today, remainder.whole_day(rest))
        stand_ins = {city for pinned in remainder.pinned.values() for city in pinned}
        left_out = [
            LeftOut(remainder.origins[own.city], own.name, reason_left_out(remainder, own))
            for own in found.left_out
            if own.city not in stand_ins
        ]
        return PartialPlan(routes=whole_routes(remainder, rest, priced), left_out=left_out)

    def _old_cost(self) -> float | None:
        """A table states none. It can be priced if it has lost no stop and no salesman."""
        if self._stated.cost is not None:
            return self._stated.cost
        if any(own.salesman is None or None in own.cities for own in self._old.routes):
            return None
        return inspected(self._today, self._old_plan)[0].cost

    def _returned(self, routes: Sequence[Route]) -> list[InputWarning]:
        earlier = Names(self._stated.excused.absent)
        back = [
            route.salesman
            for route in routes
            if route.salesman not in self._absent
            and earlier.positions_of(salesman_label(self._today, route.salesman))
            and not set(route.cities) <= set(self._old_plan.routes[route.salesman])
        ]
        if not back:
            return []
        names = joined(names_of_people(self._today, back))
        message = (
            f"The old plan was made without {names}, but this one is not. "
            "Name whoever is still away with --absent again."
        )
        return [InputWarning("no_longer_absent", message)]


def _plan_of(routes: Sequence[Route]) -> Plan:
    facilities = [route.facilities for route in routes if route.facilities is not None]
    return Plan([route.cities for route in routes], facilities or None)
