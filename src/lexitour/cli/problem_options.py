"""The options that say what the problem is, and how to read it."""

from argparse import ArgumentParser

from lexitour.cli import values
from lexitour.constraints import TEAM_OPTIONS
from lexitour.model.metrics import METRICS
from lexitour.read.hints import CHOICES

_CHOICES = {
    "layout": "what FILE holds",
    "decimal": "the decimal mark",
    "blanks": "what a blank cost means",
    "repeats": "what to do with rows that repeat a name or pair",
    "unlocated": "what to do with places that have no coordinates, or 0, 0",
    "by": "what the layers of an array, or several sheets of costs, stand for",
    "service_as": "count service as this alone, and not as cost",
}


def add_problem_options(command: ArgumentParser, name: str) -> None:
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


def _add_team_options(command: ArgumentParser) -> None:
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


def _add_clock_options(command: ArgumentParser) -> None:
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


def _add_road_options(command: ArgumentParser) -> None:
    add = command.add_argument_group("real roads, in place of straight lines").add_argument
    add("--roads", metavar="SOURCE", help="the address of an OSRM server, or an .osm.pbf map file")
    add("--minimise", metavar="NAME", help="time (in minutes; the default) or distance (in km)")
    add("--profile", metavar="NAME", help="car (the default), bicycle or foot")
    add("--refresh-roads", action="store_true", help="ask again for the answers that are kept")


def _add_geocode_options(command: ArgumentParser, name: str) -> None:
    add = command.add_argument_group("places that have no coordinates").add_argument
    add("--geocode", metavar="SOURCE", help="look them up: towns, or a Nominatim server's address")
    add("--country", metavar="CODE", help="the country to look in, such as GB")
    add("--refresh-geocode", action="store_true", help="ask again for the answers that are kept")
    if name != "batch":
        add("--save-places", metavar="PATH", help="save the list with its coordinates, as .csv")


def _add_reading_options(command: ArgumentParser) -> None:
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
