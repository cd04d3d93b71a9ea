"""The planner's files and settings, and the problem that `read` makes of them."""

import csv
import io
import re
import secrets
from collections.abc import Mapping
from functools import cached_property
from importlib.resources import files
from typing import Any, Literal, NamedTuple

from pydantic import Field

import lexitour
from lexitour import InputError, Problem
from lexitour.model.data import Objective
from lexitour.model.team import OPEN
from lexitour.problem import data_of
from lexitour.read.assembly import ONLY_A_TEAM
from lexitour.read.column_roles import recorded
from lexitour.read.hints import IGNORE
from lexitour.report.positions import Positions, positions_of
from lexitour.report.text import plain
from lexitour.web.columns import described_tables
from lexitour.web.messages import Body

FileKind = Literal["main", "team", "places", "orders", "depots"]
Example = Literal["deliveries", "home-care"]
Balance = Literal["about even", "even"]


class Sources(NamedTuple):
    """These are set when the server starts. No request can name one."""

    roads: str | None = None
    profile: str | None = None
    geocode: str | None = None

    @property
    def road_options(self) -> dict[str, Any]:
        return {"roads": self.roads, "profile": self.profile} if self.roads else {}


class Settings(Body):
    """The options of `read`, as the page's fields hold them. None leaves it to the files."""

    people: str | None = Field(
        default=None, description="How many, or their names, parted by commas"
    )
    stops: Balance | None = Field(
        default=None, description="For searches, in place of the team's counts"
    )
    objective: Objective | None = None
    depot: str | None = None
    is_open: bool = Field(default=False, description="Routes end at their last stop")
    capacity: float | None = None
    max_cost: float | None = None
    move_cost: str | None = None
    days: str | None = None
    share: str | None = None
    within: str | None = None
    shift: str | None = None
    service_time: str | None = None
    breaks: str | None = None
    max_duration: str | None = None
    speed: str | None = None
    by_road: bool = Field(
        default=True, description="Use the server's source of roads, if it has one"
    )
    minimise: str | None = None
    country: str | None = None
    columns: dict[str, str] = Field(
        default={}, description="By role: a heading, or a number from 1"
    )
    ignored: list[str] = Field(default=[], description="The columns that are not to be read")
    sheet: str | None = Field(default=None, description="Names, parted by commas")
    layout: str | None = None
    decimal: str | None = None
    blanks: str | None = None
    repeats: str | None = None
    unlocated: str | None = None
    encoding: str | None = None
    metric: str | None = None


_PASSED_ON = (
    *("objective", "depot", "capacity", "days", "share", "within", "shift", "service_time"),
    *("breaks", "max_duration", "speed", "layout", "decimal", "blanks", "repeats", "unlocated"),
    *("encoding", "metric", "max_cost", "move_cost"),
)


class Upload(NamedTuple):
    """`name` serves messages alone. Nothing on the disk is opened by it."""

    name: str
    content: bytes
    is_example: bool = False

    def opened(self) -> io.BytesIO:
        file = io.BytesIO(self.content)
        file.name = self.name
        return file


def upload(name: str, content: bytes) -> Upload:
    return Upload(plain(re.split(r"[/\\]", name)[-1].strip()) or "upload", content)


def example(name: Example) -> tuple[dict[FileKind, Upload], Settings]:
    def packaged(file: str) -> Upload:
        return Upload(file, (files("lexitour.web") / "examples" / file).read_bytes(), True)

    if name == "deliveries":
        settings = Settings(people="Van 1, Van 2, Van 3", stops="about even")
        return {"main": packaged("towns.csv")}, settings
    return {"main": packaged("visits.csv"), "team": packaged("carers.csv")}, Settings(speed="25")


class Reading:
    """It has a `problem` or an `error`, and either way the tables as far as they were read."""

    def __init__(
        self, uploads: Mapping[FileKind, Upload], settings: Settings, sources: Sources
    ) -> None:
        self.id = secrets.token_hex(8)
        self.uploads, self.settings = uploads, settings
        self.problem: Problem | None = None
        self.error: str | None = None
        with recorded() as record:
            try:
                self.problem = _read(uploads, settings, sources) if "main" in uploads else None
            except InputError as error:
                self.error = plain(str(error))
            except MemoryError:
                self.error = "There is not enough memory for this problem."
        self.tables = described_tables(record, {own.name for own in uploads.values()})
        # Names alone may as well be towns.
        self.has_only_a_team = ONLY_A_TEAM in (self.error or "") and any(
            column["role"] not in (None, "salesman")
            for table in self.tables
            for column in table["columns"]
        )
        if self.has_only_a_team:
            self.error = f"{uploads['main'].name} is a team. Now drop the places or the costs."

    @cached_property
    def positions(self) -> Positions:
        assert self.problem is not None
        return positions_of(data_of(self.problem))


def next_reading(
    old: Reading | None,
    files: Mapping[FileKind, Upload | None],
    settings: Settings,
    sources: Sources,
) -> Reading:
    """A team that comes as the main file joins the places, whichever of the two came first."""
    kept = {} if old is None else old.uploads

    def with_files(changed: Mapping[FileKind, Upload | None]) -> Reading:
        uploads = {kind: own for kind, own in {**kept, **changed}.items() if own is not None}
        return Reading(uploads, settings, sources)

    if old is None or "main" not in kept or (main := files.get("main")) is None:
        return with_files(files)
    reading = with_files({"team": kept["main"], **files} if old.has_only_a_team else files)
    if reading.problem is None and Reading({"main": main}, Settings(), Sources()).has_only_a_team:
        return with_files(files if old.has_only_a_team else {"team": main})
    return reading


def _read(uploads: Mapping[FileKind, Upload], settings: Settings, sources: Sources) -> Problem:
    options: dict[str, Any] = {name: getattr(settings, name) for name in _PASSED_ON}
    options |= {kind: own.opened() for kind, own in uploads.items() if kind != "main"}
    options["columns"] = {**settings.columns, IGNORE: settings.ignored}
    options["sheet"] = _items(settings.sheet) or None
    options["end"] = OPEN if settings.is_open else None
    if settings.people and "team" not in uploads:
        options |= _team(settings.people)
    if settings.stops is not None:
        # Each search narrows this, among those who are there.
        options["stops"] = [(0, None)]
    if sources.roads and settings.by_road:
        options |= sources.road_options | {"minimise": settings.minimise}
    if sources.geocode:
        options |= {"geocode": sources.geocode, "country": settings.country}
    return lexitour.read(uploads["main"].opened(), **options)


def _items(text: str | None) -> list[str]:
    return [own.strip() for own in re.split(r"[,\n]", text or "") if own.strip()]


def _team(people: str) -> dict[str, Any]:
    if re.fullmatch(r"\s*-?\d{1,9}\s*", people):
        return {"salesmen": int(people)}
    text = io.StringIO()
    csv.writer(text).writerows([["Name"], *([name] for name in _items(people))])
    return {"team": Upload("People", text.getvalue().encode()).opened()}
