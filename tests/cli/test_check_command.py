"""`lexitour check`."""

import pytest

from tests.helpers.command_line import refusal, run


@pytest.mark.parametrize("name", ["tiny", "by_leg", "by_facility"])
def test_a_saved_result_is_valid(examples_dir, tmp_path, name):
    problem, plan = examples_dir / f"{name}.json", tmp_path / "plan.json"
    run("solve", problem, "--method", "paper", "--out", plan)
    status, out, _ = run("check", problem, plan)
    assert status == 0
    assert out.startswith("The plan is valid. Total ")


def test_the_problem_options_apply(tiny, saved):
    plan = saved({"routes": [{"cities": [1, 2]}, {"cities": [3, 4]}]})
    assert run("check", tiny, plan, "--stops", "2,2", "--objective", "longest") == (
        0,
        "The plan is valid. Longest route 17 (total 27).\n",
        "",
    )
    assert run("check", tiny, plan) == (
        1,
        "The plan is invalid.\n"
        "  The route of salesman 0 has 2 stops, but must have 3.\n"
        "  The route of salesman 1 has 2 stops, but must have 1.\n",
        "",
    )


def test_a_long_list_of_faults_is_cut_short(saved):
    problem = saved({"points": [[x, 0] for x in range(32)]})
    status, out, _ = run("check", problem, saved({"routes": [{"cities": [1]}]}, "plan.json"))
    assert status == 1
    assert out.endswith("City 21 is not visited.\n  And 10 more.\n")


def test_a_file_that_is_no_result_is_bad_input(tiny, saved):
    assert "tiny.json: expected a result" in refusal("check", tiny, tiny)
    assert "cut.json: line 1" in refusal("check", tiny, saved('{"routes": [', "cut.json"))
