"""The layered integer programme, which both solvers can take.

A route of s stops is a path through s + 1 layers, with a variable for each leg number and pair of
cities. Loops that miss the depot cannot arise.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, product

from benchmarks.rivals.statement import Leg, Statement

Terms = dict[int, int]  # the coefficient of each variable


@dataclass(frozen=True)
class Rule:
    terms: Terms
    least: int
    most: int


@dataclass
class Programme:
    """Whole variables from 0 to their `mosts`. `legs` has those that take each leg."""

    mosts: list[int] = field(default_factory=list)
    objective: Terms = field(default_factory=dict)
    rules: list[Rule] = field(default_factory=list)
    legs: dict[Leg, list[int]] = field(default_factory=lambda: defaultdict(list))

    def new_variable(self, most: int = 1) -> int:
        self.mosts.append(most)
        return len(self.mosts) - 1

    def add_count(self, variables: list[int], least: int, most: int) -> None:
        self.rules.append(Rule(dict.fromkeys(variables, 1), least, most))

    def add_balance(self, some: list[int], others: list[int]) -> None:
        self.rules.append(Rule(dict.fromkeys(some, 1) | dict.fromkeys(others, -1), 0, 0))


def layered_programme(problem: Statement) -> Programme:
    programme = Programme()
    # Salesmen share one set of layers unless the costs or the objective tell them apart.
    apart = problem.longest or problem.by == "salesman"
    groups = [[stops] for stops in problem.stops] if apart else [problem.stops]
    costs = [_add_routes(programme, problem, *group) for group in enumerate(groups)]
    _add_visits(programme, problem)
    if problem.by == "facility":
        programme.objective = _add_facilities(programme, problem)
    elif problem.longest:
        dearest = programme.new_variable(problem.most_cost)
        programme.rules += [Rule(cost | {dearest: -1}, -problem.most_cost, 0) for cost in costs]
        programme.objective = {dearest: 1}
    else:
        programme.objective = {used: cost for terms in costs for used, cost in terms.items()}
    return programme


def _add_routes(programme: Programme, problem: Statement, group: int, counts: list[int]) -> Terms:
    """Add one set of layers, with a route for each count. Return their cost."""
    enter, leave, cost = defaultdict(list), defaultdict(list), {}
    for number, i, j in _moves(problem.cities, counts):
        used = programme.new_variable()
        layer = {"salesman": group, "leg": number}.get(problem.by, 0)
        cost[used] = int(problem.layers[layer, i, j])
        programme.legs[i, j].append(used)
        leave[number, i].append(used)
        enter[number + 1, j].append(used)
    for number, city in product(range(1, max(counts) + 1), range(1, problem.cities)):
        programme.add_balance(enter[number, city], leave[number, city])
    for count, routes in Counter(counts).items():
        programme.add_count(enter[count + 1, 0], routes, routes)
    return cost


def _moves(cities: int, counts: list[int]) -> Iterator[tuple[int, int, int]]:
    """Yield (leg number, from, to) for each move open to routes of these counts."""
    stops = list(range(1, cities))
    for number in range(max(counts) + 1):
        heads = [0] * (number in counts) + stops * (number < max(counts))
        yield from ((number, i, j) for i, j in product(stops if number else [0], heads) if i != j)


def _add_visits(programme: Programme, problem: Statement) -> None:
    legs, stops = programme.legs, range(1, problem.cities)
    for j in stops:
        arrivals = [used for i in range(problem.cities) if i != j for used in legs[i, j]]
        programme.add_count(arrivals, 1, 1)
    # The rules above imply these, but the relaxation is far tighter with them.
    for i, j in combinations(stops, 2):
        programme.add_count(legs[i, j] + legs[j, i], 0, 1)


def _add_facilities(programme: Programme, problem: Statement) -> Terms:
    """A leg's facility does not depend on its number, so it is chosen once for all layers."""
    uses: list[list[int]] = [[] for _ in problem.layers]
    cost = {}
    for leg, takers in programme.legs.items():
        choices = [programme.new_variable() for _ in problem.layers]
        programme.add_balance(choices, takers)
        for choice, use, layer in zip(choices, uses, problem.layers, strict=True):
            use.append(choice)
            cost[choice] = int(layer[leg])
    for use, limit in zip(uses, problem.facility_limits, strict=True):
        programme.add_count(use, 0, limit)
    return cost
