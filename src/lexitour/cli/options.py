"""The command's options, and the syntax of their values."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain
from typing import NoReturn

from lexitour import __version__
from lexitour.cli.streams import show
from lexitour.model.errors import InputError, shown, suggestion
from lexitour.model.metrics import METRICS
from lexitour.model.team import Stops, TeamStops, stops_in
from lexitour.read.hints import CHOICES
from lexitour.report.formats import FORMATS
from lexitour.solve import METHODS

_COMMANDS = {
    "solve": "find the best plan, and prove it if time allows",
    "check": "re-verify a plan without the solver",
    "explain": "print the paper's alphabet table and search table",
    "batch": "solve many problems side by side",
    "sweep": "solve one problem with teams of several sizes",
}
_RULES = {
    "--max-cost": "the most that a route may cost",
    "--capacity": "the most that a route's demands may add up to",
    "--factor": "how many times as much a salesman's legs cost",
}
_CHOICES = {
    "layout": "what FILE holds",
    "decimal": "the decimal mark",
    "blanks": "what a blank cost means",
    "repeats": "what to do with rows that repeat a name or pair",
    "by": "what the layers of an array stand for",
}


class _Parser(ArgumentParser):
    """Reports a fault as one message, where argparse would print its usage and exit."""

    def error(self, message: str) -> NoReturn:
        message = message.removeprefix("argument ").rstrip(".")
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
        epilog="Example: lexitour solve places.csv --salesmen 3 --stops even --out plan.html",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lexitour {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND")
    commands = {
        name: subparsers.add_parser(
            name, help=summary, description=f"{summary.capitalize()}.", allow_abbrev=False
        )
        for name, summary in _COMMANDS.items()
    }
    for name, command in commands.items():
        _add_problem_options(command, name)
    for name in ("solve", "batch", "sweep"):
        _add_search_options(commands[name])
    _add_solve_options(commands["solve"])
    _add_batch_options(commands["batch"], out="lexitour-results", summary=".csv")
    _add_batch_options(commands["sweep"], out=None, summary=".csv, or the plot as .png or .svg")
    commands["check"].add_argument("result", metavar="RESULT", help="a result JSON")
    commands["explain"].add_argument(
        "--rows", type=_whole, default=50, metavar="N", help="the most rows a table (default 50)"
    )
    for name in ("solve", "explain"):
        commands[name].add_argument(
            "--start", metavar="RESULT", help="a result JSON with a known plan to improve on"
        )
    return parser, commands


def _add_problem_options(command: _Parser, name: str) -> None:
    if name == "batch":
        command.add_argument("files", metavar="PATH", nargs="+", help="files, or folders of them")
    else:
        command.add_argument(
            "file",
            metavar="FILE",
            help="places or costs as CSV, .xlsx, .xls, .ods, GeoJSON or .npy; a reply of OSRM or "
            "Google; problem JSON, TSPLIB or CVRPLIB; or - for standard input",
        )
    add = command.add_argument_group("the problem (these override the file)").add_argument
    add(
        "--stops",
        type=_stops,
        metavar="LIST",
        help="stops for each salesman, the depot not counted: 4,3,2. An item may be a range: 2-5, "
        "or 3- for 3 or more. One item serves all. 'even' gives counts that differ by at most one",
    )
    if name == "sweep":
        add("--salesmen", type=_sizes, required=True, metavar="LIST", help="such as 1-6 or 2,4,8")
    else:
        add("--salesmen", type=_whole, metavar="N", help="how many; alone, each makes 1 or more")
    add("--objective", metavar="NAME", help="total (the sum of routes; the default) or longest")
    add("--depot", metavar="CITY", help="by name, or by the number the file gives it")
    add("--metric", metavar="NAME", help=f"the distance rule for points: {', '.join(METRICS)}")
    add("--open", action="store_true", help="routes end at their last stop")
    for rule, meaning in _RULES.items():
        add(rule, type=_figures, metavar="LIST", help=f"{meaning}: one for all, or one for each")
    add("--team", metavar="FILE", help="a table of salesmen: name, stops, start, end and limits")
    add("--places", metavar="FILE", help="a list of places, to go with the costs in FILE")
    _add_reading_options(command)


def _add_reading_options(command: _Parser) -> None:
    add = command.add_argument_group("reading (needed only when a message asks)").add_argument
    add(
        "--columns",
        type=_columns,
        action="extend",
        default=[],
        metavar="LIST",
        help="which column is which, by heading or by number from 1: lat=3,lon=2 or cost=minutes",
    )
    add("--sheet", action="append", metavar="NAME", help="a sheet to read; may be repeated")
    add("--encoding", metavar="NAME", help="that of the text, such as cp1250")
    for option, meaning in _CHOICES.items():
        add(f"--{option}", metavar="NAME", help=f"{meaning}: {', '.join(CHOICES[option])}")


def _add_search_options(command: _Parser) -> None:
    add = command.add_argument
    add("--method", default="auto", metavar="NAME", help=f"{', '.join(METHODS)} (default auto)")
    add(
        "--time-limit",
        type=_seconds,
        default=10,
        metavar="SECONDS",
        help="default 10; inf for none. A proof ends the run sooner",
    )
    add("--gap", type=_share, metavar="SHARE", help="stop once within this gap: 0.02 or 2%%")
    add("--seed", type=_whole, default=0, metavar="N", help="default 0")
    add("--cluster", metavar="ADDRESS", help="a Dask scheduler, whose workers join in")


def _add_batch_options(command: _Parser, out: str | None, summary: str) -> None:
    add = command.add_argument
    add("--threads", type=_whole, default=1, metavar="N", help="for each problem (default 1)")
    add("--workers", type=_whole, metavar="N", help="the most processes to use")
    add("--json", action="store_true", help="print the results as JSON, and nothing else")
    add(
        "--out",
        default=out,
        metavar="FOLDER",
        help=f"keeps each result, so that a second run skips it (default {out or 'none'})",
    )
    add(
        "--summary",
        action="append",
        default=[],
        metavar="PATH",
        help=f"save the table as {summary}",
    )


def _add_solve_options(command: _Parser) -> None:
    add = command.add_argument
    add(
        "--work-limit",
        type=_units,
        metavar="UNITS",
        help="stop after so much work, about a second a unit. The run then repeats exactly, "
        "unless the time limit ends it first",
    )
    add("--threads", type=_whole, metavar="N", help="the most threads to use")
    add("--json", action="store_true", help="print the result JSON, and nothing else")
    add(
        "--out",
        action="append",
        default=[],
        metavar="PATH",
        help=f"save as {', '.join(FORMATS)}; may be repeated",
    )
    add("--checkpoint", metavar="PATH", help="save as the run goes; go on from it if it exists")


def _stops(text: str) -> TeamStops:
    if text.strip().lower() == "even":
        return "even"
    return [_stops_item(item) for item in text.split(",")]


def _stops_item(text: str) -> Stops:
    if (stops := stops_in(text)) is None:
        raise ArgumentTypeError(
            f"{shown(text)} is not a count or a range. Write 4,3,2 or 2-5 or 3- or even"
        )
    return stops


def _sizes(text: str) -> Iterable[int]:
    ranges = []
    for item in text.split(","):
        stops = stops_in(item)
        least, most = (stops, stops) if stops is None or isinstance(stops, int) else stops
        if not least or most is None or most < least:
            raise ArgumentTypeError(f"{shown(item)} is not a size or a range, such as 4 or 1-6")
        ranges.append(range(least, most + 1))
    return chain(*ranges)


def _columns(text: str) -> list[tuple[str, str]]:
    items = [item.partition("=") for item in re.split(r",(?=\s*\w+\s*=)", text)]
    if not all(column.strip() for _, _, column in items):
        raise ArgumentTypeError(f"{shown(text)} is not of the form lat=2,lon=3 or cost=minutes")
    return [(role.strip().lower(), column.strip()) for role, _, column in items]


def _whole(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise ArgumentTypeError(f"{shown(text)} is not a whole number") from None


def _figures(text: str) -> list[float]:
    items = text.split(",")
    if any(re.fullmatch(r"0\d+", item) for item in items[1:]):
        raise ArgumentTypeError(f"{shown(text)}: a comma parts two salesmen. Write 1000, not 1,000")
    return [
        int(item) if re.fullmatch(r"\s*\d{1,100}\s*", item) else _number(item, "a number, or inf")
        for item in items
    ]


def _seconds(text: str) -> float:
    return _number(text, "a number of seconds, or inf")


def _units(text: str) -> float:
    return _number(text, "a number of work units")


def _share(text: str) -> float:
    with suppress(ValueError):
        share = float(text.strip().removesuffix("%")) / (100 if "%" in text else 1)
        if 0 <= share <= 1:
            return share
    raise ArgumentTypeError(
        f"{shown(text)} is not a share from 0 to 1. For two percent, write 0.02 or 2%"
    )


def _number(text: str, expected: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise ArgumentTypeError(f"{shown(text)} is not {expected}") from None
