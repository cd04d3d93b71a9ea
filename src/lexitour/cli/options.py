"""The options of each command."""

from argparse import ArgumentParser
from collections.abc import Mapping

from lexitour.cli import values
from lexitour.cli.problem_options import add_problem_options
from lexitour.report.formats import FORMATS
from lexitour.solve import METHODS


def add_options(commands: Mapping[str, ArgumentParser]) -> None:
    for name, command in commands.items():
        if name not in ("serve", "table-one"):
            add_problem_options(command, name)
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


def _add_search_options(command: ArgumentParser) -> None:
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


def _add_batch_options(command: ArgumentParser, out: str | None, summary: str) -> None:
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


def _add_output_options(command: ArgumentParser) -> None:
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


def _add_solve_options(command: ArgumentParser) -> None:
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


def _add_serve_options(command: ArgumentParser) -> None:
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


def _add_replan_options(command: ArgumentParser) -> None:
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


def _add_explain_options(command: ArgumentParser) -> None:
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


def _add_table_one_options(command: ArgumentParser) -> None:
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


def _add_absent(command: ArgumentParser, meaning: str) -> None:
    command.add_argument(
        "--absent", action="append", default=[], metavar="NAME", help=f"{meaning}; may be repeated"
    )
