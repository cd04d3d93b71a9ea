"""The command's options, and its help."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import NoReturn

from lexitour import __version__
from lexitour.cli import values
from lexitour.cli.streams import show
from lexitour.constraints import TEAM_OPTIONS
from lexitour.model.errors import InputError, shown, suggestion
from lexitour.model.metrics import METRICS
from lexitour.read.hints import CHOICES
from lexitour.report.formats import FORMATS
from lexitour.solve import METHODS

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
_CHOICES = {
    "layout": "what FILE holds",
    "decimal": "the decimal mark",
    "blanks": "what a blank cost means",
    "repeats": "what to do with rows that repeat a name or pair",
    "unlocated": "what to do with places that have no coordinates, or 0, 0",
    "by": "what the layers of an array, or several sheets of costs, stand for",
    "service_as": "count service as this alone, and not as cost",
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
    for name, command in commands.items():
        if name not in ("serve", "table-one"):
            _add_problem_options(command, name)
    _add_serve_options(commands["serve"])
    for name in ("solve", "replan", "batch", "sweep"):
        _add_search_options(commands[name])
    for name in ("solve", "replan"):
        _add_solve_options(commands[name])
    _add_replan_options(commands["replan"])
    _add_absent(commands["check"], "a salesman or person who need make no stop")
    _add_batch_options(commands["batch"], out="lexitour-results", summary=".csv")
    _add_batch_options(commands["sweep"], out=None, summary=".csv, or the plot as .png or .svg")
    commands["check"].add_argument(
        "result", metavar="PLAN", help="a result JSON, or a workbook, CSV or .sol, edited or not"
    )
    _add_output_options(commands["check"])
    _add_explain_options(commands["explain"])
    _add_table_one_options(commands["table-one"])
    for name in ("solve", "replan", "explain"):
        commands[name].add_argument(
            "--start", metavar="RESULT", help="a plan to improve on, as check reads it"
        )
    return parser, commands


def _example(name: str) -> str:
    return f"Example: lexitour {name} {_USAGES[name][1]}"


def _add_problem_options(command: _Parser, name: str) -> None:
    if name == "batch":
        command.add_argument("files", metavar="PATH", nargs="+", help="files, or folders of them")
    else:
        command.add_argument(
            "file",
            metavar="FILE",
            help="places or costs as CSV, .xlsx, .xls, .ods, JSON, GeoJSON, GPX, KML or .npy; a "
            "road service's reply; problem JSON, TSPLIB, VRPLIB, Solomon's or TSPTW; or - for "
            "standard input",
        )
    add = command.add_argument_group("the problem (these override the file)").add_argument
    add(
        "--stops",
        type=values.stops,
        metavar="LIST",
        help="stops for each salesman, the depot not counted: 4,3,2. An item may be a range: 2-5, "
        "or 3- for 3 or more. One item serves all. 'even' gives counts that differ by at most one",
    )
    if name == "sweep":
        add(
            "--salesmen",
            type=values.sizes,
            required=True,
            metavar="LIST",
            help="the sizes to try, such as 1-6 or 2,4,8",
        )
    else:
        add(
            "--salesmen",
            type=values.whole,
            metavar="N",
            help="how many; alone, each makes 1 or more",
        )
    add("--objective", metavar="NAME", help="total (the sum of routes; the default) or longest")
    add("--depot", metavar="CITY", help="by name, by the file's number for it, or as LAT,LON")
    add("--metric", metavar="NAME", help=f"the distance rule for points: {', '.join(METRICS)}")
    add("--truncate", type=values.whole, metavar="N", help="cut each distance down to N decimals")
    add("--open", action="store_true", help="routes end at their last stop")
    for key in TEAM_OPTIONS:
        meaning = f"{key.option_help}: one for all, or one for each"
        add(f"--{key.name.replace('_', '-')}", type=values.figures, metavar="LIST", help=meaning)
    add("--team", metavar="FILE", help="a table of salesmen: name, stops, start, end and limits")
    add("--places", metavar="FILE", help="a list of places, to go with the costs in FILE")
    add("--orders", metavar="FILE", help="a table of orders, each a stop at one of the places")
    add("--depots", metavar="FILE", help="a list of depots, apart from the stops")
    add("--strict", action="store_true", help="refuse a problem that has any warning")
    _add_team_options(command)
    _add_clock_options(command)
    _add_road_options(command)
    _add_geocode_options(command, name)
    _add_reading_options(command)


def _add_team_options(command: _Parser) -> None:
    add = command.add_argument_group("fleets, fair shares and weeks").add_argument
    add(
        "--fixed-cost",
        type=values.figures,
        metavar="LIST",
        help="a charge for each salesman who goes out: one for all, or one for each",
    )
    add("--may-stay-home", action="store_true", default=None, help="nobody has to go out")
    add(
        "--all-go-out",
        dest="may_stay_home",
        action="store_false",
        default=None,
        help="nobody may stay home, even with days, counts of vehicles or fixed costs",
    )
    add(
        "--share",
        action="append",
        metavar="COLUMN",
        help="an equal share for each of a column, such as Revenue, or of 'stops'. May be repeated",
    )
    add("--within", metavar="SHARE", help="how far from equal a share may be (default 5%%)")
    add("--days", metavar="DAYS", help="a route for each salesman on each day: Mon-Fri, or dates")
    add(
        "--move-cost",
        metavar="COST",
        help="the charge for taking a place from its usual salesman, or 'never' (default: a "
        "typical leg between two of his places)",
    )


def _add_clock_options(command: _Parser) -> None:
    add = command.add_argument_group(
        "the clock (one value for all; these override the file)"
    ).add_argument
    add("--speed", metavar="KM/H", help="the average speed, where the costs are distances")
    add("--shift", metavar="HOURS", help="the working hours, such as 8:00-16:30 or 22:00-06:00")
    add("--service-time", metavar="LENGTH", help="how long each stop takes, such as 15 (minutes)")
    add(
        "--break",
        dest="breaks",
        action="append",
        metavar="BREAK",
        help="a length and when it may begin: 30@12:00-13:30; or a fixed one: 12:00-12:30. "
        "May be repeated",
    )
    add("--max-duration", metavar="LENGTH", help="the longest working day, such as 8h or 7:30")


def _add_road_options(command: _Parser) -> None:
    add = command.add_argument_group("real roads, in place of straight lines").add_argument
    add("--roads", metavar="SOURCE", help="the address of an OSRM server, or an .osm.pbf map file")
    add("--minimise", metavar="NAME", help="time (in minutes; the default) or distance (in km)")
    add("--profile", metavar="NAME", help="car (the default), bicycle or foot")
    add("--refresh-roads", action="store_true", help="ask again for the answers that are kept")


def _add_geocode_options(command: _Parser, name: str) -> None:
    add = command.add_argument_group("places that have no coordinates").add_argument
    add("--geocode", metavar="SOURCE", help="look them up: towns, or a Nominatim server's address")
    add("--country", metavar="CODE", help="the country to look in, such as GB")
    add("--refresh-geocode", action="store_true", help="ask again for the answers that are kept")
    if name != "batch":
        add("--save-places", metavar="PATH", help="save the list with its coordinates, as .csv")


def _add_reading_options(command: _Parser) -> None:
    add = command.add_argument_group("reading (needed only when a message asks)").add_argument
    add(
        "--columns",
        type=values.columns,
        action="extend",
        default=[],
        metavar="LIST",
        help="which column is which, by heading or by number from 1: lat=3,lon=2 or cost=minutes",
    )
    add("--sheet", action="append", metavar="NAME", help="a sheet to read; may be repeated")
    add("--encoding", metavar="NAME", help="that of the text, such as cp1250")
    add(
        "--no-road",
        type=values.cost,
        metavar="COST",
        help="a cost that means no leg, such as 0 or -1",
    )
    for option, meaning in _CHOICES.items():
        choices = ", ".join(CHOICES[option])
        add(f"--{option.replace('_', '-')}", metavar="NAME", help=f"{meaning}: {choices}")


def _add_search_options(command: _Parser) -> None:
    add = command.add_argument
    add("--method", default="auto", metavar="NAME", help=f"{', '.join(METHODS)} (default auto)")
    add(
        "--time-limit",
        type=values.seconds,
        default=10,
        metavar="SECONDS",
        help="default 10; inf for none. A proof ends the run sooner",
    )
    add("--gap", type=values.share, metavar="SHARE", help="stop once within this gap: 0.02 or 2%%")
    add("--seed", type=values.whole, default=0, metavar="N", help="for random choices (default 0)")
    add("--cluster", metavar="ADDRESS", help="a Dask scheduler, whose workers join in")


def _add_batch_options(command: _Parser, out: str | None, summary: str) -> None:
    add = command.add_argument
    add("--threads", type=values.whole, default=1, metavar="N", help="for each problem (default 1)")
    add("--workers", type=values.whole, metavar="N", help="the most processes to use")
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


def _add_output_options(command: _Parser) -> None:
    add = command.add_argument
    add("--json", action="store_true", help="print the result JSON, and nothing else")
    add(
        "--out",
        action="append",
        default=[],
        metavar="PATH",
        help=f"save as {', '.join(FORMATS)}; may be repeated",
    )
    add("--tiles", metavar="ADDRESS", help="the page's street tiles: https://HOST/{z}/{x}/{y}.png")


def _add_solve_options(command: _Parser) -> None:
    add = command.add_argument
    add(
        "--work-limit",
        type=values.work_units,
        metavar="UNITS",
        help="stop after so much work, about a second a unit. The run then repeats exactly, "
        "unless the time limit ends it first",
    )
    add("--threads", type=values.whole, metavar="N", help="the most threads to use")
    _add_output_options(command)
    add(
        "--partial",
        action="store_true",
        help="without a full plan, save the partial one in every format",
    )
    add("--checkpoint", metavar="PATH", help="save as the run goes; go on from it if it exists")


def _add_serve_options(command: _Parser) -> None:
    add = command.add_argument
    add("--host", default="127.0.0.1", metavar="ADDRESS", help="default 127.0.0.1: this machine")
    add(
        "--port",
        type=values.whole,
        metavar="N",
        help="default 8642 if it is free; 0 for any free one",
    )
    add("--no-browser", action="store_true", help="only print the desk's address")
    add("--roads", metavar="SOURCE", help="the address of an OSRM server, or an .osm.pbf map file")
    add("--profile", choices=("car", "bicycle", "foot"), help="with --roads (default car)")
    add("--geocode", metavar="SOURCE", help="towns, or the address of a Nominatim server")
    add("--tiles", metavar="ADDRESS", help="the map's street tiles: https://HOST/{z}/{x}/{y}.png")


def _add_replan_options(command: _Parser) -> None:
    command.add_argument("old_plan", metavar="OLD_PLAN", help="in any form that check reads")
    _add_absent(command, "a salesman or person who gets no new stops")
    add = command.add_argument
    add(
        "--now",
        type=values.figure_or_text,
        metavar="TIME",
        help="keep what had begun by then: 10:30, or in a week 'Tue 10:30'",
    )
    add(
        "--firmness",
        type=values.figure_or_text,
        default="normal",
        metavar="NAME",
        help="how firmly people keep their visits: never-move, firm, normal (the default), loose "
        "or afresh",
    )


def _add_explain_options(command: _Parser) -> None:
    command.add_argument(
        "--rows",
        type=values.whole,
        metavar="N",
        help="the most rows a table (default 200, or the last 10 improvements)",
    )
    add = command.add_mutually_exclusive_group().add_argument
    add("--arrays", action="store_true", help="show the working arrays at each accepted word")
    add("--improvements", action="store_true", help="show only the words that lower VT")
    command.add_argument(
        "--words",
        type=values.whole,
        metavar="N",
        help="with --improvements, the most words to try (default 20 million)",
    )


def _add_table_one_options(command: _Parser) -> None:
    add = command.add_argument
    add(
        "--cities",
        type=values.whole,
        choices=(10, 20, 30),
        action="append",
        help="only the rows of this size; may be repeated",
    )
    add("--trials", type=values.whole, metavar="N", help="for each row (default 6)")
    add(
        "--time-limit",
        type=values.seconds,
        default=1,
        metavar="SECONDS",
        help="for each run of the paper's method (default 1)",
    )


def _add_absent(command: _Parser, meaning: str) -> None:
    command.add_argument(
        "--absent", action="append", default=[], metavar="NAME", help=f"{meaning}; may be repeated"
    )
