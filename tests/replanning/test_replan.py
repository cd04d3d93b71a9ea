"""What `replan` keeps, what it matches, and what it refuses."""

import datetime
import io
import pickle
import threading

import pytest

from benchmarks.days import SickDay
from lexitour import InputError, Problem, Salesman, check, read, replan, solve
from tests.helpers.brute_force import optimum
from tests.helpers.random_teams import random_team_problem

QUICK = {"time_limit": None, "threads": 1, "work_limit": 0.05}
PLACES = {"Depot": 0, "York": 10, "Hull": 12, "Ely": -10, "Bath": -14}
OLD = [["York", "Hull"], ["Ely", "Bath"], []]


def on_a_road(places=PLACES, team=("Van 1", "Van 2", "Van 3"), stops=(0, 3), own=None, **rules):
    salesmen = [Salesman(stops, name=name, **own or {}) for name in team]
    rules = {
        key: [by_name.get(city) for city in places] if isinstance(by_name, dict) else by_name
        for key, by_name in rules.items()
    }
    points = [[x, 0] for x in places.values()]
    return Problem(
        points=points, metric="rounded", cities=list(places), **{"salesmen": salesmen} | rules
    )


def old_result(routes=OLD, **keys):
    return check(on_a_road(**keys), routes)


def stops_of(result):
    return [set(route.names) for route in result.routes]


def test_an_optimal_plan_stays_as_it_is_under_any_rules():
    tried = 0
    for seed in range(80):
        stated = random_team_problem(seed)
        problem = Problem(**stated)
        if (old := solve(problem, **QUICK)).status != "optimal":
            continue
        tried += 1
        for firmness in ("never-move", "normal", "afresh"):
            new = replan(problem, old, firmness=firmness, **QUICK, seed=1)
            assert (new.routes, new.changes, new.cost) == (old.routes, [], old.cost), seed
            assert len(new.to_dict()["replan"]["unchanged"]) == len(old.routes)
            assert new.bound is None or new.bound <= old.cost
    assert tried > 30


def test_afresh_gives_the_best_plan_without_the_absent_under_any_rules():
    outcomes = set()
    for seed in range(120):
        stated = random_team_problem(seed)
        problem, (first, *others) = Problem(**stated), stated["salesmen"]
        if not others or not (old := solve(problem, **QUICK)).routes:
            continue
        new = replan(problem, old, 0, firmness="afresh", **QUICK)
        best = optimum(stated | {"salesmen": [first | {"stops": 0}, *others]})
        assert new.cost == (None if best is None else pytest.approx(float(best))), seed
        assert new.bound is None
        assert not new.routes or check(problem, new).status == "feasible"
        outcomes.add(new.status)
    assert outcomes == {"feasible", "infeasible"}


def test_a_generated_day_keeps_its_rules_and_never_move_moves_nobody():
    day = SickDay(101)
    old, today = solve(day.problem(is_today=False), **QUICK), day.problem(is_today=True)
    for now in (None, "11:00"):
        new = replan(today, old, day.absent, now, firmness="never-move", **QUICK)
        assert {own.old_salesman for own in new.changes} == {f"salesman {day.absent}", None}
        assert check(today, new.to_dict()).status == "feasible"


def test_rows_are_matched_by_name_whatever_their_order():
    places = {"Depot": 0, "Leeds": 11, "Bath": -14, "hull": 12, "York": 10}
    new = replan(on_a_road(places, ["Van 3", "Van 2", "Van 1"]), old_result())
    assert stops_of(new) == [set(), {"Bath"}, {"York", "Leeds", "hull"}]
    assert new.to_dict()["changes"] == [
        {"name": "Ely", "from": "Van 2", "to": None},
        {"name": "Leeds", "from": None, "to": "Van 1"},
    ]
    assert (new.status, new.cost, new.bound) == ("feasible", 52, None)


@pytest.mark.parametrize(
    ("firmness", "cost"), [("never-move", 72), (5, 72), ("normal", 52), ("afresh", 52)]
)
def test_a_visit_moves_only_if_that_saves_enough(firmness, cost):
    old = [["York"], ["Ely", "Bath"], ["Hull"]]
    new = replan(on_a_road(), old, firmness=firmness)
    assert (new.cost, new.charges.moved) == (cost, 0)
    assert (new.status, new.bound) == (
        ("optimal", 52) if firmness == "afresh" else ("feasible", None)
    )


