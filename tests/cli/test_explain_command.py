"""`lexitour explain` hands its options on. The tables are tested with the paper's method."""

import lexitour
from lexitour.problem import data_of
from lexitour.report.explain import explanation
from tests.helpers.command_line import refusal, run


def test_the_options_reach_the_tables(tiny, saved):
    start = {"routes": [{"cities": [1, 2]}, {"cities": [3, 4]}]}
    expected = explanation(data_of(lexitour.read(tiny, stops=[2, 2])), rows=7, start=start)
    outcome = run("explain", tiny, "--stops", "2,2", "--rows", 7, "--start", saved(start))
    assert outcome == (0, expected + "\n", "")


def test_no_rows(tiny):
    assert "rows: 0 is not a whole number of 1 or more" in refusal("explain", tiny, "--rows", 0)


def test_the_improvements_alone(tiny):
    out = run("explain", tiny, "--improvements", "--words", 30).out
    assert "30 words tried, with 1 improvement." in out
    assert "--words sets. So far VT = 39." in out


def test_options_that_do_not_go_together(tiny):
    assert "goes with --improvements" in refusal("explain", tiny, "--words", 30)
    assert "not allowed with" in refusal("explain", tiny, "--arrays", "--improvements")
