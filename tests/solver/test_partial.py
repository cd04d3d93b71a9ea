"""A run without a plan gives the best valid routes that it found, and says what they lack."""

import json
import os
import re
from functools import partial

import numpy as np
import pytest

import lexitour
from lexitour import Problem, solve
from lexitour.model.checker import BrokenPlanError
from lexitour.model.limits import Limits
from lexitour.model.partial import price_partial
from lexitour.model.plan import Plan
from lexitour.model.run import Run
from lexitour.problem import data_of
from lexitour.solver.insertion import Insertion
from lexitour.solver.instance import Instance
from lexitour.solver.partial import result_with_partial
from lexitour.solver.partial_annealing import PartialAnnealing
from lexitour.solver.settings import DEFAULTS
from lexitour.solver.waiver import waived
from tests.helpers.partial_plans import PartialOracle
from tests.helpers.random_clocks import random_clock_problem
from tests.helpers.random_problems import random_problem
from tests.helpers.random_rules import random_ruled_problem

SEEDS = int(os.environ.get("LEXITOUR_FUZZ", "100"))
# How a reason begins if it speaks only of the routes of the partial plan.
OF_THESE_ROUTES = ("Every place for", "No room was found", "The search found no room")

TOWNS = {
    "cities": ["Depot", "Ash", "Bay", "Cliff", "Ely"],
    "points": [[0, 0], [10, 0], [20, 0], [0, 10], [0, 80]],
    "metric": "rounded",
}


def reasons(result):
    return {own.name: own.reason for own in result.partial.left_out}


def stops_of(result):
    return [sorted(route.names) for route in result.partial.routes]


def crowded(cities=60, seed=0):
    """Too much to drive, which only a long search could prove."""
    points = np.random.default_rng(seed).integers(0, 100, (cities, 2))
    points[0] = 50
    return {"points": points.tolist(), "metric": "rounded", "salesmen": [{"max_cost": 170}] * 4}


@pytest.mark.parametrize(
    "draw",
    [
        partial(random_problem, most_cities=6),
        partial(random_ruled_problem, most_cities=6),
        random_clock_problem,
    ],
    ids=["paper", "rules", "clock"],
)
def test_tiny_problems_against_brute_force(draw):
    tried = worse = 0
    for seed in range(SEEDS):
        stated = draw(seed)
        result = solve(Problem(**stated), threads=1, work_limit=0.05)
        if result.routes:
            assert result.partial is None
            continue
        oracle = PartialOracle(stated)
        missing = oracle.assert_valid(result.partial)
        # Of those whose limit is below 0, the search sends out all or none.
        if sum((own.get("max_cost") or 0) < 0 for own in stated["salesmen"]) < 2:
            tried, worse = tried + 1, worse + (len(missing) > oracle.fewest_missing())
        for city, _, reason in result.partial.left_out[: len(missing)]:
            if not reason.startswith(OF_THESE_ROUTES):
                assert not oracle.is_on_some_route(city), f"seed {seed}: {reason}"
            elif stated.get("by") != "facility":
                assert not oracle.fits_in(result.partial, city), f"seed {seed}: {reason}"
    assert tried > SEEDS // 20
    assert worse <= tried // 100


def test_a_city_that_closes_too_early():
    windows = [None, None, None, None, ["08:00", "09:00"]]
    team = [{"shift": ["08:00", "17:00"]}]
    result = solve(Problem(**TOWNS, windows=windows, time_unit="minutes", salesmen=team))
    assert (result.status, result.routes, result.cost) == ("infeasible", [], None)
    assert reasons(result) == {"Ely": "Ely closes at 09:00; the earliest arrival is 09:20."}
    (route,) = result.partial.routes
    assert (route.cost, route.schedule.leave, route.schedule.back) == (52, 480, 532)
    stated = result.to_dict()["partial"]
    assert stated["left_out"] == [{"city": 4, "reason": reasons(result)["Ely"]}]
    assert stated["routes"][0]["schedule"]["back"] == 532