@pytest.mark.parametrize(("charge", "visitor", "paid"), [(1, "Van 1", 1), (100, "Van 3", 0)])
def test_the_files_own_owners_are_paid_and_pull(charge, visitor, paid):
    problem = on_a_road(owners={"York": "Van 3"}, move_costs={"York": charge}, stops=(0, 2))
    new = replan(problem, OLD, firmness="firm")
    assert next(own.salesman_name for own in new.routes if "York" in own.names) == visitor
    assert (new.charges.moved, new.cost) == (paid, check(problem, new).cost)


def test_an_optional_visit_is_not_dropped_for_a_trifle():
    problem = on_a_road(skip_costs={"Bath": 7})
    assert replan(problem, OLD).skipped == []
    assert replan(problem, OLD, firmness="afresh").changes[-1] == ("Bath", "Van 2", None)


def test_never_move_says_why_it_cannot():
    problem = on_a_road(demands=dict.fromkeys(PLACES, 3) | {"Hull": 5}, own={"capacity": 6})
    new = replan(problem, OLD, firmness="never-move")
    assert new.status == "infeasible"
    assert "can only be visited by Van 1" in new.reason
    assert "A lower firmness" in new.reason
    assert len(new.partial.left_out) == 1
    assert replan(problem, OLD).status == "feasible"


def test_too_little_room_gives_a_partial_plan():
    new = replan(on_a_road(team=["Van 1", "Van 2"], stops=2), OLD[:2], "Van 2")
    assert (new.status, new.partial.routes[1].cities) == ("infeasible", [])
    assert "room for 2, but 4 cities" in new.reason
    assert len(new.partial.left_out) == 2


def test_even_counts_are_shared_among_those_present():
    problem = Problem(points=[[x, 0] for x in range(13)], salesmen=3, stops="even")
    new = replan(problem, solve(problem), "2")
    assert [len(route.cities) for route in new.routes] == [6, 6, 0]
    assert check(problem, new).status == "feasible"


def test_the_absent_are_excused_only_by_name():
    problem = on_a_road(stops=(1, 3))
    new = replan(problem, [["York"], ["Ely", "Bath"], ["Hull"]], ["Van 3"])
    verdict, listed = check(problem, new.to_dict()), [own.names for own in new.routes]
    assert (verdict.status, verdict.warnings[0].kind) == ("feasible", "replanned")
    assert check(problem, listed).status == "invalid"
    assert check(problem, listed, absent="Van 3").status == "feasible"
    assert [own.kind for own in replan(problem, new).warnings] == ["no_longer_absent"]


@pytest.mark.parametrize("form", ["json", "csv", "xlsx"])
def test_whoever_left_the_team_leaves_no_stop_and_no_fault(form):
    stated = on_a_road(PLACES | {"Home": -20}).to_dict()
    stated["salesmen"][1]["start"] = "Home"
    stated["allowed"] = [None, None, None, ["Van 2", "Van 3"], None, None]
    stated["owners"] = [None, None, None, None, "Van 2", None]
    check(read(stated), OLD).save(file := io.BytesIO(), format=form)
    del stated["salesmen"][1]
    with pytest.raises(InputError, match="no salesman is called 'Van 2'"):
        read(stated)
    today = read(stated, absent="Van 2")
    new = replan(today, io.BytesIO(file.getvalue()), "Van 2")
    assert stops_of(new) == [{"York", "Hull"}, {"Ely", "Bath"}]
    assert (new.skipped, new.cost, check(today, new).status) == ([], 52, "feasible")
    assert replan(today, new).changes == []
    for kind in ("html", "xlsx", "zip"):
        new.save(io.BytesIO(), format=kind)


def with_namesakes(*names):
    return Problem(points=[[x, 0] for x in range(len(names))], cities=names, salesmen=2)


def test_namesakes_are_told_apart_only_while_no_row_has_moved():
    old = check(with_namesakes("Depot", "Smith", "Smith", "Jones"), [[2], [1, 3]])
    longer = with_namesakes("Depot", "Smith", "Smith", "Jones", "Brown")
    assert replan(longer, old, firmness="never-move").routes[0].cities[0] in (2, 4)
    with pytest.raises(InputError, match="2 cities are called 'Smith'"):
        replan(with_namesakes("Depot", "Brown", "Smith", "Smith", "Jones"), old)
    with pytest.raises(InputError, match="2 stops called 'Smith'"):
        replan(with_namesakes("Depot", "Smith", "Jones"), old)


