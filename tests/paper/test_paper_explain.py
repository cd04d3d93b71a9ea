import re

import pytest

import lexitour
from lexitour import InputError, Problem, solve
from lexitour.paper import tally
from lexitour.problem import data_of
from lexitour.report.explain import _REMARKS, explanation, improvements
from tests.helpers.random_problems import random_problem


@pytest.fixture
def tiny(examples_dir):
    return lexitour.read(examples_dir / "tiny.json")


def squeezed(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_the_shipped_example_is_whole_by_default(tiny):
    assert "The search is complete. VT = 39 is optimal." in explanation(data_of(tiny))


def test_the_cost_matrix_has_each_layer_and_no_forbidden_leg():
    costs = [[[9, 1.5], [None, 9]], [[0, 3], [4, 0]]]
    lines = squeezed(explanation(data_of(Problem(costs, by="facility", cities=["A", "B"]))))
    first = lines.index("T From A B") + 1
    assert lines[first : first + 4] == ["0 A - 1.5", "0 B - -", "1 A - 3", "1 B 4 -"]
    arrays = lines.index("City A B") + 1
    assert lines[arrays : arrays + 7] == [
        *("IR 1 1", "IC 1 1", "SW B A", "SWI B A", "SWT 0 1", "LW 1 3"),
        "IT IT(0) = 1, IT(1) = 1",
    ]


def test_the_arrays_are_those_of_the_leader_where_the_table_is_cut(tiny):
    lines = squeezed(explanation(data_of(tiny), rows=5))
    first = lines.index("City A B C D E") + 1
    assert lines[first : first + 5] == [
        *("IR 2 1 0 0 0", "IC 0 1 1 1 0", "SW D,B C - - -", "SWI - A B A -", "LW 1 2 4")
    ]


def test_the_arrays_follow_each_accepted_word(tiny):
    lines = squeezed(explanation(data_of(tiny), rows=5, arrays=True))
    assert [own for own in lines if own[:3] == "LW "] == ["LW 1", "LW 1 2", "LW 1 2 4", "LW 1 2 4"]


def test_a_large_problem_has_neither_matrix_nor_arrays():
    problem = data_of(Problem(points=[[city, 0] for city in range(31)]))
    text = explanation(problem, rows=3)
    assert "are shown for up to 30 cities" in text
    assert "SWI" not in text
    with pytest.raises(InputError, match="up to 30 cities"):
        explanation(problem, arrays=True)


@pytest.mark.parametrize("stride", [1, 7, 5000])
def test_the_improvements_are_those_of_the_full_table(stride, monkeypatch):
    monkeypatch.setattr(tally, "WORDS_IN_STRIDE", stride)
    found = 0
    for seed in range(40):
        problem = data_of(Problem(**random_problem(seed, most_cities=5)))
        full = explanation(problem, rows=150).partition("Search table")[2]
        short = improvements(problem, rows=150, words=150)
        plans = re.findall(r"^ *(\d+)  (\d+(?: \d+)*)  .* a plan: VT = (\S+)", full, re.M)
        listed = re.findall(r"^ *(\d+) +(\S+)  (\d+(?: \d+)*)$", short, re.M)
        assert [(row, word, value) for row, value, word in listed] == plans
        assert f"\n{len(re.findall(r'(?m)^ *[0-9]+  ', full))} word" in short
        assert full.rpartition("sets.")[2].endswith(short.rpartition("sets.")[2].split("\n\n")[-1])
        found += len(plans)
    assert found > 30


def test_the_improvements_fit_a_screen_and_the_last_are_kept(examples_dir):
    towns = lexitour.read(examples_dir / "towns.json", objective="longest")
    whole, short = (improvements(data_of(towns), words=2_000_000, rows=rows) for rows in (10, 3))
    assert len(whole.splitlines()) <= 24
    assert "The last 3:" in short
    assert whole.splitlines()[-9:] == short.splitlines()[-9:]


def test_the_row_limit_cuts_both_tables(tiny):
    lines = squeezed(explanation(data_of(tiny), rows=3))
    assert [line.split()[0] for line in lines if re.match(r"\d+ \d", line)] == ["1", "2", "3"] * 2
    assert "... and 17 more letters." in lines
    assert lines[-1].endswith("It has no plan yet.")


def test_a_search_cut_short_claims_no_proof(tiny):
    text = explanation(data_of(tiny), rows=26)
    assert "So far VT = 39." in text
    assert "optimal" not in text


def test_a_start_plan_gives_the_first_trial_value(tiny):
    text = explanation(data_of(tiny), rows=200, start=solve(tiny, "paper"))
    assert "It starts at 39." in text
    assert "a plan: VT" not in text
    assert "VT = 39 is optimal.\nIt is the cost of the start plan" in text


def test_a_problem_with_no_letters_has_no_plan():
    assert explanation(data_of(Problem([[0, None], [None, 0]])), rows=5).endswith("No plan exists.")


def test_a_long_word_is_shortened():
    costs = [[int(there != (here + 1) % 14) for there in range(14)] for here in range(14)]
    assert "(3 letters) 4 5 6 7 8 9 10 11 12 13 14" in explanation(data_of(Problem(costs)), rows=14)


def test_names_cannot_steer_the_terminal():
    problem = Problem([[0, 1], [1, 0]], cities=["\x1b[2J", "{B}"], salesmen=[{"name": "\x1b[H"}])
    text = explanation(data_of(problem), rows=9)
    assert "\x1b" not in text
    assert "{B}" in text


@pytest.mark.parametrize("rows", [0, -1, 2.5, None])
def test_a_bad_row_limit_is_refused(tiny, rows):
    with pytest.raises(InputError, match="rows"):
        explanation(data_of(tiny), rows=rows)


def test_every_kind_of_problem_is_explained_and_every_reason_is_given():
    problems = [Problem(**random_problem(seed, most_cities=5)) for seed in range(120)]
    text = "\n".join(explanation(data_of(problem), rows=80) for problem in problems)
    for remark in _REMARKS.values():
        assert re.search(".*".join(map(re.escape, re.split(r"\{\w+\}", remark))), text), remark
