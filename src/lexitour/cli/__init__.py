"""The command `lexitour`: options in, report out."""

from collections.abc import Sequence

from lexitour.cli import commands
from lexitour.cli.commands import Exit
from lexitour.cli.options import parse
from lexitour.cli.streams import complain
from lexitour.model.errors import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    try:
        options = parse(arguments)
        run = {"solve": commands.solve, "check": commands.check, "explain": commands.explain}
        return run[options.command](options)
    except InputError as error:
        complain(str(error))
        return Exit.BAD_INPUT
    except MemoryError:
        complain("There is not enough memory for this problem.")
        return Exit.BAD_INPUT
    except KeyboardInterrupt:
        complain("Interrupted.")
        return Exit.INTERRUPTED
