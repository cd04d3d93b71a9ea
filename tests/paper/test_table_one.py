"""`lexitour table-one`. Its times are not tested, but its counts and its marks are."""

import re

import pytest

from benchmarks.cases import Case
from lexitour.paper.alphabet import build_alphabet
from lexitour.paper.search import Goal, Search
from lexitour.paper.table_one import ROWS, problem_for
from lexitour.problem import data_of
from tests.helpers.command_line import refusal, run


def test_the_problems_are_those_of_the_benchmarks():
    assert [row.cities for row in ROWS] == [10] * 3 + [20] * 3 + [30] * 3
    for row in ROWS:
        assert problem_for(row, 2).to_dict() == Case("shared", row.stops, 2).problem().to_dict()


def test_the_words_are_those_that_the_plain_search_tries():
    problem = data_of(problem_for(ROWS[2], 0))
    search, words = Search(problem, build_alphabet(problem), Goal(longest=False)), 0
    while search.word:
        search.try_word()
        words += 1
    out = run("table-one", "--cities", 10, "--trials", 1, "--time-limit", "inf").out
    assert re.search(rf"3,5,4( +[\d.]+){{6}} +{words:,}  1 of 1", out)
    assert out.endswith("Both methods proved 3 trials, and agree on 3.\n")
    assert ">" not in out


def test_a_run_that_is_cut_short_is_marked_and_claims_no_proof():
    out = run("table-one", "--cities", 30, "--trials", 1, "--time-limit", 0.001).out
    assert re.search(r"10,10,12( +[\d.]+){3}( +>[\d.,]+){4}  0 of 1", out)
    assert re.search(r"10,10,12( +[\d.]+){3}  1 of 1", out)
    assert "short in 3 trials" in out
    assert "agree" not in out


@pytest.mark.parametrize("option", ["--trials 0", "--cities 15", "--time-limit -1"])
def test_bad_options(option):
    name, value = option.split()
    assert value in refusal("table-one", name, value)
