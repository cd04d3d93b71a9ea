"""Once a search has shown that there is no plan: a kind of rule without which there is one."""

from collections.abc import Callable

from lexitour.model.advice import hardest_to_change_first
from lexitour.model.limits import STEPS_IN_WORK_UNIT, Limits
from lexitour.model.run import Run
from lexitour.obstacles import obstacle
from lexitour.problem import data_of, replaced

# For each kind of rule. An answer that takes longer is not worth the wait.
_MOST_WORK = 2 * STEPS_IN_WORK_UNIT


def blame(run: Run, search: Callable[[Run], None]) -> str:
    """Return a sentence that names such a rule, or nothing if none is found in the time left."""
    rules = reversed(hardest_to_change_first(run.problem))
    suspects = [way for rule in rules for way in rule.relaxations(run.problem)]
    for tried, (when_relaxed, changes) in enumerate(suspects):
        share = 1 / (len(suspects) - tried)
        if not run.seconds_left or not run.work_left:
            break
        seconds, work = share * run.seconds_left, min(_MOST_WORK, share * run.work_left)
        relaxed = replaced(run.problem, **changes)
        limits = Limits(seconds, work, any_plan=True)
        trial = Run(data_of(relaxed), limits, run.seed, is_stopped=run.is_stopped)
        if obstacle(trial.problem) is None:
            search(trial)
        if trial.best is not None:
            return f" There is a plan {when_relaxed}."
    return ""