def test_each_blocked_city_has_a_reason_of_its_own():
    problem = Problem(
        **TOWNS,
        demands=[0, 9, 1, 1, 1],
        allowed=[None, None, [], None, None],
        salesmen=[{"capacity": 5, "max_cost": 100}],
    )
    assert reasons(solve(problem)) == {
        "Ash": "Ash has a demand of 9; the highest capacity is 5.",
        "Bay": "Bay must be visited, but no salesman is allowed there.",
        "Ely": "Ely is 160 there and back; the highest max_cost is 100.",
    }


def test_a_city_that_the_others_crowd_out():
    team = [{"name": "Ann", "capacity": 2}, {"name": "Bob", "stops": 1}]
    result = solve(Problem(**TOWNS, demands=[0, 1, 1, 1, 1], salesmen=team))
    assert stops_of(result) == [["Ash", "Bay"], ["Cliff"]]
    assert re.fullmatch(
        "Every place for Ely on these routes is ruled out by the stop counts or capacity. "
        "With it (after Bay|as the first stop), the route of Ann has a load of 3, "
        "but his capacity is 2.",
        reasons(result).pop("Ely"),
    )


def test_leasts_are_waived():
    result = solve(Problem(**TOWNS, stops=[2, 2], allowed=[None, [0], [0], [0], [1]]))
    assert result.status == "infeasible"
    assert stops_of(result) == [["Ash", "Cliff"], ["Ely"]]


def test_compulsory_cities_come_before_dear_optional_ones():
    problem = Problem(
        **TOWNS,
        demands=[0, 1, 1, 9, 2],
        skip_costs=[None, 1e200, 5000, None, None],
        salesmen=[{"capacity": 2}],
    )
    result = solve(problem)
    assert stops_of(result) == [["Ely"]]
    assert list(reasons(result)) == ["Cliff", "Ash", "Bay"]
    assert reasons(result)["Bay"] == "Bay is optional, and is left out at its skip cost of 5000."


def test_whoever_cannot_keep_a_limit_below_zero_stays_home():
    result = solve(Problem(**TOWNS, salesmen=[{"max_cost": -1}, {}]))
    assert result.status == "infeasible"
    assert stops_of(result) == [[], ["Ash", "Bay", "Cliff", "Ely"]]


def test_whoever_can_keep_a_limit_below_zero_goes_out():
    team = [{"max_cost": -3, "capacity": 2}]
    result = solve(Problem(-np.ones((4, 4)), demands=[0, 1, 1, 5], salesmen=team))
    assert stops_of(result) == [["1", "2"]]


def test_there_is_none_beside_a_plan_or_with_the_papers_method():
    assert solve(Problem(**TOWNS)).partial is None
    result = solve(Problem([[0, None], [1, 0]]), "paper")
    assert (result.status, result.partial) == ("infeasible", None)


@pytest.mark.parametrize(
    ("routes", "fault"),
    [
        ([[1, 2, 3], []], "has 3 stops, but may have at most 2"),
        ([[1], [1]], "is visited 2 times"),
        ([[4], []], "costs 160, but his max_cost is 100"),
    ],
)
def test_the_checker_refuses_a_partial_plan_that_breaks_a_rule(routes, fault):
    problem = Problem(**TOWNS, salesmen=[{"stops": 2, "max_cost": 100}] * 2)
    with pytest.raises(BrokenPlanError, match=fault):
        price_partial(data_of(problem), Plan(routes))


def test_a_route_is_no_longer_than_its_costs_by_leg():
    problem = Problem(np.ones((3, 4, 4)), by="leg", stops=[(1, None)] * 2)
    with pytest.raises(BrokenPlanError, match="which the costs by leg do not cover"):
        price_partial(data_of(problem), Plan([[1, 2, 3], []]))


