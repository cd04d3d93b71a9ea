import re

import pytest

import lexitour
from lexitour import InputError, Problem, solve
from lexitour.problem import data_of
from lexitour.report.explain import _REMARKS, explanation
from tests.helpers.random_problems import random_problem


@pytest.fixture
def tiny(examples_dir):
    return lexitour.read(examples_dir / "tiny.json")


def squeezed(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_the_worked_example_in_the_docs_is_what_explain_prints(tiny, examples_dir):
    page = (examples_dir.parent / "docs" / "paper.md").read_text(encoding="utf-8")
    quoted = squeezed("".join(re.findall(r"```text\n(.*?)```", page, re.DOTALL)))
    assert len(quoted) > 20
    assert set(quoted) - set(squeezed(explanation(data_of(tiny), rows=200))) == {"..."}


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
