"""The rivals' models with a clock state the same problems as Lexitour, and the days are valid."""

from importlib.util import find_spec
from typing import NamedTuple

import pytest

from benchmarks.bench import Bench
from benchmarks.days import LUNCH, Day, HiddenDay, SmallDay
from benchmarks.isolation import in_fresh_process
from benchmarks.parts.clock_proofs import RIVALS
from benchmarks.routers.timed_router import PYVRP_WITH_WINDOWS, VROOM
from lexitour import Problem
from lexitour.model.checker import price
from lexitour.model.plan import Plan
from lexitour.problem import data_of
from tests.helpers.brute_force import optimum


class Tiny(NamedTuple):
    """Five visits for three salesmen. Some are so long that the shift and lunch bind."""

    trial: int
    rules: tuple[str, ...] = ()

    @property
    def name(self):
        return str(self)

    def problem_json(self):
        stated = Day(5, self.trial).problem_json()
        salesman = stated["salesmen"][0]
        pairs = zip(stated["service_times"], stated["windows"], strict=True)
        stated["service_times"] = [length if slot else 4 * length + 30 for length, slot in pairs]
        if "lunch" in self.rules:
            salesman["breaks"] = [LUNCH | {"duration": 90}]
        if "most" in self.rules:
            salesman["stops"] = [0, 2]
        if "load" in self.rules:
            stated["demands"], salesman["capacity"] = [0, 5, 1, 4, 2, 3], 6
        if "tenths" in self.rules:
            legs = data_of(Problem(**stated)).costs.tables().values[0]
            stated["costs"] = (legs * 11 / 10).tolist()
        return stated | {"salesmen": [salesman] * 3}

    def problem(self):
        return Problem(**self.problem_json())


LOADS = [Tiny(0, ("most",)), Tiny(1, ("load",)), Tiny(2, ("most", "load"))]
FOR_PYVRP = [*map(Tiny, range(3)), *LOADS, Tiny(3, ("tenths",))]
WITH_LUNCH = [Tiny(trial, ("lunch",)) for trial in range(8)]
FOR_VROOM = [*WITH_LUNCH, *LOADS, Tiny(3, ("lunch", "most"))]
FOR_CP_SAT = [SmallDay(trial, cities=6) for trial in range(9)]


def costs_found(rival, cases, seconds):
    return [rival.solve(case, seconds).cost for case in cases]


def optima(cases):
    return [float(optimum(case.problem_json())) for case in cases]


@pytest.mark.parametrize(
    ("rival", "cases", "seconds"),
    [(PYVRP_WITH_WINDOWS, FOR_PYVRP, 0.2), (VROOM, FOR_VROOM, None), (RIVALS[0], FOR_CP_SAT, 60)],
)
def test_it_finds_the_optimum_of_tiny_problems(rival, cases, seconds):
    if find_spec(rival.package.replace("pyvroom", "vroom")) is None:
        pytest.skip(f"no {rival.package}")
    assert in_fresh_process(costs_found, rival, cases, seconds) == pytest.approx(optima(cases))


def test_lunch_binds_in_some_of_those_problems():
    assert optima(WITH_LUNCH) != optima([Tiny(case.trial) for case in WITH_LUNCH])


@pytest.mark.parametrize("trial", range(5))
def test_a_hidden_plan_is_valid(trial):
    stated, routes = HiddenDay(trial, territories=True).with_plan()
    assert not price(data_of(Problem(**stated)), Plan(routes)).skipped


def test_a_sample_is_spread_over_the_cases_and_keeps_its_order(tmp_path):
    bench = Bench(tmp_path / "results.jsonl", with_rivals=False, data=tmp_path, sample=3, jobs=2)
    assert bench.each(str, bench.sampled(range(9))) == ["0", "3", "6"]
    assert bench.sampled([1, 2]) == [1, 2]
