"""Holds a result's `partial` to brute force. It shares no code with the package."""

from itertools import permutations, product
from operator import add

from tests.helpers.every_order import route_cost
from tests.helpers.stated_problem import StatedProblem


class PartialOracle:
    def __init__(self, problem_json):
        self.problem = problem = StatedProblem(problem_json)
        for own in problem.team:
            own.least, own.min_load = 0, {}
        self.due = problem.due

    def assert_valid(self, partial):
        """Return the compulsory cities that it leaves out."""
        problem, used = self.problem, []
        assert [route.salesman for route in partial.routes] == list(range(len(problem.team)))
        left_out = [own.city for own in partial.left_out]
        visited = [city for route in partial.routes for city in route.cities]
        assert sorted(visited + left_out) == problem.stops
        for route in partial.routes:
            if route.cities:
                layers = route.facilities or next(self._layers(route.salesman, route.cities))
                cost = route_cost(problem, route.salesman, route.cities, layers)
                assert cost is not None, "a route breaks a rule"
                used += layers
        assert problem.keeps_limits(problem.uses(used)), "a facility is used too often"
        missing = [city for city in left_out if city in self.due]
        assert left_out[: len(missing)] == missing
        return missing

    def fewest_missing(self):
        problem = self.problem
        plans = {(frozenset(), problem.uses(()))}
        for salesman in range(len(problem.team)):
            routes = self._routes(salesman)
            plans |= {
                (stops | more, uses)
                for stops, used in plans
                for more, own in routes
                if stops.isdisjoint(more) and problem.keeps_limits(uses := (*map(add, used, own),))
            }
        return min(len(self.due - stops) for stops, _ in plans)

    def is_on_some_route(self, city):
        team = range(len(self.problem.team))
        return any(city in stops for salesman in team for stops, _ in self._routes(salesman))

    def fits_in(self, partial, city):
        """Tell whether it could be put anywhere. Not for costs by facility."""
        for route in partial.routes:
            for position in range(len(route.cities) + 1):
                stops = [*route.cities[:position], city, *route.cities[position:]]
                for layers in self._layers(route.salesman, stops):
                    if route_cost(self.problem, route.salesman, stops, layers) is not None:
                        return True
        return False

    def _layers(self, salesman, stops):
        legs = len(self.problem.team[salesman].places(stops)) - 1
        return product(*(self.problem.layers(salesman, leg) for leg in range(legs)))

    def _routes(self, salesman):
        problem = self.problem
        return {
            (frozenset(stops), uses)
            for count in range(1, min(problem.team[salesman].most, len(problem.stops)) + 1)
            for stops in permutations(problem.stops, count)
            for layers in self._layers(salesman, stops)
            if problem.keeps_limits(uses := problem.uses(layers))
            and route_cost(problem, salesman, stops, layers) is not None
        }
