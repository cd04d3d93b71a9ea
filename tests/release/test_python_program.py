"""A program that uses each name, argument and attribute in the reference of release 0.1.0.

A change that needs an edit here breaks a promise. Add to it, and alter nothing.
"""

import inspect
import io
import json
import logging
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import lexitour
from lexitour import (
    Entry,
    InputError,
    Problem,
    Progress,
    Result,
    Route,
    Salesman,
    Summary,
    batch,
    read,
    solve,
    sweep,
)

RECTANGLE = [[0, 0], [3, 0], [3, 4], [0, 4]]
SEARCH = "method='auto', time_limit=10, threads=1, seed=0, gap=None, workers=None, cluster=None"
SIGNATURES = {
    Problem: "costs=None, *, stops=None, salesmen=None, objective=None, depot=None, by=None, "
    "facility_limits=None, points=None, metric=None, cities=None, demands=None, service=None, "
    "allowed=None, skip_costs=None",
    Salesman: "stops=None, *, name=None, start=None, end=None, capacity=None, max_cost=None, "
    "factor=None",
    read: "path, *, stops=None, salesmen=None, objective=None, depot=None, metric=None, end=None, "
    "capacity=None, max_cost=None, factor=None, team=None, places=None, sheet=None, columns=None, "
    "layout=None, decimal=None, blanks=None, repeats=None, encoding=None, by=None",
    solve: "problem, method='auto', time_limit=10, threads=None, seed=0, *, start=None, gap=None, "
    "work_limit=None, progress=None, cluster=None, checkpoint=None",
    batch: f"problems, out=None, *, {SEARCH}, progress=None, **options",
    sweep: f"problem, sizes, out=None, *, stops=None, {SEARCH}, progress=None",
}


@pytest.mark.parametrize("function", SIGNATURES, ids=lambda function: function.__name__)
def test_arguments_keep_their_places_and_defaults(function):
    parameters = inspect.signature(function).parameters.values()
    present = [str(own.replace(annotation=own.empty)) for own in parameters]
    by_place, by_name = (part.split(", ") for part in SIGNATURES[function].split(", *, "))
    assert present[: len(by_place)] == by_place
    assert list(parameters)[len(by_place) - 1].kind is inspect.Parameter.POSITIONAL_OR_KEYWORD
    assert set(by_name) <= set(present)


def test_the_version_and_the_error():
    assert lexitour.__version__.count(".") == 2
    assert issubclass(InputError, ValueError)
    with pytest.raises(InputError, match=r"costs\[1\]"):
        Problem([[0, 1, 2], [1, 0], [2, 1, 0]])


def test_a_problem_with_every_rule():
    ann = Salesman((1, 2), name="Ann", start="A", end="open", capacity=4, max_cost=50, factor=2)
    problem = Problem(
        points=RECTANGLE,
        metric="rounded",
        cities=list("ABCD"),
        depot="A",
        objective="longest",
        salesmen=[ann, {"stops": 1, "name": "Bob"}],
        demands=[0, 1, 1, 1],
        service=[0, 1, 0, 0],
        allowed=[None, ["Ann"], None, None],
        skip_costs=[None, None, 1, None],
    )
    assert (ann.stops, ann.least, ann.most, ann.name) == ((1, 2), 1, 2, "Ann")
    assert (ann.start, ann.end, ann.capacity, ann.max_cost, ann.factor) == ("A", "open", 4, 50, 2)
    assert (Salesman().least, Salesman().most) == (1, None)
    assert (list(problem.cities), problem.depot, problem.objective) == (list("ABCD"), 0, "longest")
    assert [member.name for member in problem.salesmen] == ["Ann", "Bob"]
    assert (problem.points.tolist(), problem.metric) == (RECTANGLE, "rounded")
    assert (problem.by, problem.facility_limits, problem.understood) == (None, None, None)
    assert (problem.demands[1], problem.service[1], problem.skip_costs[2]) == (1, 1, 1)
    assert list(problem.allowed[1]) == [0]
    assert problem.to_dict()["format"] == 1
    with pytest.raises(AttributeError):
        problem.depot = 1
    result = solve(problem)
    assert (result.cost, result.skipped) == (9, [2])


