"""What `replan` does."""

from argparse import Namespace
from functools import partial
from pathlib import Path

import lexitour
from lexitour.cli.commands import search_and_hand_over
from lexitour.cli.ending import Exit
from lexitour.cli.inputs import read_problem
from lexitour.model.errors import InputError
from lexitour.replanning.old_plan import read_old_plan


def replan(options: Namespace) -> Exit:
    old = read_old_plan(options.old_plan)
    for path in filter(None, [*options.out, options.checkpoint]):
        # It is the only record of what people were told.
        if Path(path).exists() and Path(path).samefile(options.old_plan):
            raise InputError(f"{path}: this is the old plan. Choose another name for the new one.")
    problem = read_problem(options, absent=[*options.absent, *old.team])
    solver = partial(
        lexitour.replan,
        old_plan=old,
        absent=options.absent,
        now=options.now,
        firmness=options.firmness,
    )
    return search_and_hand_over(problem, options, solver)
