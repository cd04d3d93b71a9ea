"""What the clock says of a broken plan, a false schedule, and a problem without a plan."""

from itertools import permutations

import pytest

from lexitour import InputError, Problem, solve
from lexitour.constraints.clock import clock_of
from lexitour.model.checker import BrokenPlanError
from lexitour.obstacles import obstacle
from lexitour.problem import data_of
from tests.helpers.audits import audit
from tests.helpers.every_timing import StatedClock
from tests.helpers.random_clocks import random_clock_problem
from tests.helpers.stated_problem import StatedProblem

LINE = [[20 * abs(here - there) for there in range(3)] for here in range(3)]


def day(ely=None, york=None, team=None, durations=None, **own):
    """By Ely and York, Ann arrives at 08:20 and 09:10, and is back at 10:20."""
    return Problem(
        LINE,
        cities=["Depot", "Ely", "York"],
        salesmen=team or [{"name": "Ann", "shift": ["08:00", None], **own}],
        durations=durations,
        service_times=[0, 30, 30],
        windows=[None, ely, york],
        time_unit="minutes",
    )


def rest(earliest, latest, duration):
    return [{"window": [earliest, latest], "duration": duration}]


def faults(problem, **route):
    try:
        audit(data_of(problem), {"routes": [{"cities": [1, 2], **route}]})
    except BrokenPlanError as error:
        return error.faults
    return []


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (
            day([0, "08:15"], [[0, "07:00"], ["08:00", "09:00"]], shift=["08:00", "10:00"]),
            [
                "reaches Ely at 08:20 at the earliest, which is 5 min after it closes at 08:15",
                "reaches York at 09:10 at the earliest, which is 10 min after it closes at 09:00",
                "is over at 10:20 at the earliest, which is 20 min after his shift ends at 10:00",
            ],
        ),
        (
            day([0, "08:30"], ["11:00", None], max_duration="3:00"),
            ["takes at least 4 h, which is 1 h more than his max_duration of 3 h"],
        ),
        (
            day([[0, "08:30"], ["12:00", None]], ["11:00", None], max_duration=139.5),
            [
                "takes at least 2 h 20 min, which is 30 s more than his max_duration of "
                "2 h 19 min 30 s"
            ],
        ),
        (
            day([0, "08:20"], [0, "09:10"], breaks=rest("08:30", "09:00", 15)),
            [
                "has no room for his break of 15 min, which must begin by 09:00. "
                "It could begin at 09:40, which is 40 min late"
            ],
        ),
        (
            day(shift=["08:00", "10:30"], breaks=rest("09:00", "10:00", 15)),
            [
                "has no room for his break of 15 min, which must begin by 10:00. "
                "Without it he works until 10:20, which is 20 min later"
            ],
        ),
        (
            day(durations=[[0, 1, 1], [1, 0, None], [1, 1, 0]]),
            ["takes the leg from Ely to York, which has no duration and is thus forbidden"],
        ),
    ],
)
def test_each_missed_limit_is_named_with_its_amount(problem, expected):
    assert faults(problem) == [f"The route of Ann {fault}." for fault in expected]


@pytest.mark.parametrize(
    ("leg", "latest", "fits"),
    [(0.1, 0.3, True), (0.1, 0.299999999, False), (10**15, 3 * 10**15 - 1, False)],
)
def test_whole_times_are_exact_and_others_have_the_tolerance(leg, latest, fits):
    problem = Problem(LINE, durations=[[leg] * 3] * 3, salesmen=[{"shift": [0, latest]}])
    assert (not faults(problem)) == fits
    assert solve(problem).status == ("optimal" if fits else "infeasible")


def schedule(leave=480, ely=(500, 500, 530), york=(565, 565, 595), breaks=(530,), back=635):
    stops = [dict(zip(("arrive", "begin", "end"), own, strict=True)) for own in (ely, york) if own]
    return {"leave": leave, "stops": stops, "breaks": list(breaks), "back": back}


TIMED = day([0, 510], shift=[480, 700], max_duration=200, breaks=rest(520, 540, 15))