def test_tables_of_costs():
    costs = np.ma.masked_equal([[0, 1, 9], [7, 0, 1], [1, 7, 0]], 9)
    for table in (costs, np.asfortranarray(costs.astype("f4").filled(math.inf)), costs.tolist()):
        assert Problem(table).to_dict()["costs"][0][2] is None
        assert solve(Problem(table)).cost == 3
    problem = Problem(np.load("layers.npy"), by="facility", facility_limits=[2, None], stops=[2])
    assert (problem.by, list(problem.facility_limits)) == ("facility", [2, None])
    assert sorted(solve(problem).routes[0].facilities) == [0, 0, 1]


@pytest.mark.parametrize(
    ("team", "counts"),
    [
        ({"stops": [2, 1]}, [(2, 2), (1, 1)]),
        ({"stops": [(2, 5)]}, [(2, 5)]),
        ({"stops": [(1, 2)], "salesmen": 2}, [(1, 2), (1, 2)]),
        ({"stops": "even", "salesmen": 3}, [(1, 1)] * 3),
        ({"salesmen": 2}, [(1, None)] * 2),
    ],
)
def test_teams(team, counts):
    for problem in (Problem(points=RECTANGLE, **team), read("places.csv", **team)):
        assert [(member.least, member.most) for member in problem.salesmen] == counts


@pytest.mark.parametrize(
    ("file", "options", "cost"),
    [
        ("places.csv", {}, 14),
        ("places.csv", {"salesmen": 3, "objective": "longest"}, 10),
        ("places.csv", {"depot": "B", "end": "open"}, 10),
        ("places.csv", {"depot": 2, "end": ["A"]}, 11),
        ("places.csv", {"metric": "tsplib-max", "salesmen": 3}, 22),
        ("places.csv", {"salesmen": 2, "capacity": 4}, 18),
        ("places.csv", {"salesmen": 2, "max_cost": [12, None]}, 18),
        ("places.csv", {"factor": 2}, 28),
        ("places.csv", {"team": "team.csv"}, 18),
        ("table.csv", {"places": "globe.csv"}, 8),
        ("book.xlsx", {"sheet": "Far"}, 18),
        ("odd.csv", {"columns": {"x": 2, "y": "q"}}, 10),
        ("bare.csv", {"layout": "places"}, 12),
        ("marks.csv", {"decimal": "comma"}, 3000),
        ("gaps.csv", {"blanks": "zero"}, 7),
        ("twice.csv", {"repeats": "first"}, 6),
        ("layers.npy", {"by": "salesman", "salesmen": 2}, 12),
    ],
)
def test_reading(file, options, cost):
    assert solve(read(file, **options)).cost == cost


def test_what_else_can_be_read():
    assert list(read("czech.csv", encoding="cp1250").cities) == ["Plzeň", "Břeclav"]
    team = io.StringIO(Path("team.csv").read_text())
    with Path("places.csv").open("rb") as file:
        assert solve(read(file, team=team)).cost == 18
    problem = read(pd.read_csv("places.csv"), team=pd.read_csv("team.csv"))
    assert solve(problem).cost == 18
    assert "4 places" in problem.understood
    assert read("table.csv", places=pd.read_csv("globe.csv")).metric == "haversine"


@pytest.mark.parametrize("method", ["auto", "exact", "heuristic", "paper"])
def test_a_result(method, capsys):
    reports = []
    problem = Problem([[0, 1, 9], [7, 0, 1], [1, 7, 0]], cities=list("ABC"))
    result = solve(
        problem, method, 0.2 if method == "heuristic" else None, 1, 3, progress=reports.append
    )
    assert isinstance(result, Result)
    assert (result.objective, result.cost, result.skipped) == ("total", 3, [])
    assert (result.reason, result.interrupted, result.seconds >= 0) == (None, False, True)
    (route,), last = result.routes, reports[-1]
    assert isinstance(route, Route)
    assert (route.salesman, route.cities, route.names) == (0, [1, 2], ["B", "C"])
    assert (route.cost, route.facilities) == (3, None)
    assert isinstance(last, Progress)
    assert (last.cost, last.bound, last.gap) == (3, result.bound, result.gap)
    assert 0 <= last.seconds <= result.seconds
    assert method == "heuristic" or (result.status, result.bound, result.gap) == ("optimal", 3, 0)
    stated = result.to_dict()
    for key in ("status", "objective", "cost", "bound", "gap", "seconds", "skipped", "reason"):
        assert stated[key] == getattr(result, key)
    assert stated["routes"][0].items() >= {"cities": [1, 2], "names": ["B", "C"]}.items()
    assert capsys.readouterr() == ("", "")