def test_a_work_limit_gives_the_same_one_each_time():
    stated = crowded()
    first, second = (solve(Problem(**stated), "heuristic", None, 1, work_limit=0.2) for _ in "12")
    assert first.status == "unknown"
    assert first.partial == second.partial
    assert 0 < len(PartialOracle(stated).assert_valid(first.partial)) < 30


def test_it_is_kept_during_the_search():
    reports = []

    def stop_later(progress):
        reports.append(progress)
        if len(reports) == 3:
            raise KeyboardInterrupt

    stated = crowded()
    result = solve(Problem(**stated), "heuristic", None, 1, work_limit=50, progress=stop_later)
    assert (result.status, result.interrupted) == ("unknown", True)
    assert 0 < len(PartialOracle(stated).assert_valid(result.partial)) < 20
    assert not any(own.reason.startswith("The search") for own in result.partial.left_out)


def test_a_run_that_is_interrupted_at_once_still_has_one():
    stated = crowded(12)
    result = result_with_partial(Run(data_of(Problem(**stated)), Limits()), interrupted=True)
    assert len(PartialOracle(stated).assert_valid(result.partial)) < 6


def test_one_that_lacks_nothing_becomes_the_plan():
    run = Run(data_of(Problem(**TOWNS)), Limits())
    run.seeks_partial = True
    PartialAnnealing(run, DEFAULTS).advance(100_000)
    assert run.best is not None
    assert run.partial is None


@pytest.mark.parametrize("rules", [{}, {"end": "open"}, {"stops": [0, 30]}])
def test_the_routes_of_the_annealing_are_trimmed_to_valid_ones(rules):
    stated = crowded()
    stated["salesmen"] = [{"max_cost": 120} | rules] * 4
    problem = data_of(Problem(**stated))
    source, instance = Instance(problem).engines(0), Instance(waived(problem))
    core = instance.engines(0)
    core.offer_trimmed(source)
    assert core.plan is None
    source.anneal(2_000_000)
    assert source.plan is None
    core.offer_trimmed(source)
    assert 0 < len(price_partial(problem, instance.plan(core)).missing) < 50


def test_many_cities_that_are_left_out_all_get_a_reason():
    points = np.random.default_rng(1).uniform(0, 1000, (3000, 2))
    problem = Problem(points=points, demands=[1] * 3000, salesmen=[{"capacity": 100}] * 5)
    result = solve(problem, threads=1, work_limit=0.1)
    assert len(result.partial.left_out) == 2499
    assert all("capacity" in own.reason for own in result.partial.left_out)


def test_a_checkpoint_keeps_it(tmp_path):
    problem, path = Problem(**crowded()), tmp_path / "run.checkpoint"
    first = solve(problem, "heuristic", threads=1, work_limit=0.2, checkpoint=path)
    assert json.loads(path.read_text())["partial"]["routes"]
    second = solve(problem, "heuristic", threads=1, work_limit=0, checkpoint=path)
    assert second.partial.routes == first.partial.routes


def test_a_batch_stores_it(tmp_path):
    problem = Problem(**TOWNS, salesmen=[{"max_cost": 100}])
    for is_second in (False, True):
        (entry,) = lexitour.batch({"day": problem}, out=tmp_path, workers=1).entries
        assert entry.reused == is_second
        assert entry.result.partial == solve(problem).partial


def test_a_reason_does_not_put_an_afternoon_visit_before_the_morning_ones():
    problem = Problem(
        points=[[0, 0], [10, 0], [20, 0], [30, 0], [15, 0]],
        cities=["Depot", "Ely", "Rye", "Wye", "Bath"],
        service_times=[0, 10, 10, 60, 60],
        windows=[None, [0, 50], [0, 50], [200, 210], [200, 210]],
        salesmen=[{"stops": [0, None], "shift": [0, 400]}],
    )
    routes = Plan([[1, 2, 3]], None)
    reasons = Insertion(data_of(problem), routes, lambda: True).place([4])
    assert re.search("With it after (Rye|Wye), ", reasons[4])
