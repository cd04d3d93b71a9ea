"""Three models for OR-Tools CP-SAT. Each adds its rules and returns the objective."""

import time
from collections import Counter
from collections.abc import Mapping
from itertools import permutations

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from benchmarks.outcome import Outcome
from benchmarks.rivals.layered import Terms, layered_programme
from benchmarks.rivals.statement import Leg, Statement


def solve(problem: Statement, time_limit: float, model: str, workers: int) -> Outcome:
    """The seconds leave out building the model in Python."""
    sat = CpModel()
    build = {"circuits": _circuits, "positions": _positions, "layers": _layers}[model]
    sat.minimize(build(sat, problem))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = workers
    if workers == 1:
        # Alone, the default worker lacks the circuit cuts that the portfolio brings.
        solver.parameters.linearization_level = 2
    start = time.perf_counter()
    status = solver.solve(sat)
    seconds = time.perf_counter() - start
    proved = status == cp_model.OPTIMAL
    cost = round(solver.objective_value) if proved or status == cp_model.FEASIBLE else None
    return Outcome(cost, proved, seconds if proved else time_limit)


def _circuits(sat: CpModel, problem: Statement) -> LinearExpr:
    """One circuit a salesman. Not for costs by leg."""
    routes, skips = [], []
    for stops in problem.stops:
        legs = _leg_variables(sat, problem.cities)
        skip = [sat.new_bool_var("") for _ in range(1, problem.cities)]
        loops = [(city, city, skipped) for city, skipped in enumerate(skip, 1)]
        sat.add_circuit([(i, j, used) for (i, j), used in legs.items()] + loops)
        sat.add(sum(skip) == len(skip) - stops)
        routes.append(legs)
        skips.append(skip)
    left_out = _left_out(sat, problem)
    for city, skipped_by in enumerate(zip(*skips, strict=True), 1):
        sat.add_exactly_one([~skipped for skipped in skipped_by] + left_out[city - 1 : city])
    _limit_stops(sat, problem, [[~skipped for skipped in skip] for skip in skips])
    for legs, limit in zip(routes, problem.max_costs, strict=True):
        if limit is not None:
            sat.add(_price(legs, problem.layers[0]) <= limit)
    if problem.by == "salesman":
        return sum(map(_price, routes, problem.layers))
    if not problem.longest:
        taken = {leg: sum(legs[leg] for legs in routes) for leg in routes[0]}
        return _total(sat, problem, taken) + LinearExpr.weighted_sum(
            left_out, problem.skip_costs[1:]
        )
    dearest = sat.new_int_var(0, problem.most_cost, "")
    for legs in routes:
        sat.add(_price(legs, problem.layers[0]) <= dearest)
    return dearest


def _positions(sat: CpModel, problem: Statement) -> LinearExpr:
    """One multiple circuit, and a position for each city. Costs shared or by facility, in total."""
    cities, routes_of_count = range(1, problem.cities), Counter(problem.stops)
    legs = _leg_variables(sat, problem.cities)
    left_out = _left_out(sat, problem)
    loops = [(city, city, skipped) for city, skipped in enumerate(left_out, 1)]
    sat.add_multiple_circuit([(i, j, used) for (i, j), used in legs.items()] + loops)
    position = [sat.new_int_var(1, max(problem.stops), "") for _ in range(problem.cities)]
    for (i, j), used in legs.items():
        if j:
            sat.add(position[j] == (position[i] + 1 if i else 1)).only_enforce_if(used)
    ends = {(city, count): sat.new_bool_var("") for city in cities for count in routes_of_count}
    for (city, count), last in ends.items():
        sat.add(position[city] == count).only_enforce_if(last)
    for city in cities:
        sat.add(sum(ends[city, count] for count in routes_of_count) == legs[city, 0])
    for count, routes in routes_of_count.items():
        sat.add(sum(ends[city, count] for city in cities) == routes)
    if problem.allowed or problem.demands:
        _limit_stops(sat, problem, _owners(sat, problem, legs, ends))
    return _total(sat, problem, legs) + LinearExpr.weighted_sum(left_out, problem.skip_costs[1:])


def _owners(
    sat: CpModel,
    problem: Statement,
    legs: Mapping[Leg, IntVar],
    ends: Mapping[tuple[int, int], IntVar],
) -> list[list[IntVar]]:
    """The counts must all differ, as the length of a route tells whose it is."""
    owned = [[sat.new_bool_var("") for _ in range(1, problem.cities)] for _ in problem.stops]
    for owners in zip(*owned, strict=True):
        sat.add_exactly_one(owners)
    for own, count in zip(owned, problem.stops, strict=True):
        sat.add(sum(own) == count)
        for city, stops_there in enumerate(own, 1):
            sat.add_implication(ends[city, count], stops_there)
        for (i, j), used in legs.items():
            if i and j:
                sat.add(own[i - 1] == own[j - 1]).only_enforce_if(used)
    return owned


def _limit_stops(sat: CpModel, problem: Statement, owned: list[list[IntVar]]) -> None:
    for salesman, (own, capacity) in enumerate(zip(owned, problem.capacities, strict=True)):
        if capacity is not None:
            sat.add(LinearExpr.weighted_sum(own, problem.demands[1:]) <= capacity)
        for stops_there, allowed in zip(own, problem.allowed[1:], strict=False):
            if salesman not in allowed:
                sat.add(stops_there == 0)


def _left_out(sat: CpModel, problem: Statement) -> list[IntVar]:
    return [sat.new_bool_var("") for _ in problem.skip_costs[1:]]


def _layers(sat: CpModel, problem: Statement) -> LinearExpr:
    """The layered integer programme, for every kind."""
    programme = layered_programme(problem)
    variables = [sat.new_int_var(0, most, "") for most in programme.mosts]

    def weighted(terms: Terms) -> LinearExpr:
        return LinearExpr.weighted_sum([variables[each] for each in terms], list(terms.values()))

    for rule in programme.rules:
        sat.add_linear_constraint(weighted(rule.terms), rule.least, rule.most)
    return weighted(programme.objective)


def _total(sat: CpModel, problem: Statement, legs: Mapping[Leg, LinearExpr]) -> LinearExpr:
    """Price the legs that any salesman takes, with a facility for each if there are some."""
    if problem.by != "facility":
        return _price(legs, problem.layers[0])
    choices = [_leg_variables(sat, problem.cities) for _ in problem.layers]
    for leg, used in legs.items():
        sat.add(sum(choice[leg] for choice in choices) == used)
    for choice, limit in zip(choices, problem.facility_limits, strict=True):
        sat.add(sum(choice.values()) <= limit)
    return sum(map(_price, choices, problem.layers))


def _leg_variables(sat: CpModel, cities: int) -> dict[Leg, IntVar]:
    return {leg: sat.new_bool_var("") for leg in permutations(range(cities), 2)}


def _price(legs: Mapping[Leg, LinearExpr], costs: NDArray[np.int64]) -> LinearExpr:
    return LinearExpr.weighted_sum(list(legs.values()), [int(costs[leg]) for leg in legs])
