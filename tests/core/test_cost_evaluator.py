"""What the annealing keeps of a route, move by move, is what a walk along it gives."""

import pytest

from lexitour import _core
from tests.helpers.probed_routes import STOPS, TEAM, ProbedProblem


def tentative_move(probe, routes, rng):
    routes = [list(route) for route in routes]
    moved = rng.sample(STOPS, rng.randint(1, 3))
    for city in moved:
        probe.remove(city)
        next(route for route in routes if city in route).remove(city)
    for city in moved:
        salesman = rng.choice(TEAM)
        position = rng.randint(0, len(routes[salesman]))
        probe.insert(salesman, city, [0, *routes[salesman]][position])
        routes[salesman].insert(position, city)
    return routes


@pytest.mark.parametrize("seed", range(60))
def test_routes_are_priced_as_the_oracle_does_after_moves_that_are_kept_or_undone(seed):
    problem = ProbedProblem(seed)
    routes = [list(STOPS[:2]), list(STOPS[2:])]
    probe = _core.SolutionProbe(problem.engines, routes)
    for _ in range(40):
        moved = tentative_move(probe, routes, problem.rng)
        if problem.rng.random() < 0.5:
            probe.undo()
        else:
            probe.keep()
            routes = moved
        for salesman, route in enumerate(routes):
            cost, is_feasible, penalised = probe.kept_verdict(salesman)
            walked_cost, _, walked_penalised = probe.walked_verdict(salesman, route)
            assert cost == walked_cost
            assert (penalised == walked_penalised) if is_feasible else (penalised > cost)
            if (true_cost := problem.cost(salesman, route)) is not None:
                assert is_feasible
                assert cost * problem.instance.unit == true_cost
            elif problem.is_whole:
                assert not is_feasible


@pytest.mark.parametrize("seed", range(0, 100, 5))
def test_the_delta_of_an_insertion_is_the_change_in_penalised_cost_without_a_clock(seed):
    problem = ProbedProblem(seed)
    city, *route = problem.rng.sample(STOPS, len(STOPS))
    probe = _core.SolutionProbe(problem.engines, [route, [city]])
    cost, _, penalised = probe.kept_verdict(0)
    for position in range(len(route) + 1):
        longer = [*route[:position], city, *route[position:]]
        new_cost, _, new_penalised = probe.walked_verdict(0, longer)
        delta = probe.insertion_delta(0, city, new_cost - cost)
        assert delta == pytest.approx(new_penalised - penalised)
