"""What a rule gets without asking: a place in every message, and none of the shortcuts."""

import inspect
from dataclasses import fields
from itertools import accumulate, permutations

import numpy as np
import pytest

from lexitour import InputError, Problem, Salesman
from lexitour.constraints import CONSTRAINTS, fingerprint
from lexitour.model.checker import BrokenPlanError, price
from lexitour.model.constraint import Constraint, all_alike
from lexitour.model.fingerprint import Fingerprint
from lexitour.model.keys import amounts_by_city
from lexitour.model.limits import Limits
from lexitour.model.plan import Plan
from lexitour.model.run import Run
from lexitour.obstacles import obstacle
from lexitour.paper.engine import refuse_team_rules
from lexitour.problem import data_of
from lexitour.solver.instance import Instance
from lexitour.solver.search import search
from lexitour.solver.settings import DEFAULTS

DEADLINES = amounts_by_city("deadlines", signed=False)
SQUARE = [[0, 1, 2, 1], [1, 0, 1, 2], [2, 1, 0, 1], [1, 2, 1, 0]]


class Deadlines(Constraint):
    """A rule that depends on order, of which the core knows nothing."""

    name = "deadlines"
    problem_keys = (DEADLINES,)
    breach = "misses a deadline"

    def route_faults(self, problem, route):
        for city, cost in zip(route.stops, accumulate(route.legs), strict=False):
            if cost > DEADLINES.of(problem)[city]:
                yield f"City {city} is late."


def with_deadlines(problem, deadlines=None, **grants):
    data, rule = data_of(problem), type("Granting", (Deadlines,), grants)
    data.values["deadlines"] = DEADLINES.checked(deadlines or [1e30] * len(data.cities), data)
    data.constraints += (rule(data),)
    data.team_rules += (rule.name,)
    return data


def test_each_key_is_an_argument_and_an_attribute():
    for rule in CONSTRAINTS:
        for holder, keys in ((Problem, rule.problem_keys), (Salesman, rule.salesman_keys)):
            names = {key.name for key in keys}
            assert names <= inspect.signature(holder).parameters.keys()
            assert names <= {field.name for field in fields(holder)}
        assert all(getattr(Salesman, key.name) == key.default for key in rule.salesman_keys)


def test_the_checker_asks_a_new_rule():
    problem = with_deadlines(Problem(SQUARE), [0, 1, 2, 3])
    assert price(problem, Plan([[1, 2, 3]])).cost == 4
    with pytest.raises(BrokenPlanError, match=r"^City 1 is late\.$"):
        price(problem, Plan([[3, 2, 1]]))


def test_messages_name_a_new_rule():
    problem = with_deadlines(Problem(SQUARE))
    with pytest.raises(InputError, match="does not cover the team rule 'deadlines'"):
        refuse_team_rules(problem)
    run = Run(problem, Limits())
    assert "loosen deadlines or the stop counts" in run.result().reason
    run.conclude()
    assert run.result().reason.endswith("with these stop counts misses a deadline.")


def test_a_city_that_a_new_rule_closes_to_all_is_named():
    def close_city_2(self, problem, access):
        access.able[:, 2] = False

    problem = with_deadlines(Problem(SQUARE), limits_access=True, narrow_access=close_city_2)
    assert obstacle(problem) == "City 2 must be visited, but no salesman can stop there."


def test_a_new_rule_is_in_the_fingerprint_only_when_in_use():
    def digest(problem):
        terms = Fingerprint()
        for rule in (*CONSTRAINTS, Deadlines):
            rule.add_to_fingerprint(problem, terms)
        return terms.digest(problem)

    plain = data_of(Problem(SQUARE))
    assert digest(plain) == fingerprint(plain)
    early, late = (with_deadlines(Problem(SQUARE), [0, 1, 2, last]) for last in (3, 4))
    assert len({digest(plain), digest(early), digest(late)}) == 3


def test_spare_salesmen_are_dropped_only_if_granted():
    def seen_by_the_core(**grants):
        problem = with_deadlines(Problem(SQUARE, salesmen=9, stops=[(0, 3)]), **grants)
        engines = Instance(problem).engines(0, price(problem, Plan([[1, 2, 3], *[[]] * 8])))
        return len(engines.plan[0])

    assert seen_by_the_core() == 9
    assert seen_by_the_core(salesman_traits=lambda _, problem: all_alike(problem)) == 4


@pytest.mark.parametrize(
    ("grant", "is_taken"),
    [
        ("ignores_rounding", lambda instance: not instance.may_overrun),
        ("allows_finer_scale", lambda instance: instance.finer(4.0) is not None),
        ("allows_levelled_scale", lambda instance: instance.levelled() is not None),
        ("allows_second_stage", lambda instance: instance.allows_second_stage),
    ],
)
def test_a_shortcut_is_taken_only_if_granted(grant, is_taken):
    costs = np.array(SQUARE) + np.random.default_rng(0).random((4, 4)) / 1000
    costs[0, 2] = 1e25

    def instance(**grants):
        return Instance(with_deadlines(Problem(costs), cost_limits=[5], **grants))

    assert not is_taken(instance())
    assert is_taken(instance(**{grant: True}))


def test_a_rule_unknown_to_the_core_gives_no_false_claim():
    statuses = set()
    for seed in range(40):
        random = np.random.default_rng(seed)
        costs, deadlines = random.integers(1, 20, (6, 6)), random.integers(20, 60, 6).tolist()
        valid = []
        for order in permutations(range(1, 6)):
            so_far = np.cumsum(costs[(0, *order), (*order, 0)])
            if all(cost <= deadlines[city] for city, cost in zip(order, so_far, strict=False)):
                valid.append(so_far[-1])
        run = Run(with_deadlines(Problem(costs), deadlines), Limits(work=1e7))
        search(DEFAULTS, run)
        result = run.result()
        statuses.add(result.status)
        assert result.status != "infeasible"
        assert result.bound <= min(valid, default=np.inf)
        assert result.cost is None or result.cost in valid
    assert {"optimal", "unknown"} <= statuses
