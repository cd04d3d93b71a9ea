"""Plans with a clock whose times can be worked out by hand."""

import io

import numpy as np

from lexitour import Problem, Salesman, read, solve


def planned(problem, routes):
    """Return the result for given routes. With no time to search, the start is the plan."""
    start = {"routes": [{"cities": route} for route in routes]}
    result = solve(problem, start=start, time_limit=0, threads=1)
    assert [route.cities for route in result.routes] == routes
    return result


def two_vans_problem(**changes):
    """Every leg takes 20 minutes. Only Ann can reach Ely and Diss, and only Bob Hull."""
    lunch = {"window": ["10:30", "10:40"], "duration": 30}
    arguments = {
        "cities": ["Depot", "Ely", "Diss", "Hull"],
        "points": [[52.2, 0.1], [52.4, 0.3], [52.4, 1.1], [53.7, -0.3]],
        "metric": "haversine",
        "durations": np.full((4, 4), 20),
        "service_times": [0, 15, 10, 45],
        "windows": [None, ["08:30", "09:00"], ["11:30", "12:00"], ["23:30", "23:40"]],
        "time_unit": "minutes",
        "salesmen": [
            Salesman((0, None), name="Ann", shift=["08:00", "16:00"], breaks=[lunch]),
            Salesman((0, None), name="Bob", shift=["22:00", "30:00"]),
            Salesman((0, None), name="Cy", shift=["04:00", "05:00"]),
        ],
    }
    return Problem(**arguments | changes)


def two_vans(**changes):
    """Ann leaves at 08:40, serves Ely from 09:00, and reaches Diss at 09:35. There she rests from
    10:30 to 11:00, serves from 11:30, and is back at 12:00. Bob leaves at 23:10, serves Hull from
    23:30, and is back at 00:35. Cy stays home.
    """
    return planned(two_vans_problem(**changes), [[1, 2], [3], []])


def short_handed_problem(**changes):
    """Nobody works while Hull is open."""
    windows = [None, ["08:30", "09:00"], ["11:30", "12:00"], ["01:00", "02:00"]]
    return two_vans_problem(windows=windows, **changes)


def short_handed(**changes):
    return solve(short_handed_problem(**changes), threads=1)


def crowded_problem(stops, salesmen):
    return Problem(
        points=np.random.default_rng(0).random((stops + 1, 2)) * 10,
        salesmen=[Salesman(stops // salesmen, shift=["08:00", None])] * salesmen,
        service_times=[4] * (stops + 1),
        time_unit="minutes",
    )


def crowded_day(stops, salesmen):
    return solve(crowded_problem(stops, salesmen), time_limit=0, threads=1)


DELIVERIES = """\
Name,Latitude,Longitude,Address,Town,Phone,Slot,Visit length (min),Notes
Depot,52,0,,,,,,
Corner Shop,52.05,0,1 Mill Lane,Ely,01632 960001,9:00-9:30,10,Ring twice
Bakery,52.1,0,2 High Street,Ely,,,10,
Corner Shop,51.95,0,3 Quay Side,Diss,01632 960003,10:00-11:00,10,Back door
"""


def deliveries():
    """All lie on one meridian, where 0.05 degrees are 5.56 km."""
    team = io.StringIO("Driver name,Shift\nNorth,08:00-16:00\nSouth,08:00-16:00\n")
    return planned(read(io.StringIO(DELIVERIES), team=team, speed=30), [[1, 2], [3]])
