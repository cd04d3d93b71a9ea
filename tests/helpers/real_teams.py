"""A week whose every figure can be worked out by hand."""

import numpy as np

from lexitour import Problem, Salesman, solve
from lexitour.model.source import ChargeUnits
from lexitour.problem import data_of, with_source


def small_week(**changes):
    """Each leg is 10 km and takes 20 minutes. The team's order mixes the people.

    North serves Ely and Diss on Mon, from an open start, and Hull on Tue, which is usually South's.
    South serves Wick on Mon, with no leg at all, and stays home on Tue. Ayr and Rye are too heavy.
    """

    def route(person, day, **rules):
        rules |= {"capacity": [50, 9], "fixed_cost": 100, "shift": ["08:00", "16:00"]}
        return Salesman((0, None), name=f"{person} {day}", person=person, day=day, **rules)

    arguments = {
        "costs": np.full((7, 7), 10),
        "durations": np.full((7, 7), 20),
        "cities": ["Depot", "Ely", "Diss", "Hull", "Wick", "Ayr", "Rye"],
        "points": [[52 + at / 10, at % 3 / 10] for at in range(7)],
        "metric": "haversine",
        "time_unit": "minutes",
        "service_times": [0, *[15] * 6],
        "windows": [None, ["09:00", "09:00"], *[None] * 5],
        "demands": [None, [10, 1], [20, 2], [30, 3], [40, 4], [99, 1], [99, 1]],
        "priorities": [None, None, 1, 1, 2, 3, 2],
        "allowed": [None, [0], [0], [2], [1], None, None],
        "owners": [None, "North", None, "South", None, None, None],
        "move_costs": [0, 7, 0, 7, 0, 0, 0],
        "salesmen": [
            route("North", "Mon", start="open", end="Depot"),
            route("South", "Mon", start="open"),
            route("North", "Tue"),
            route("South", "Tue"),
        ],
    }
    problem = Problem(**arguments | changes)
    source = data_of(problem).source._replace(
        unit="km",
        charge_units=ChargeUnits(fixed="EUR", moved="EUR"),
        load_names=("Weight (kg)", "Revenue EUR"),
    )
    return with_source(problem, source)


def planned_week(**changes):
    result = solve(small_week(**changes), threads=1)
    assert [route.cities for route in result.routes] == [[1, 2], [4], [3], []]
    return result
