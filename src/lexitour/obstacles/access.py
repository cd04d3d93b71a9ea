"""Who can stop where: by territory, by capacity and by reach."""

import math

import numpy as np

from lexitour.model.figures import TOLERANCE, figure
from lexitour.model.problem import Problem, cities_label, salesman_label
from lexitour.obstacles.trips import Trips, limit_of


class Access:
    """Flags of salesmen x cities. A flag that is off is so in every plan."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        team = problem.salesmen
        self.allowed = np.ones((len(team), len(problem.cities)), np.bool_)
        for city, who in enumerate(problem.allowed or ()):
            if who is not None:
                self.allowed[:, city] = False
                self.allowed[who, city] = True
        self._fits = self.allowed
        if "capacity" in problem._rules:
            rooms = [math.inf if member.capacity is None else member.capacity for member in team]
            rooms_with_margin = np.array(rooms, np.float64)[:, None] * (1 + 2 * TOLERANCE)
            self._fits = self.allowed & (np.array(problem.demands, np.float64) <= rooms_with_margin)
        self.able = self._fits.copy()
        if "max_cost" in problem._rules or problem._costs.any_forbidden:
            self._trips = Trips(problem)
            for salesman, flags in enumerate(self.able):
                flags &= np.isnan(self._trips.past_limit(salesman))

    def why_nobody_can_visit(self, city: int) -> str:
        problem = self._problem
        name = cities_label(problem, [city], capital=True)
        if not (allowed := np.flatnonzero(self.allowed[:, city]).tolist()):
            return f"{name} must be visited, but no salesman is allowed there."
        fitting = np.flatnonzero(self._fits[:, city]).tolist()
        among = "" if len(fitting or allowed) == len(self.able) else " of those who may go there"
        if not fitting:
            most = max(problem.salesmen[salesman].capacity or 0 for salesman in allowed)
            demand = figure((problem.demands or ())[city])
            return (
                f"{name} has a demand of {demand}; the highest capacity{among} is {figure(most)}."
            )
        trips = {salesman: float(self._trips.past_limit(salesman)[city]) for salesman in fitting}
        nearest = min(trips, key=lambda salesman: trips[salesman] - limit_of(problem, salesman))
        if trips[nearest] == math.inf:
            anyone = f"any{among}" if among else "any salesman"
            return f"{name} is on no route of allowed legs from the start to the end of {anyone}."
        start, end = problem._ends[nearest]
        way = "there and back" if start == end else "away" if end is None else "from start to end"
        cost = f"{name} is {figure(trips[nearest])} {way}"
        if "service" in problem._rules:
            cost += ", service included"
        most = problem.salesmen[nearest].max_cost or 0
        if len(set(trips.values())) == 1:
            return f"{cost}; the highest max_cost{among} is {figure(most)}."
        return (
            f"{cost}, for {salesman_label(problem, nearest)}, whose max_cost is {figure(most)}. "
            "Nobody else who may go there comes closer."
        )