def test_any_valid_timing_is_a_true_schedule():
    assert not faults(TIMED, schedule=schedule())
    assert not faults(TIMED, schedule=schedule(york=(565, 600, 630), back=670))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"york": None}, "has 1 stop, but his route has 2"),
        ({"breaks": ()}, "lists 0 breaks, but he has 1"),
        ({"leave": 481}, "has him at Ely at 08:20, but he needs until 08:21"),
        ({"leave": 479}, "begins at 07:59, before his shift does at 08:00"),
        (
            {"ely": (501, 500, 530)},
            "begins the service at Ely at 08:20, before he arrives at 08:21",
        ),
        ({"ely": (500, 511, 541)}, "begins the service at Ely at 08:31, when it is closed"),
        ({"ely": (500, 500, 529)}, "ends the service at Ely at 08:49, but it ends at 08:50"),
        ({"breaks": (None,)}, "lacks the break that must begin by 09:00"),
        ({"breaks": (531,)}, "has a break at 08:51, but he is not free for all of it"),
        ({"breaks": (529,)}, "has a break at 08:49, but he is not free for all of it"),
        ({"breaks": (595,), "back": 650}, "has a break at 09:55, but not from 08:40 to 09:00"),
        ({"back": 634}, "has him at Depot at 10:34, but he needs until 10:35"),
        ({"back": 681}, "lasts 3 h 21 min, but his max_duration is 3 h 20 min"),
        ({"back": 701}, "is over at 11:41, after his shift ends at 11:40"),
    ],
)
def test_a_false_schedule_is_noticed(changes, fault):
    assert f"The schedule of Ann {fault}." in faults(TIMED, schedule=schedule(**changes))


def test_a_malformed_schedule_is_bad_input():
    with pytest.raises(InputError, match=r"routes\[0\].schedule.back: 'late' is not a number"):
        faults(TIMED, schedule=schedule(back="late"))


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (day([0, "08:10"]), "Ely closes at 08:10; the earliest arrival is 08:20."),
        (
            day(york=["12:00", None], shift=["08:00", "13:00"]),
            "York does not open until 12:00: with a stop there, the day of Ann is not over before "
            "13:10, but his shift ends at 13:00.",
        ),
        (
            day(team=[{"max_duration": 80}, {"max_duration": 100}]),
            "York takes too long: with a stop there, the day of salesman 1 lasts at least "
            "1 h 50 min, but his max_duration is 1 h 40 min. Nobody else comes closer.",
        ),
        (
            day(durations=[[0, 1, None], [1, 0, None], [1, 1, 0]]),
            "York is on no route of allowed legs from the start to the end of any salesman.",
        ),
        (
            day(speed=10, max_duration=50),
            "The service takes 1 h, but the team can work for 50 min in all.",
        ),
        (
            day(["09:00", "09:10"], ["09:05", "09:15"]),
            "Ely and York must all be served at once, just after 09:15, but the team has only "
            "1 salesman.",
        ),
    ],
)
def test_a_quick_look_says_why_there_is_no_plan(problem, reason):
    assert obstacle(data_of(problem)) == reason


@pytest.mark.parametrize(
    ("latest", "arrival", "late"),
    [
        ("08:10", "08:21", "11 min"),
        ("08:20", "08:20:45", "45 s"),
        ("08:10:30", "08:20:45", "10 min"),
    ],
)
def test_a_miss_shows_seconds_only_where_they_matter(latest, arrival, late):
    problem = day([0, latest], durations=[[0, 20.75, 40], [20, 0, 20], [40, 20, 0]])
    assert f"at {arrival} at the earliest, which is {late} " in faults(problem)[0]
    assert obstacle(data_of(problem)).endswith(f"the earliest arrival is {arrival}.")


def test_a_city_is_in_reach_by_a_way_round():
    slow = [[0, 5, 500], [5, 0, 5], [5, 5, 0]]
    assert solve(day(york=[0, "08:40"], durations=slow)).routes[0].names == ["Ely", "York"]
    reason = solve(day(york=[0, "08:39"], durations=slow)).reason
    assert reason == "York closes at 08:39; the earliest arrival is 08:40."


def test_the_search_blames_the_mildest_part_of_the_clock():
    problem = day(shift=["08:00", "10:30"], breaks=rest("09:00", "10:00", 15))
    assert solve(problem).reason.endswith("does not fit the clock. There is a plan without breaks.")


def test_no_valid_route_has_a_city_that_is_said_to_be_out_of_reach():
    reasons = 0
    for seed in range(200):
        stated = StatedProblem(random_clock_problem(seed))
        problem, oracle = data_of(Problem(**stated.json)), StatedClock(stated)
        for salesman in range(len(stated.team)):
            why = clock_of(problem).why_none_can_stop
            out = {city for city in stated.stops if why(problem, city, [salesman])}
            reasons += len(out)
            for count in (1, 2, 3):
                for stops in permutations(stated.stops, count):
                    assert out.isdisjoint(stops) or not oracle.fits(salesman, stops), seed
    assert reasons > 100