def test_no_plan():
    result = solve(read("no_plan.json"))
    assert (result.status, result.cost, result.gap, result.routes) == ("infeasible", None, None, [])
    assert result.reason


def test_ways_to_start_and_to_stop():
    def interrupt(_):
        raise KeyboardInterrupt

    problem = Problem(points=np.random.default_rng(0).random((150, 2)), salesmen=3)
    first, again = (solve(problem, time_limit=None, threads=1, work_limit=0.02) for _ in range(2))
    assert first.routes == again.routes
    assert solve(problem, start=first, time_limit=0).cost <= first.cost
    assert solve(problem, start=first.to_dict(), gap=0.5, time_limit=None).gap <= 0.5
    stopped = solve(problem, start=first, progress=interrupt, checkpoint="run.checkpoint")
    assert stopped.interrupted
    assert solve(problem, time_limit=0, checkpoint=Path("run.checkpoint")).cost <= first.cost


def test_saving_and_drawing():
    result = solve(read("globe.csv"))
    for extension in ("json", "csv", "xlsx", "html", "geojson", "gpx", "png", "svg", "sol"):
        result.save(path=(path := Path(f"plan.{extension}")))
        assert path.stat().st_size
    assert json.loads(Path("plan.json").read_text()) == result.to_dict()
    axes = Figure().add_subplot()
    assert result.plot(ax=axes) is axes
    assert "<iframe" in result._repr_html_()


def test_a_batch(folder):
    counts, files = [], ["places.csv", "absent.csv"]
    search = {"method": "exact", "time_limit": 60, "threads": 1, "seed": 1, "gap": 0, "workers": 1}
    summary = batch(files, "out", **search, progress=lambda *now: counts.append(now), salesmen=2)
    good, bad = summary.entries
    assert isinstance(summary, Summary)
    assert isinstance(good, Entry)
    assert isinstance(good.result, Result)
    assert (good.name, good.result.cost, good.error) == ("places.csv", 18, None)
    assert (good.reused, good.salesmen, summary.interrupted) == (False, None, False)
    assert (bad.result, "no such file" in bad.error, counts[-1]) == (None, True, (2, 2))
    assert "places.csv  optimal" in str(summary)
    summary.save(path="summary.csv")
    assert list(pd.read_csv("summary.csv")["status"]) == ["optimal", "error"]
    (folder / "in").mkdir()
    (folder / "places.csv").rename(folder / "in" / "places.csv")
    assert batch("in", out="out", salesmen=2).entries[0].reused
    assert batch({"mine": read("table.csv")}).entries[0].name == "mine"
    assert batch([read("table.csv")]).entries[0].name == "problem 1"
    with pytest.raises(InputError):
        batch([read("table.csv")], salesmen=2)


def test_a_sweep():
    counts = []
    search = {"method": "exact", "time_limit": 60, "threads": 1, "seed": 1, "gap": 0, "workers": 1}
    summary = sweep(
        read("places.csv"),
        [1, 3],
        "out",
        stops="even",
        **search,
        progress=lambda *now: counts.append(now),
    )
    assert [(own.salesmen, own.result.cost) for own in summary.entries] == [(1, 14), (3, 24)]
    assert (counts[-1], len(list(Path("out").iterdir()))) == ((2, 2), 2)
    axes = Figure().add_subplot()
    assert summary.plot(ax=axes) is axes
    summary.save("sweep.svg")
    assert "<svg" in Path("sweep.svg").read_text()


def test_a_cluster(client, caplog):
    problem = read("places.csv")
    with caplog.at_level(logging.WARNING, "lexitour"):
        assert solve(problem, cluster=client.scheduler.address).cost == 14
        assert batch([problem], cluster=client).entries[0].result.cost == 14
        assert sweep(problem, [3], cluster=client).entries[0].result.cost == 24
    assert not [record for record in caplog.records if record.name == "lexitour"]
