"""`lexitour solve`: its options, its report and its exit status."""

import json

import pytest

from lexitour.report.text import width
from tests.helpers.command_line import refusal, run

PAPER = ("--method", "paper")
HOSTILE = "\x1b[2J\x9b\r\n\u202e\ud800"


def solved(*arguments):
    status, out, err = run("solve", *arguments, *PAPER, "--json")
    assert (status, err) == (0, "")
    return json.loads(out)


@pytest.mark.parametrize("limit", [("--gap", "0.2"), ("--gap", "20%"), ("--work-limit", "0.05")])
def test_a_gap_or_a_work_limit_ends_the_run(limit, saved):
    points = [[city * 37 % 101, city * city % 103] for city in range(200)]
    problem = saved({"points": points, "salesmen": [{"stops": 99}, {"stops": 100}]})
    status, out, _ = run("solve", problem, *limit, "--time-limit", "inf", "--json")
    assert (status, json.loads(out)["status"]) == (0, "feasible")
    assert json.loads(out)["gap"] <= 0.2


def test_the_table_of_routes(tiny):
    status, out, err = run("solve", tiny, *PAPER)
    assert (status, err) == (0, "")
    assert out.startswith(
        "5 cities, 2 salesmen, shared costs, objective total\n"
        "\n"
        "Salesman    Stops  Cost  Route\n"
        "salesman 0      3    26  A -> B -> C -> E -> A\n"
        "salesman 1      1    13  A -> D -> A\n"
        "\n"
        "Total 39: proved optimal in "
    )


def test_json(tiny):
    def names(salesman):
        return {"salesman_name": f"salesman {salesman}", "start_name": "A", "end_name": "A"}

    assert solved(tiny) | {"seconds": 0} == {
        "format": 1,
        "status": "optimal",
        "objective": "total",
        "cost": 39,
        "bound": 39,
        "gap": 0,
        "seconds": 0,
        "skipped": [],
        "charges": {"skipped": 0, "fixed": 0, "moved": 0},
        "partial": None,
        "reason": None,
        "warnings": [],
        "routes": [
            {"salesman": 0, "cities": [1, 2, 4], "names": ["B", "C", "E"], "cost": 26} | names(0),
            {"salesman": 1, "cities": [3], "names": ["D"], "cost": 13} | names(1),
        ],
    }


@pytest.mark.parametrize(
    ("options", "counts"),
    [
        (["--stops", "1,3"], [1, 3]),
        (["--stops", "0-1, 1-1,3-"], [0, 1, 3]),
        (["--stops", "1", "--salesmen", "4"], [1, 1, 1, 1]),
        (["--stops", "even"], [2, 2]),
        (["--salesmen", "1"], [4]),
    ],
)
def test_team_options(tiny, options, counts):
    assert [len(route["cities"]) for route in solved(tiny, *options)["routes"]] == counts


def test_the_other_problem_options(saved):
    path = saved({"points": [[0, 0], [1, 1], [3, 3]], "cities": [*"ABC"]})
    options = ["--salesmen=2", "--objective=longest", "--depot=B", "--metric=rounded"]
    assert "Longest route 6 (total 8): proved optimal" in run("solve", path, *options, *PAPER).out


def test_run_options(tiny):
    assert solved(tiny, "--time-limit", "inf", "--threads", 2, "--seed", 7)["cost"] == 39


def test_facilities_and_a_salesman_at_home(saved):
    costs = [[[0, 1], [9, 0]], [[0, 9], [1, 0]]]
    out = run("solve", saved({"costs": costs, "by": "facility"}), "--stops", "1,0", *PAPER).out
    assert "0 -[0]-> 1 -[1]-> 0" in out
    assert "stays home" in out


