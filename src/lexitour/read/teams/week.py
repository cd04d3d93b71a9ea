"""A week: each salesman has a route for each of his days, and a place is open on some of them."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Any

from lexitour.model.errors import InputError, counted, shown
from lexitour.model.names import joined
from lexitour.model.team import MOST_SALESMEN
from lexitour.model.warning import InputWarning
from lexitour.read.hints import CLOCK_ROLES, DAY_MARK
from lexitour.read.parts import Assembly
from lexitour.read.raw_columns import RawColumn, left_unread, reading, with_role
from lexitour.read.teams.day_columns import days_by_row
from lexitour.read.teams.days import MOST_DAYS, Day, days_in

Member = dict[str, Any]
# The days of a salesman or a place, by their positions in the week.
OwnDays = tuple[int, ...]

_DATE = re.compile(r"\d([-./])\d\d?\1\d")
_NO_DATES = (
    "each day has a clock of its own, so slots and shifts cannot have dates. Write the day in a "
    "column of its own, headed Days."
)


def days_of_option(given: object) -> list[Day]:
    text = ", ".join(map(str, given)) if isinstance(given, list | tuple) else str(given).strip()
    days = days_in(
        f"1-{text}" if text.isdecimal() and not isinstance(given, list | tuple) else text
    )
    kinds = {day.kind for day in days.listed} if days else set()
    if days is None or days.are_excepted or len(kinds) != 1 or len(days.listed) > MOST_DAYS:
        raise InputError(
            f"days: {shown(given)} is not a list of up to {MOST_DAYS} days. Write Mon-Fri, "
            "Mon,Wed,Fri, 2025-03-31..2025-04-04, or how many there are."
        )
    return list(days.listed)


class Week:
    """It has no days if neither the option nor the team's table names any."""

    def __init__(self, assembly: Assembly, option: object) -> None:
        self.days = [] if option is None else days_of_option(option)
        self._of_team: list[OwnDays] | None = None
        self._of_places: list[OwnDays] | None = None
        self._read_team(assembly)
        raw = assembly.places.raw if assembly.places else []
        columns = with_role(raw, "days", "closed", DAY_MARK)
        if not self.days:
            assembly.warnings += _doubts_without_a_week(assembly, columns)
            return
        if _has_dated_times(assembly):
            raise InputError(_NO_DATES)
        groups = [[own] for own in columns if own.role != DAY_MARK] + [with_role(raw, DAY_MARK)]
        said: list[RawColumn] = []
        for group in filter(None, groups):
            with reading(assembly, "closed" if group[0].role == "closed" else "days", group):
                self._of_places = self._own_days([*said, *group])
                said += group

    def _read_team(self, assembly: Assembly) -> None:
        roster = assembly.roster
        if roster is None or not (columns := with_role(roster.raw, "work_days", DAY_MARK)):
            return
        names = [member["name"] for member in roster.members if "name" in member]
        with reading(assembly, "work_days", columns, is_needed=len(set(names)) < len(names)):
            rows = days_by_row(columns, self.days)
            named = {
                day for row in rows for own in row if not own.are_excepted for day in own.listed
            }
            if not self.days and len({day.kind for day in named}) != 1:
                raise InputError("it does not tell which days to plan. Name them with --days.")
            if not self.days and _has_dated_times(assembly):
                raise InputError(_NO_DATES)
            self.days = self.days or sorted(named)
            self._of_team = self._own_days(columns)

    def _own_days(self, columns: Sequence[RawColumn]) -> list[OwnDays]:
        rows = days_by_row(columns, self.days)
        days = list(enumerate(self.days))
        own = {
            row: tuple(at for at, day in days if all(said.has(day) for said in row))
            for row in set(rows)
        }
        return [own[row] for row in rows]

    def routes(self, assembly: Assembly, team: list[Member], is_own: bool) -> list[tuple[int, int]]:
        """Return the salesman and the day of each route. `is_own` is true of the table's team."""
        of_team = self._of_team if is_own else None
        if self._of_team and not is_own:
            if len(set(self._of_team)) > 1:
                raise InputError(
                    f"the file's {len(self._of_team)} salesmen differ in their days, so they "
                    "cannot stand for another team. Change the team in the file."
                )
            of_team = self._of_team[:1] * len(team)
        of_team = of_team or [tuple(range(len(self.days)))] * len(team)
        if not 0 < (count := sum(map(len, of_team))) <= MOST_SALESMEN:
            raise InputError(
                f"the team's days make {counted(count, 'route')}. There must be from 1 to "
                f"{MOST_SALESMEN:,}."
            )
        routes = [(who, day) for who, own in enumerate(of_team) for day in own]
        for (name, day), uses in Counter((team[who]["name"], day) for who, day in routes).items():
            if uses > 1:
                raise InputError(f"two salesmen on {self.days[day].name} are called {shown(name)}.")
        days = joined([day.name for day in self.days], most=7)
        assembly.notes.append(
            f"{counted(len(routes), 'route')} on {days}, with one visit to each place"
        )
        working = {team[who]["name"] for who, _ in routes}
        if idle := [shown(own["name"]) for own in team if own["name"] not in working]:
            assembly.notes.append(f"none of these is a working day of {joined(idle)}")
        return routes

    def route_of(self, person: Member, day: int, may_stay_home: bool) -> Member:
        name = self.days[day].name
        own = {"name": f"{person['name']} {name}", "person": person["name"], "day": name}
        return person | own | {"may_stay_home": may_stay_home}

    def allowed(
        self, routes: list[tuple[int, int]], territories: Sequence[frozenset[int] | None]
    ) -> list[list[int] | None]:
        """Return the routes that may stop at each place, given the salesmen who may."""

        @cache
        def among(who: frozenset[int] | None, days: OwnDays | None) -> list[int] | None:
            found = [
                number
                for number, (person, day) in enumerate(routes)
                if (who is None or person in who) and (days is None or day in days)
            ]
            return None if len(found) == len(routes) else found

        days: Sequence[OwnDays | None] = self._of_places or [None for _ in territories]
        return list(map(among, territories, days))

    def shut_places(self) -> list[int]:
        return [city for city, own in enumerate(self._of_places or ()) if not own]


def _has_dated_times(assembly: Assembly) -> bool:
    parts = (part for part in (assembly.places, assembly.roster) if part)
    roles = (*CLOCK_ROLES["windows"], *CLOCK_ROLES["shift"])
    columns = (part.times[role] for part in parts for role in roles if role in part.times)
    return any(_DATE.search(text) for column in columns for text in column.texts)


def _doubts_without_a_week(assembly: Assembly, columns: list[RawColumn]) -> list[InputWarning]:
    """A column of dates may be a mere record, unless there are slots that all fall on one day."""
    has_slots = "windows" in assembly.arguments
    slots_tell_the_day = has_slots and _has_dated_times(assembly)

    def is_rule(column: RawColumn) -> bool:
        texts = {text.lower() for text in column.cells()} - {""}
        days = (day for text in texts if (own := days_in(text)) for day in own.listed)
        is_weekly = column.role == DAY_MARK or any(day.kind == "weekday" for day in days)
        if column.role == "days" and (len(texts) < 2 or slots_tell_the_day):
            return False
        return is_weekly or (has_slots and column.role == "days")

    advice = (
        "all visits are taken to be on one day. To plan several, use --days Mon-Fri or the like."
    )
    if told := [column for column in columns if column.is_told]:
        raise InputError(f"{told[0].name} needs the days that are planned, as in --days Mon-Fri.")
    doubtful = list(filter(is_rule, columns))
    return [left_unread(doubtful, advice)] if doubtful else []
