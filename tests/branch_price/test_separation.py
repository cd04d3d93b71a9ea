"""Separations on mid-sized problems add no cut that a valid plan breaks.

Each cut meets a pool of valid plans, and then an adversary: the other engines look for the plan
with the least left-hand side, and mostly prove it least. LEXITOUR_FUZZ=N makes about N separations.
"""

import os
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from lexitour import Problem, solve
from lexitour.branch_price import node_solver
from lexitour.branch_price.model import Model, folded
from lexitour.branch_price.search import Search
from lexitour.branch_price.separation import LegCutSeparator
from lexitour.branch_price.settings import Settings
from tests.helpers.lp_models import (
    by_stop,
    engines_for,
    finished,
    legs_of,
    problem_with_stops,
    times_counted,
    with_skipped,
)

SEPARATIONS_A_PROBLEM = 40
PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "300")) // SEPARATIONS_A_PROBLEM
MOST_BLOSSOMS_FOR_THE_ADVERSARY = 30
# Separation changes its mind at these flows, and at this violation.
THRESHOLDS = (0.01, 0.02, 0.49, 0.5, 0.51, 0.98, 0.99)
LEAST_VIOLATION = 0.02


class Trial:
    """One problem, with its pool of plans. `counts` says what was tried, by family."""

    def __init__(self, seed):
        self.random, self.counts, self._seen = np.random.default_rng(seed), Counter(), set()
        while True:
            number = int(self.random.integers(2**31))
            self.stated = problem_with_stops(number, int(self.random.integers(14, 26)))
            self.stated["objective"] = "longest" if number % 10 == 0 else "total"
            self.engines = engines_for(self.stated)
            self.engines.anneal(3_000_000)
            if self.engines.plan:
                break
        self.model = Model(self.engines, self.engines.flat_instance, Fraction(0), Settings())
        self.cities = self.model.cities
        self.plans = [with_skipped(self.engines.plan[0], self.cities)]
        self._legs = [legs_of(self.plans[0], self.cities).ravel()]

    def run(self, monkeypatch):
        separator, violated = LegCutSeparator(self.model), []
        solutions = self._solutions_of_the_lp(monkeypatch)
        for at in range(SEPARATIONS_A_PROBLEM):
            if at < len(solutions):
                origin, (flows, cuts) = "LP", solutions[at]
            else:
                draw = self.random.random()
                if violated and draw < 0.5:
                    flows = self._at_threshold(violated)
                else:
                    flows = self._mixture() if draw < 0.75 else self._comb()
                origin, cuts = "made", separator.separate(flows)
            self.counts[f"separations, {origin}"] += 1
            for cut in cuts:
                assert cut.coefficients @ flows.ravel() < cut.rhs - 0.99 * LEAST_VIOLATION
                self._check_on_legs(cut)
                violated.append((flows, cut))
        for _ in range(3):
            self._subset_rows += self._separate_mixed_routes()
        for cut in self._subset_rows:
            self._check_subset_row(cut)
        return self.counts

    def _solutions_of_the_lp(self, monkeypatch):
        solutions, self._subset_rows = [], []

        def noting_legs(separator, flows, real=LegCutSeparator.separate):
            solutions.append((flows, real(separator, flows)))
            return solutions[-1][1]

        def noting_routes(*arguments, real=node_solver.separate_subset_rows):
            self._subset_rows += (cuts := (yield from real(*arguments)))
            self.counts["separations of subset rows, LP"] += 1
            return cuts

        with monkeypatch.context() as patch:
            patch.setattr(LegCutSeparator, "separate", noting_legs)
            patch.setattr(node_solver, "separate_subset_rows", noting_routes)
            # No cut depends on the costs, so shuffled costs give more solutions of one problem.
            for run in range(4):
                order = self.random.permutation(len(self.stated["costs"][0]))
                costs = np.array(self.stated["costs"])[..., order[:, None], order]
                engines = engines_for(self.stated | {"costs": costs.tolist()})
                settings = Settings(starts_on_legs=run > 0 and self.stated["by"] != "leg")
                Search(engines, engines.flat_instance, Fraction(0), 1, settings).advance(30_000_000)
        return solutions[:SEPARATIONS_A_PROBLEM]

    def _flows_of(self, legs):
        flows = np.zeros(self.model.shape)
        facilities = self.random.integers(self.model.facilities, size=legs.shape)
        np.put_along_axis(flows, facilities[None], legs, axis=0)
        return folded(flows) if self.model.reversible else flows

    def _some_plan(self):
        return self._legs[self.random.integers(len(self._legs))].reshape(self.cities, -1)

    def _mixture(self):
        """Mix copies of a plan in which some stops have swapped their successors."""
        plan, share = self._some_plan(), self.random.choice(THRESHOLDS)
        weights = (
            [share, 1 - share] if self.random.random() < 0.5 else [share / 2, 0.5 - share / 2, 0.5]
        )
        mixture = 0
        for weight in weights:
            legs, stops = plan.copy(), 1 + self.random.permutation(self.cities - 1)[:4]
            legs[stops] = legs[self.random.permutation(stops)]
            np.fill_diagonal(legs, 0)
            mixture += (weight + self._noise()) * self._flows_of(legs)
        return mixture

    def _comb(self):
        """Join two odd cycles of about half a leg by paths of about whole ones."""
        teeth, cities = self.random.choice((3, 5)), self.random.permutation(self.cities)
        paths = np.array_split(cities, teeth)
        legs = np.zeros((self.cities, self.cities))
        for path, before in zip(paths, paths[-1:] + paths[:-1], strict=True):
            legs[path[:-1], path[1:]] = 1
            legs[path[0], path[1]] = self.random.choice((1, 1, 0.99, 0.98, 0.51)) + self._noise()
            for end in (0, -1):
                legs[before[end], path[end]] = self.random.choice((0.5, 0.5, 0.49, 0.51, 0.99))
        return self._flows_of(legs)

    def _at_threshold(self, violated):
        """Move a point towards a plan, until one of its cuts is only just violated."""
        flows, cut = violated[self.random.integers(len(violated))]
        plan = self._flows_of(self._some_plan())
        here, there = (cut.rhs - cut.coefficients @ own.ravel() for own in (flows, plan))
        share = np.clip((LEAST_VIOLATION + self._noise() - there) / (here - there), 0, 1)
        return share * flows + (1 - share) * plan

    def _noise(self):
        return self.random.choice((0, 1e-15, 1e-9, 3e-7, 1e-6)) * self.random.choice((-1, 1))

    def _separate_mixed_routes(self):
        chosen = self.random.integers(len(self.plans), size=self.random.integers(2, 4))
        routes = [route for at in chosen for route in self.plans[at]]
        paths = np.array([[0, *route, *[0] * (self.cities - len(route))] for route in routes])
        # A mixture of whole plans violates no such cut, so the values are drawn freely.
        values = self.random.choice((0.05, 0.35, 0.5, 0.525), len(routes)) + self._noise()
        remember_all = self.random.random() < 0.3
        self.counts["separations of subset rows, made"] += 1
        return finished(
            node_solver.separate_subset_rows(paths, values, self.cities, 30, [], remember_all)
        )

    def _check_subset_row(self, cut):
        self.counts["subset row"] += 1
        for plan in self.plans[-20:]:
            assert (
                -sum(times_counted(route, cut.subset_row, self.cities) for route in plan) >= cut.rhs
            )
        # Only a plan with four visits to the members could count twice.
        assert (len(set(cut.subset_row.members) - {0}), cut.rhs) == (3, -1)

    def _check_on_legs(self, cut):
        family = cut.name[0] if isinstance(cut.name[0], str) else cut.name[0][0]
        self.counts[family] += 1
        costs = cut.coefficients.reshape(self.model.shape).min(axis=0).astype(np.int64)
        assert (np.array(self._legs) @ costs.ravel()).min() >= cut.rhs
        if family == "blossom":
            self._check_parity(costs, cut.rhs)
            if self.counts["blossom, distinct"] >= MOST_BLOSSOMS_FOR_THE_ADVERSARY:
                return
        if (key := (costs.tobytes(), cut.rhs)) in self._seen:
            return
        self._seen.add(key)
        result = solve(self._adversary(costs), "exact", None, 1, work_limit=0.001)
        self.counts[f"{family}, distinct"] += 1
        self.counts[f"{family}, proved"] += result.bound is not None and result.bound >= cut.rhs
        if result.routes:
            assert result.cost >= cut.rhs
            self.counts[f"{family}, tight"] += result.cost == cut.rhs
            self.plans.append([tuple(route.cities) for route in result.routes if route.cities])
            self._legs.append(legs_of(self.plans[-1], self.cities).ravel())

    def _check_parity(self, costs, rhs):
        """To break it, a plan must use each tooth and no other leg across the border."""
        inside = costs[0] != 0
        assert (np.abs(costs) == (inside[:, None] != inside)).all()
        assert (costs == costs.T).all()
        teeth = np.triu(costs < 0)
        assert (teeth.sum() % 2, rhs) == (1, 1 - teeth.sum())
        assert not teeth[0].any() or all(own.least > 1 for own in self.model.subtypes)

    def _adversary(self, costs):
        """Keep the rules on sets of stops. One more salesman takes the skipped cities."""
        team = [
            {key: own[key] for key in ("stops", "capacity") if key in own}
            for own in self.stated["salesmen"]
        ]
        may_skip = [cost is not None for cost in by_stop(self.stated, "skip_costs")]
        rules = {}
        if "demands" in self.stated:
            rules["demands"] = [demand or 0 for demand in by_stop(self.stated, "demands")]
        if any(may_skip) or "allowed" in self.stated:
            rules["allowed"] = [
                [*(range(len(team)) if holders is None else holders), *[len(team)] * skips]
                for holders, skips in zip(by_stop(self.stated, "allowed"), may_skip, strict=True)
            ]
        team += [{"stops": [0, sum(may_skip)]}] * any(may_skip)
        return Problem(costs, salesmen=team, **rules)


@pytest.mark.parametrize("seed", range(PROBLEMS))
def test_no_separation_removes_a_valid_plan(seed, monkeypatch):
    counts = Trial(seed).run(monkeypatch)
    assert counts["enough routes"] + counts["short set"] + counts["blossom"] > 0
