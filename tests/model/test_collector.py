"""The cycle collector rests while a large team's plan is handed over, and is left as it was."""

import gc

import pytest

from lexitour import Problem, solve
from lexitour.model import run

PROBLEM = Problem([[0, 1, 2], [3, 0, 4], [5, 6, 0]], stops=[(0, 2)] * 60)


@pytest.fixture(params=[True, False], ids=["on", "off"])
def was_on(request):
    if not request.param:
        gc.disable()
    yield request.param
    gc.enable()


@pytest.mark.parametrize("step", ["price", "Route"])
def test_it_rests_while_a_plan_is_handed_over(monkeypatch, was_on, step):
    real, states = getattr(run, step), set()

    def noting(*arguments, **keywords):
        states.add(gc.isenabled())
        return real(*arguments, **keywords)

    monkeypatch.setattr(run, step, noting)
    solve(PROBLEM)
    assert states == {False}
    assert gc.isenabled() == was_on


def test_ctrl_c_during_a_check_leaves_it_as_it_was(monkeypatch, was_on):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(run, "price", interrupt)
    assert solve(PROBLEM).interrupted
    assert gc.isenabled() == was_on
