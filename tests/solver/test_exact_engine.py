import numpy as np
import pytest

from lexitour import InputError, Problem, _core, read, solve

PUBLISHED_OPTIMA = {
    "burma14.tsp": 3323,
    "ulysses16.tsp": 6859,
    "gr17.tsp": 2085,
    "br17.atsp": 39,
    "gr21.tsp": 2707,
    "ulysses22.tsp": 7013,
    "gr24.tsp": 1272,
    "fri26.tsp": 937,
    "bays29.tsp": 2020,
    "ftv33.atsp": 1286,
}


def uniform(seed, *shape):
    return np.random.default_rng(seed).integers(0, 101, shape)


def on_a_map(seed, cities, **team):
    return Problem(points=np.random.default_rng(seed).uniform(0, 1000, (cities, 2)), **team)


@pytest.mark.parametrize(("name", "optimum"), PUBLISHED_OPTIMA.items())
def test_proves_the_published_optimum(name, optimum, data_dir):
    result = solve(read(next(data_dir.rglob(name))), time_limit=60)
    assert (result.status, result.cost) == ("optimal", optimum)


def test_proves_bays29_for_three(tsplib_dir):
    result = solve(read(tsplib_dir / "bays29.tsp", stops=[6, 9, 13]), time_limit=60)
    assert (result.status, result.cost) == ("optimal", 2312)


@pytest.mark.parametrize("objective", ["total", "longest"])
def test_the_same_seed_gives_the_same_plan_with_every_kernel(objective, monkeypatch):
    tied = uniform(1, 3, 20, 20) // 20
    problem = Problem(tied, by="salesman", stops=[5, 6, 8], objective=objective)
    plans = []
    for kernel in 2 * _core.kernel_names():
        monkeypatch.setenv("LEXITOUR_KERNEL", kernel)
        plans.append(solve(problem, time_limit=60, threads=1, seed=2**70).routes)
    assert all(plan == plans[0] for plan in plans)


@pytest.mark.parametrize("kernel", _core.kernel_names()[1:])
@pytest.mark.parametrize("cities", [2, 15, 16, 17, 33, 64, 65, 130, 300])
def test_vector_kernels_equal_the_scalar_one(kernel, cities):
    for seed, share in enumerate([1.0, 1.0, 0.4, 0.4, 0.05, 0.05]):
        expected = _core.kernel_labels("scalar", cities, share, seed)
        assert _core.kernel_labels(kernel, cities, share, seed) == expected


def test_an_unknown_kernel_is_refused(monkeypatch):
    monkeypatch.setenv("LEXITOUR_KERNEL", "abacus")
    with pytest.raises(InputError, match=r"LEXITOUR_KERNEL.*scalar"):
        solve(Problem(uniform(0, 4, 4)))


@pytest.mark.parametrize("method", ["exact", "heuristic"])
@pytest.mark.parametrize("cities", [90, 600])
def test_no_time_still_gives_a_plan_and_a_bound(method, cities):
    result = solve(on_a_map(0, cities, salesmen=4, stops="even"), method, time_limit=0)
    assert result.status == "feasible"
    assert 0 < result.bound < result.cost


def test_progress_only_improves():
    reports = []
    problem = on_a_map(0, 80, salesmen=3, objective="longest")
    result = solve(problem, time_limit=0.5, progress=reports.append)
    assert [report.cost for report in reports] == sorted((r.cost for r in reports), reverse=True)
    assert [report.bound for report in reports] == sorted(report.bound for report in reports)
    assert (reports[-1].cost, reports[-1].bound) == (result.cost, result.bound)


def test_longest_does_not_let_the_others_wander():
    corners = [[0, 10], [10, 10], [20, 10], [30, 10], [30, 0], [20, 0], [10, 0]]
    problem = Problem(points=[[0, 0], [-500, 0], *corners], stops=[1, 7], objective="longest")
    result = solve(problem, time_limit=60)
    assert [route.cost for route in result.routes] == [1000, 80]


def test_huge_costs_do_not_drown_the_small_ones():
    costs = uniform(3, 25, 25) / 7
    avoided = uniform(4, 25, 25) < 30
    forbidden = solve(Problem(np.where(avoided, np.inf, costs), stops=[6, 8, 10]), time_limit=60)
    huge = solve(Problem(np.where(avoided, 1e30, costs), stops=[6, 8, 10]), time_limit=60)
    assert huge.status == "optimal"
    assert huge.cost == pytest.approx(forbidden.cost, rel=1e-9)


@pytest.mark.parametrize("stops", [[3, 4, 5], [(0, None)] * 3])
def test_a_huge_charge_on_every_leg_does_not_drown_the_rest(stops):
    costs, team = uniform(6, 3, 13, 13) // 25, {"stops": stops, "facility_limits": [3, 6, None]}
    modest = solve(Problem(costs + 1000, by="facility", **team), time_limit=60)
    huge = solve(Problem(costs + 10**12, by="facility", **team), time_limit=60)
    assert (huge.status, huge.cost % 1000) == ("optimal", modest.cost % 1000)


def test_decimals_that_cancel_are_proved():
    costs = [[0, 0.1, 0.7], [0.7, 0, 0.2], [-0.3, 0.7, 0]]
    result = solve(Problem(costs))
    assert result.status == "optimal"
    assert result.routes[0].cities == [1, 2]


def test_near_decimals_that_cancel_are_told_apart():
    costs = [[0, 5e11, 5e11 + 2**-13], [-5e11, 0, 1], [-5e11, 1, 0]]
    for order in ([0, 1, 2], [0, 2, 1]):
        assert solve(Problem(np.array(costs)[np.ix_(order, order)])).cost == 1


def test_many_equal_salesmen_on_forced_routes():
    routes = 30
    costs = np.full((2, 2 * routes + 1, 2 * routes + 1), np.inf)
    first = np.arange(1, 2 * routes, 2)
    legs = np.random.default_rng(0).integers(0, 10**9, (3, 2, routes))
    costs[:, 0, first], costs[:, first, first + 1], costs[:, first + 1, 0] = legs
    savings = np.sort((legs[:, 1] - legs[:, 0]).clip(0), axis=None)
    problem = Problem(costs, by="facility", facility_limits=[20, None], stops=[2] * routes)
    result = solve(problem, time_limit=60)
    assert (result.status, result.cost) == ("optimal", legs[:, 1].sum() - savings[-20:].sum())


def test_a_crowd_of_salesmen_who_may_stay_home():
    result = solve(Problem(uniform(5, 6, 6), stops=[(0, 2)] * 3000), time_limit=60)
    few = solve(Problem(uniform(5, 6, 6), stops=[(0, 2)] * 5), time_limit=60)
    assert (result.status, result.cost, len(result.routes)) == ("optimal", few.cost, 3000)


@pytest.mark.parametrize(
    "wrong",
    [
        {"costs": np.zeros((1, 3, 3), np.int64)},
        {"costs": np.zeros((1, 3, 2), np.int64)},
        {"team": [(1, 1)]},
        {"team": [(2, 9)]},
        {"by": "leg"},
        {"by": "facility"},
    ],
)
def test_the_core_checks_what_it_is_given(wrong):
    costs = np.diag([_core.FORBIDDEN] * 3)[None]
    sound = {"costs": costs, "by": None, "team": [(2, 2)], "facility_limits": [], "longest": False}
    rest = {"route_cap": None, "seed": 0, "kernel": "scalar"}
    assert _core.Engines(**sound, **rest).bound == 0
    with pytest.raises(ValueError, match=r"\w"):
        _core.Engines(**sound | wrong, **rest)
