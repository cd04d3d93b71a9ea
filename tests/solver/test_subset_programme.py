"""The programme over subsets: its limits, its bounds on the way, and its place among the engines.

The tests of each proof alone hold it to the oracles.
"""

import json
import threading
from dataclasses import replace
from random import Random

import pytest

from benchmarks.small_mixes import LooseMix
from lexitour import Problem, _core, solve
from lexitour.problem import data_of
from lexitour.solve import solve_with
from lexitour.solver import engines
from lexitour.solver.instance import Instance
from lexitour.solver.settings import Settings
from tests.helpers.brute_force import assert_agrees, optimum
from tests.helpers.mixed_problems import mixed_problem
from tests.helpers.sharing_paths import by_salesman, on_a_map

ALONE = Settings(engines=frozenset(["subsets"]))
# Two salesmen, three scarce facilities and three breaks, with the longest route.
HARD = LooseMix(72)


def solved_alone(stated, settings=ALONE):
    return solve_with(settings, Problem(**stated), "exact", None, 1, work_limit=5)


def with_scarce_facilities(seed):
    """All three have limits, which the search for a partition must share out among the team."""
    random, places = Random(f"scarce {seed}"), range(8)
    limits = [random.randint(1, 3), random.randint(1, 3)]
    stated = {
        "costs": [
            [[random.randint(0, 30) + 20 * layer for _ in places] for _ in places]
            for layer in range(3)
        ],
        "by": "facility",
        "facility_limits": [*limits, random.randint(8, 10) - sum(limits)],
        "salesmen": [{"stops": [0, None], "factor": random.randint(1, 3)} for _ in range(3)],
        "objective": random.choice(("total", "longest", "longest")),
    }
    return stated | ({"skip_costs": [random.randint(5, 60) for _ in places]} if seed % 2 else {})


@pytest.mark.parametrize("seed", range(12))
def test_scarce_facilities_agree_with_the_oracle(seed):
    stated = with_scarce_facilities(seed)
    assert_agrees(stated, solved_alone(stated))


@pytest.mark.parametrize("seed", range(30))
def test_no_bound_on_the_way_is_above_the_optimum_and_no_step_is_long(seed):
    core = Instance(data_of(LooseMix(seed, 10).problem())).engines(0)
    programme, bounds = _core.SubsetProgramme(core, 10**8), []
    while not programme.is_over:
        assert programme.advance(1) < 2_000_000
        bounds.append(programme.bound)
    assert bounds == sorted(bounds)
    assert bounds[-1] == min(core.cost, core.ceiling)


@pytest.mark.parametrize("seed", range(20))
def test_the_second_stage_gives_the_least_total(seed):
    stated = mixed_problem(seed, 7) | {"objective": "longest"}
    stated.pop("skip_costs", None)
    for own in stated["salesmen"]:
        own["stops"] = [0, None]
    if (result := solved_alone(stated)).cost is None:
        assert optimum(stated) is None
        return
    team = [
        own | {"max_cost": min(own.get("max_cost", result.cost), result.cost)}
        for own in stated["salesmen"]
    ]
    least = optimum(stated | {"objective": "total", "salesmen": team})
    assert sum(route.cost for route in result.routes) == pytest.approx(least)


def test_a_lack_of_memory_costs_the_proof_but_not_the_truth():
    problem = LooseMix(HARD.seed, 10).stated()
    best, statuses = solved_alone(problem).cost, []
    for most_bytes in (4**power for power in range(4, 14)):
        result = solved_alone(problem, replace(ALONE, most_bytes_in_labels=most_bytes))
        assert result.bound <= best
        assert result.cost in (None, best)
        statuses.append(result.status)
    assert (statuses[0], statuses[-1]) == ("unknown", "optimal")


def test_it_stops_at_a_work_limit_and_when_told():
    first, second = (
        solve_with(ALONE, HARD.problem(), "exact", None, 1, work_limit=0.15) for _ in range(2)
    )
    assert (first.status, first.bound) == ("unknown", second.bound)
    stop, settings = threading.Event(), replace(ALONE, seconds_between_reports=0)
    result = solve_with(settings, HARD.problem(), stop=stop, progress=lambda _: stop.set())
    assert (result.status, result.interrupted) == ("unknown", True)


@pytest.mark.parametrize(("cities", "suits"), [(17, True), (18, False)])
def test_it_takes_up_to_16_stops(cities, suits):
    result = solve_with(ALONE, on_a_map(cities), "exact", None, 1)
    assert result.status == ("optimal" if suits else "unknown")
    assert result.cost == (solve(on_a_map(cities)).cost if suits else None)


def test_it_is_not_started_on_what_the_others_prove_at_once(monkeypatch):
    monkeypatch.setattr(engines.SubsetProgramme, "advance", None)
    assert solve(by_salesman(15), threads=1).status == "optimal"


@pytest.mark.parametrize(
    ("name", "cost"),
    [("longest-facility-16", 586), ("longest-skips-17", 1014), ("huge-by-leg-14", 12826539697863)],
)
def test_what_the_other_proofs_leave_open_is_proved(name, cost, data_dir):
    if not (path := data_dir.parent / "faults" / "small_unproved" / f"{name}.json").is_file():
        pytest.skip("no such case beside the public data")
    problem = Problem(**json.loads(path.read_text(encoding="utf-8")))
    result = solve(problem, time_limit=None, threads=1, work_limit=4)
    assert (result.status, result.cost) == ("optimal", cost)
