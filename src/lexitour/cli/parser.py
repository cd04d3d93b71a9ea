"""Reads the command line, and words its faults and its help."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import NoReturn

from lexitour import __version__
from lexitour.cli.options import add_options
from lexitour.cli.streams import show
from lexitour.model.errors import InputError, shown, suggestion

_COMMANDS = {
    "solve": "find the best plan, and prove it if time allows",
    "check": "price, time and verify a plan as it stands, and save it",
    "replan": "plan again, close to an old plan, and say what changed",
    "explain": "follow the paper's search step by step, with its tables and arrays",
    "table-one": "run the paper's Table I again, by its method and by 'exact'",
    "batch": "solve many problems side by side",
    "sweep": "solve one problem with teams of several sizes",
    "serve": "open a planning desk in the browser, and an HTTP interface",
}
# What each command cannot do without, and an example.
_USAGES = {
    "solve": ("FILE", "places.csv --salesmen 3 --stops even --out plan.html"),
    "check": ("FILE PLAN", "places.csv plan.xlsx --team team.csv --out new.xlsx"),
    "replan": ("FILE OLD_PLAN", "places.csv plan.json --team team.csv --absent Ann"),
    "explain": ("FILE", "costs.csv --stops 3,2 --improvements"),
    "table-one": ("", "--cities 10"),
    "batch": ("PATH [PATH ...]", "problems/ --summary table.csv"),
    "sweep": ("FILE --salesmen LIST", "places.csv --salesmen 1-6 --summary sizes.png"),
    "serve": ("", "--roads city.osm.pbf"),
}


class _Parser(ArgumentParser):
    """Reports a fault as one message, where argparse would print its usage and exit."""

    def error(self, message: str) -> NoReturn:
        message = message.removeprefix("argument ").rstrip(".")
        # A server's address in the wrong place may hold a password or a key.
        message = re.sub(r"""(?i)(https?://)\S*?(?=['"]?(\s|$))""", r"\1...", message)
        raise InputError(f"{message}. See '{self.prog} --help'.")

    def _print_message(self, message: str, file: object = None) -> None:
        # The help and the version may meet a closed pipe, like any other output.
        show(message.rstrip("\n"))

    def long_options(self) -> list[str]:
        return [name for name in self._option_string_actions if name.startswith("--")]


def parse(arguments: Sequence[str] | None) -> Namespace:
    parser, commands = _parsers()
    options, unknown = parser.parse_known_args(arguments)
    if unknown:
        _refuse(unknown[0], commands.get(options.command, parser))
    if options.command is None:
        parser.error(f"Choose a command: {', '.join(commands)}")
    return options


def _refuse(word: str, parser: _Parser) -> NoReturn:
    if not word.startswith("-"):
        parser.error(f"{shown(word)} is one argument too many. Quote a value that has spaces")
    name = word.partition("=")[0]
    hint = suggestion(name, parser.long_options(), closeness=0.75)
    raise InputError(f"{shown(name)} is not an option.{hint or f' See {parser.prog} --help.'}")


def _parsers() -> tuple[_Parser, dict[str, _Parser]]:
    # An abbreviation that works today would break as soon as a similar option is added.
    parser = _Parser(
        prog="lexitour",
        description="Split cities among a team and order each route.",
        epilog=_example("solve"),
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lexitour {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND")
    commands = {
        name: subparsers.add_parser(
            name,
            help=summary,
            usage=" ".join(filter(None, ["%(prog)s", _USAGES[name][0], "[options]"])),
            epilog=_example(name),
            description=f"{summary[0].upper()}{summary[1:]}.",
            allow_abbrev=False,
        )
        for name, summary in _COMMANDS.items()
    }
    add_options(commands)
    return parser, commands


def _example(name: str) -> str:
    return f"Example: lexitour {name} {_USAGES[name][1]}"