def test_a_namesake_that_is_put_between_the_rows_is_noticed():
    old = check(with_namesakes("Depot", "Smith", "Jones"), [[1], [2]])
    with pytest.raises(InputError, match="2 cities are called 'Smith'"):
        replan(with_namesakes("Depot", "Smith", "Smith", "Jones"), old)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"absent": "Vam 2"}, "no salesman is called 'Vam 2'. Did you mean"),
        ({"absent": [7]}, "there is no salesman 7"),
        ({"now": "10:30"}, "has no clock"),
        ({"firmness": "firn"}, "Did you mean 'firm'"),
        ({"firmness": float("nan")}, "a number from 0"),
        ({"method": "paper"}, "cannot replan"),
        ({"old_plan": 3}, "old_plan: expected a result"),
        ({"old_plan": {"routes": []}}, "has no routes"),
        ({"old_plan": [["Rome"], [], []]}, "none of its 1 stop, such as 'Rome'"),
        ({"old_plan": io.StringIO("salesman,order,name\n")}, "no row has both"),
        ({"old_plan": OLD[:2]}, "does not name its 2 salesmen"),
        ({"absent": 0, "start": old_result()}, "start: it gives stops to someone who is absent"),
        ({"problem": on_a_road(team=["Van 1", "Van 1", "Van 2"])}, "several salesmen are called"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        replan(**{"problem": on_a_road(), "old_plan": old_result()} | arguments)


def test_progress_has_todays_costs_and_stop_is_heard():
    problem, seen, stop = on_a_road(), [], threading.Event()
    new = replan(problem, [["York"], ["Ely", "Bath"], ["Hull"]], progress=seen.append)
    assert (seen[-1].cost, seen[-1].bound) == (new.cost, None)
    assert [set(own.names) for own in seen[-1].routes] == stops_of(new)
    assert pickle.loads(pickle.dumps(new)).changes == new.changes
    stop.set()
    stopped = replan(problem, OLD, "Van 2", stop=stop, time_limit=None)
    assert (stopped.interrupted, stopped.status) == (True, "feasible")


HOURS = {
    "time_unit": "minutes",
    "service_times": dict.fromkeys(PLACES, 30),
    "own": {"shift": ("08:00", "12:00")},
}


@pytest.mark.parametrize(
    ("now", "kept"),
    [("08:00", []), (481, ["Ely"]), (datetime.time(8, 40), ["Ely"]), ("08:41", ["Ely", "Bath"])],
)
def test_the_absent_finish_the_stop_that_they_are_driving_to(now, kept):
    problem = on_a_road(**HOURS)
    new = replan(problem, check(problem, OLD), "Van 2", now)
    assert new.routes[1].names == kept
    assert check(problem, new.to_dict()).status == "feasible"


def test_a_replanned_day_can_be_replanned_again():
    places, team = PLACES | {"Leeds": 20}, ["Van 1", "Van 2"]
    hours = HOURS | {"own": {"shift": ("08:00", "12:00"), "end": "open"}}
    old = old_result(OLD[:2], team=team, **hours)
    first = replan(on_a_road(places, team, **hours), old, now="10:00")
    assert first.routes[0].schedule.stops[-1].arrive == 608
    today = on_a_road(places | {"Wick": 25}, team, (0, 4), **hours)
    second = replan(today, first, now="10:01")
    assert second.routes[0].schedule.stops[:3] == first.routes[0].schedule.stops
    assert (second.routes[0].names[-1], second.warnings) == ("Wick", [])
    assert check(today, second.to_dict()).status == "feasible"


def test_a_past_that_no_longer_fits_is_timed_afresh_or_refused():
    old = old_result(**HOURS)
    slower = on_a_road(**HOURS | {"service_times": dict.fromkeys(PLACES, 40)})
    new = replan(slower, old, now="08:45")
    assert {own.kind for own in new.warnings} == {"past_timed_afresh"}
    assert check(slower, new.to_dict()).status == "feasible"
    with pytest.raises(InputError, match=r"begun by 08:45 .* Van 1 stops at city York"):
        replan(on_a_road(allowed={"York": ["Van 3"]}, **HOURS), old, now="08:45")
    with pytest.raises(InputError, match="Van 2 had set out by 08:45"):
        replan(on_a_road(team=["Van 1", "Van 3"], **HOURS), old, now="08:45")


@pytest.mark.parametrize("gone", ["York", "Hull"])
def test_a_begun_stop_that_was_taken_out_is_told(gone):
    today = on_a_road({name: x for name, x in PLACES.items() if name != gone}, **HOURS)
    new = replan(today, old_result(**HOURS), now="08:50")
    assert [own.kind for own in new.warnings] == ["begun_stop_removed"]
    assert check(today, new.to_dict()).status == "feasible"


def test_a_visit_that_can_no_longer_be_reached_is_left_out_with_its_reason():
    today = on_a_road(PLACES | {"Leeds": 20}, windows={"Leeds": (0, "09:00")}, **HOURS)
    new = replan(today, old_result(**HOURS), now="08:50")
    assert new.status == "infeasible"
    assert "From 08:50 on" in new.reason
    assert "Leeds closes at 09:00; the earliest arrival is 09:10." in new.reason
    assert [own.name for own in new.partial.left_out] == ["Leeds"]
    assert new.partial.routes[:2] == old_result(**HOURS).routes[:2]


@pytest.mark.parametrize("now", [None, "08:05"])
def test_a_visit_for_the_absent_alone_is_left_out_for_that_reason(now):
    team = [
        Salesman((0, 3), name=name, skills=skills, **HOURS["own"])
        for name, skills in [("Van 1", ["gas"]), ("Van 2", []), ("Van 3", [])]
    ]
    today = on_a_road(skills={"Hull": ["gas"]}, salesmen=team, **HOURS)
    new = replan(today, check(today, OLD), "Van 1", now)
    reason = (
        "Hull needs the skill 'gas', and can only be visited by Van 1, who can take no new stops."
    )
    assert [own.reason for own in new.partial.left_out] == [reason]
    assert now is None or new.reason.endswith(f"{reason} Van 1 is absent.")


@pytest.mark.parametrize("now", [None, "08:05"])
def test_no_reason_blames_territories_that_the_file_lacks(now):
    today = on_a_road(team=["Van 1", "Van 2"], stops=2, **HOURS)
    new = replan(today, check(today, OLD[:2]), "Van 2", now)
    assert new.partial.left_out[-1].reason == (
        f"Every place for {new.partial.left_out[-1].name} on these routes is ruled out by the "
        "stop counts."
    )


def test_a_time_after_midnight_counts_on():
    problem = on_a_road(**HOURS | {"own": {"shift": ("23:30", "30:00")}})
    early, late = (replan(problem, OLD, "Van 2", now) for now in ("00:05", "24:05"))
    assert [own.kind for own in early.warnings] == ["now_before_the_night"]
    assert (late.warnings, late.routes[1].names) == ([], ["Ely"])


def test_in_a_week_the_days_before_now_stay_and_those_after_are_free():
    week = [
        Salesman((0, 3), name=f"{who} {day}", person=who, day=day, shift=("08:00", "12:00"))
        for who in "AB"
        for day in ("Mon", "Tue", "Wed")
    ]
    problem = on_a_road(salesmen=week, **HOURS)
    old = check(problem, [["York"], ["Hull", "Ely"], ["Bath"], [], [], []])
    new = replan(problem, old, "A", "tue 08:05")
    assert stops_of(new)[:4] == [{"York"}, {"Hull"}, set(), set()]
    assert (new.warnings, check(problem, new.to_dict()).status) == ([], "feasible")
    assert [own.kind for own in replan(problem, old, now="08:05").warnings] == ["now_on_every_day"]
    with pytest.raises(InputError, match="'Sun' is no day of the team"):
        replan(problem, old, now="Sun 08:05")


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({"share": "Revenue"}, "feasible"),
        ({"share": ["stops", "Revenue"]}, "feasible"),
        ({"share": "Revenue", "columns": {"demand": "Revenue"}, "capacity": 30}, "feasible"),
        ({"share": "Revenue", "columns": {"demand": "Revenue"}, "capacity": 25}, "infeasible"),
    ],
)
def test_fair_shares_widen_for_the_stops_of_the_absent(options, status):
    rows = "".join(f"\nC{at},{at},{at % 2},10" for at in range(1, 7))
    places = io.StringIO(f"name,x,y,Revenue\nDepot,0,0,{rows}")
    problem = read(places, salesmen=3, **options)
    new = replan(problem, solve(problem), absent=0)
    assert new.status == status
    if new.routes:
        assert [len(route.cities) for route in new.routes] == [0, 3, 3]
        assert check(problem, new).status == "feasible"