def test_routes_wrap_to_the_terminal_and_keep_names_whole(saved, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    names = ["Home", "San Luis Obispo", "東京都千代田区", "Newcastle upon Tyne"]
    path = saved({"cities": names, "points": [[x, 0] for x in range(4)]})
    out = run("solve", path, *PAPER).out
    table = out.split("\n\n")[1]
    assert all(name in table for name in names)
    assert max(map(width, table.splitlines())) <= 60


def test_an_infeasible_problem(saved):
    path = saved({"cities": ["Home", "Island"], "costs": [[0, 1], [None, 0]]})
    status, out, _ = run("solve", path, *PAPER)
    assert status == 1
    assert "proved infeasible" in out
    assert "No allowed leg" in out
    result = json.loads(run("solve", path, *PAPER, "--json").out)
    assert (result["status"], result["cost"], result["routes"]) == ("infeasible", None, [])


def test_no_time_and_no_plan(tiny):
    status, out, _ = run("solve", tiny, *PAPER, "--time-limit", 0)
    assert status == 1
    assert "whether one exists is unknown" in out


def test_a_start_is_kept_when_there_is_no_time_and_improved_when_there_is(tiny, saved):
    start = saved({"routes": [{"cities": [1, 2, 3]}, {"cities": [4]}]})
    status, out, _ = run("solve", tiny, *PAPER, "--start", start, "--time-limit", 0)
    assert status == 0
    assert "Total 52: the best plan found, without a proof." in out
    assert solved(tiny, "--start", start)["cost"] == 39


def test_a_broken_start(tiny, saved):
    start = saved({"routes": [{"cities": [1, 2, 3]}, {"cities": [3]}]})
    assert "start: City D is visited 2 times." in refusal("solve", tiny, "--start", start)


def test_names_stay_text(saved):
    team = [{"name": "[red]" + HOSTILE}]
    path = saved({"cities": ["A", HOSTILE], "costs": [[0, 1], [1, 0]], "salesmen": team})
    stranded = saved({"cities": [HOSTILE, HOSTILE], "costs": [[0, None], [1, 0]]}, "stranded.json")
    plan = saved({"routes": [{"cities": []}]}, "plan.json")
    for text in (
        run("solve", path, *PAPER).out,
        run("solve", stranded, *PAPER).out,
        run("check", path, plan).out,
        run("explain", path).out,
        refusal("solve", path, "--start", plan),
    ):
        assert r"\x1b[2J\x9b\r\n\u202e\ud800" in text
        assert text.replace("\n", "").isprintable()
    assert solved(path)["routes"][0]["names"] == [HOSTILE]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--stops", "4,2"], "Leave it out: 3,1."),
        (["--stops", "3,,1"], "--stops: '' is not a count or a range."),
        (["--stops", "3-1"], "the least, 3, is above the most, 1."),
        (["--stops", "3", "1"], "'1' is one argument too many."),
        (["--stops"], "--stops: expected one argument."),
        (["--stop", "4"], "'--stop' is not an option. Did you mean '--stops'?"),
        (["--salesmen", "two"], "--salesmen: 'two' is not a whole number."),
        (["--objective", "minmax"], "'minmax' is not one of total, longest."),
        (["--depot", "Z"], "no city is called 'Z'."),
        (["--method", "exakt"], "Did you mean 'exact'?"),
        (["--gap", "2"], "For two percent, write 0.02"),
        (["--work-limit", "-1"], "is not a number of work units"),
        (["--time-limit", "5s"], "'5s' is not a number of seconds"),
        (["--time-limit", "-1"], "is not a number of seconds"),
        (["--time-limit", "nan"], "is not a number of seconds"),
        (["--threads", "0"], "threads: 0 is not a whole number of 1 or more."),
        (["--seed", "-1"], "seed: -1 is not a whole number of 0 or more."),
    ],
)
def test_bad_options(tiny, options, message):
    assert message in refusal("solve", tiny, "--json", *options)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Choose a command: solve, check, replan, explain, table-one, batch, sweep, serve."),
        (["slove"], "invalid choice: 'slove'"),
        (["solve"], "required: FILE"),
        (["solve", "absent\x1b.json"], r"absent\x1b.json: cannot be read: no such file"),
    ],
)
def test_bad_usage(arguments, message):
    assert message in refusal(*arguments)


@pytest.mark.parametrize("options", [["solve", "a.csv", "{}"], ["--roads", "{}", "solve", "a.csv"]])
def test_an_address_in_the_wrong_place_is_not_quoted(options):
    message = refusal(*(own.format("http://me:it's-secret@127.0.0.1/key") for own in options))
    assert "http://..." in message
    assert "secret" not in message
    assert "key" not in message
