"""Runs the command that the arguments name, and turns a failure into a message."""

from argparse import Namespace
from collections.abc import Callable, Sequence

from lexitour.cli import commands
from lexitour.cli.ending import Exit
from lexitour.cli.parser import parse
from lexitour.cli.streams import complain, silence_dask
from lexitour.model import log
from lexitour.model.errors import InputError


def run(arguments: Sequence[str] | None) -> Exit:
    failures: list[str] = []
    status = Exit.BAD_INPUT
    try:
        options = parse(arguments)
        if getattr(options, "cluster", None):
            silence_dask()
        with log.diverted(warning=complain, error=failures.append):
            status = _command(options.command)(options)
    except InputError as error:
        failures.append(str(error))
    except MemoryError:
        failures.append("There is not enough memory for this problem.")
    if failures:
        complain(" ".join(failures))
    return Exit.BAD_INPUT if failures else status


def _command(name: str) -> Callable[[Namespace], Exit]:
    if name in ("batch", "sweep"):
        from lexitour.cli import batch_commands

        return batch_commands.batch if name == "batch" else batch_commands.sweep
    if name == "serve":
        from lexitour.cli.serve_command import serve

        return serve
    if name == "table-one":
        from lexitour.cli.table_one_command import reproduce

        return reproduce
    if name == "check":
        from lexitour.cli.check_command import check

        return check
    if name == "replan":
        from lexitour.cli.replan_command import replan

        return replan
    return {"solve": commands.solve, "explain": commands.explain}[name]
