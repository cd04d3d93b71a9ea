"""Decides whether a problem has a clock, and enters its keys.

Only a limit starts a clock, or the user's word. The length of a visit or a speed alone would change
no plan, so a problem with nothing else stays as it is.
"""

from collections.abc import Iterable, Mapping, Sequence

from lexitour.model.errors import InputError
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning
from lexitour.read.clock.cells import UnreadableError
from lexitour.read.clock.rules import Rules, Times
from lexitour.read.clock.travel import (
    KM,
    MINUTES,
    Travel,
    speed_in_units,
    speeds_in,
    table_of,
    takes_speed,
    travel_of,
)
from lexitour.read.hints import CLOCK_ROLES, PLACE_CLOCK
from lexitour.read.parts import Assembly, Column, Legs, Roster, TimeColumn
from lexitour.read.units import Unit, is_time

_ADD_SHIFT = "To plan by the clock, give the working hours with --shift"


class ClockEntry:
    """`team_keys` are the clock's keys that the salesmen have already."""

    def __init__(
        self,
        assembly: Assembly,
        legs: Legs | None,
        roster: Roster | None,
        team_keys: set[str],
        service_as: str | None,
    ) -> None:
        self.assembly, self.legs, self.roster, self.team_keys = assembly, legs, roster, team_keys
        self.service_as = service_as
        self.columns = {
            **(assembly.places.times if assembly.places else {}),
            **(roster.times if roster else {}),
        }
        # The released roles whose columns may serve the clock too, by the clock's role.
        self.borrowed: dict[str, Column] = {}
        self.is_asked_for = bool(team_keys) or bool(legs and legs.asks_for_clock)

    def enter(self, options: Mapping[str, TimeColumn]) -> bool:
        """Tell whether there is a clock."""
        self._override(options)
        self._borrow()
        while True:
            try:
                return self._enter_what_remains()
            except UnreadableError as error:
                if error.column.is_told:
                    place = "" if error.column.is_option else f"{self._file_of(error.column)}: "
                    raise InputError(f"{place}{error}.") from None
                group = next(own for own in CLOCK_ROLES.values() if error.column in self._of(own))
                self._leave_unread(group, f"{error}.")

    def _override(self, options: Mapping[str, TimeColumn]) -> None:
        for role, option in options.items():
            group = next(own for own in CLOCK_ROLES.values() if role in own)
            if replaced := [own.name for own in self._take(group)]:
                self.assembly.notes.append(f"{option.name} replaces {joined(replaced)}")
            self.columns[role] = option

    def _borrow(self) -> None:
        places, arguments = self.assembly.places, self.assembly.arguments
        if places and (service := places.columns.get("service")):
            is_timed = self.service_as == "time" or is_time(service.unit)
            is_plain = service.unit is None and "cost" not in service.name.lower()
            if is_timed or (is_plain and self.assembly.unit_of_costs_may_be_time):
                self._borrow_column(
                    "service_time", service, arguments["service"], bool(self.service_as)
                )
        limit = self.roster.columns.get("max_cost") if self.roster else None
        if self.roster and limit and is_time(limit.unit) and not limit.is_told:
            figures = [member.get("max_cost") for member in self.roster.members]
            self._borrow_column("max_duration", limit, figures, is_told=False)

    def _borrow_column(
        self, role: str, column: Column, figures: Iterable[object], is_told: bool
    ) -> None:
        self.borrowed[role] = column
        texts = ["" if figure is None else str(figure) for figure in figures]
        unit = column.unit if is_time(column.unit) and column.unit and column.unit.size else None
        borrowed = TimeColumn(
            column.name, column.typed_name, texts, lambda _: column.name, unit, is_told, True
        )
        self.columns.setdefault(role, borrowed._replace(is_borrowed=True))

    def _enter_what_remains(self) -> bool:
        assembly, columns = self.assembly, self.columns
        if (speed := columns.get("speed")) and not takes_speed(assembly):
            raise UnreadableError(speed, 0, "cannot apply, as the travel times are given")
        speeds = speeds_in(speed) if speed else {}
        of_costs = assembly.unit_of_costs
        has_durations = bool(self.legs and self.legs.durations)
        costs_are_times = assembly.unit_of_costs_may_be_time and not speeds and not has_durations
        limits = self._limits(is_day_a_limit=not costs_are_times)
        is_told = any(own.is_told for own in columns.values())
        if not (limits or is_told or self.is_asked_for):
            return self._do_without(_ADD_SHIFT + "." if costs_are_times else None)
        limit = self.borrowed.get("max_duration")
        if limit and costs_are_times and not limit.needs_known_unit:
            # Under a heading such as Max time, it limits costs that are times.
            del self.borrowed["max_duration"]
            self._drop_borrowed("max_duration")
        service = self.borrowed.get("service_time")
        if service and service.unit is None and not (costs_are_times or self.service_as):
            del self.borrowed["service_time"]
            self._drop_borrowed("service_time")
        times = Times(columns)
        on_the_clock = times.show_the_clock()
        travel = travel_of(
            assembly, self.legs, bool(speeds) or "speed" in self.team_keys, on_the_clock
        )
        is_unit_assumed = travel.unit is None and on_the_clock
        unit = MINUTES if is_unit_assumed or travel.lack else travel.unit
        is_stated = "time_unit" in assembly.arguments
        of_lengths = (
            unit if unit and (is_stated or self._is_service_a_cost(costs_are_times)) else None
        )
        rules = Rules(times, unit, of_lengths or MINUTES)
        if travel.lack:
            return self._refuse_or_do_without(travel.lack)
        if speeds and unit:
            if of_costs is None or of_costs.size is None:
                assembly.unit_of_costs = of_costs = KM
                assembly.notes.append("distances are taken to be in km")
            rules.by_row["speed"] = {
                row: speed_in_units(own, of_costs, unit) for row, own in speeds.items()
            }
            rules.shown["speed"] = f"{speeds[0]:g} km/h"
        self._enter_travel(travel, unit, is_unit_assumed)
        self._release_borrowed(costs_are_times)
        self._enter_rules(rules)
        return True

    def _is_service_a_cost(self, costs_are_times: bool) -> bool:
        """It is then in the unit of the costs, unless it states another."""
        service = self.columns.get("service_time")
        return bool(costs_are_times and service and service.is_borrowed and not service.is_told)

    def _limits(self, is_day_a_limit: bool) -> list[TimeColumn]:
        limits = self._of(own for own in self.columns if own not in ("service_time", "speed"))
        return [column for column in limits if is_day_a_limit or not column.is_borrowed]

    def _refuse_or_do_without(self, lack: str) -> bool:
        """Only a clock that the user has asked for is insisted on."""
        needy = [own for own in self.columns.values() if own.is_told]
        if not (needy or self.is_asked_for):
            return self._do_without(f"A clock needs travel times, but {lack}.")
        names = joined([own.name for own in needy]) if needy else "a clock"
        raise InputError(
            f"{self._file_of(needy[0]) + ': ' if needy and not needy[0].is_option else ''}"
            f"to keep to {names}, the plan needs travel times, but {lack}."
        )

    def _do_without(self, advice: str | None) -> bool:
        for role in list(self.columns):
            self._drop_borrowed(role)
        is_timed = "speed" in self.columns or (self.legs and self.legs.durations)
        speed = "" if is_timed or self.assembly.is_by_road else " and an average --speed"
        self._leave_unread(list(self.columns), advice or f"{_ADD_SHIFT}{speed}.")
        return False

    def _drop_borrowed(self, role: str) -> None:
        if self.columns[role].is_borrowed:
            del self.columns[role]

    def _leave_unread(self, roles: Iterable[str], cause: str) -> None:
        roles = [role for role in roles if role in self.columns]
        columns = self._take(roles)
        for role in roles:
            self.borrowed.pop(role, None)
        if not columns:
            return
        names, are = joined([own.name for own in columns]), "are" if columns[1:] else "is"
        fate = "copied, but not read" if set(roles) <= {*PLACE_CLOCK} else "not read"
        self.assembly.notes.append(f"{names} {are} {fate}")
        message = (
            f"{names} {are} not read, so the plan does not heed {'them' if columns[1:] else 'it'}. "
            f"{cause[0].upper()}{cause[1:]} To accept that, use {_ignoring(columns)}."
        )
        self.assembly.warnings.append(InputWarning("unread_rule", message))

    def _enter_travel(self, travel: Travel, unit: Unit | None, is_unit_assumed: bool) -> None:
        assembly = self.assembly
        if unit is None:
            assembly.notes.append("times are in the same unit as the travel")
        else:
            assembly.arguments["time_unit"] = unit.name
        if self.legs and travel.durations:
            order = assembly.order or range(self.legs.size)
            assembly.arguments["durations"] = table_of(travel.durations, self.legs, list(order))
            assembly.notes.append(f"travel times are {self.legs.name_of_durations}")
        elif is_unit_assumed:
            assembly.unit_of_costs = MINUTES
        if is_unit_assumed:
            remedy = "Write their unit in their heading or in the table's corner"
            if self.legs is None:
                remedy = (
                    "If they are km, give an average --speed. --speed 60 keeps them as they are"
                )
            elif not travel.durations:
                remedy += ", and give --speed if they are distances"
            what = "durations" if travel.durations else "costs"
            message = f"The {what} have no unit, so they are taken for minutes of travel. {remedy}."
            assembly.warnings.append(InputWarning("unit_unknown", message))

    def _release_borrowed(self, costs_are_times: bool) -> None:
        """Take from the cost what is time alone."""
        assembly, places = self.assembly, self.assembly.places
        service = places.columns.get("service") if places else None
        if places and service and "service_time" in self.borrowed:
            if self.service_as or not costs_are_times:
                del places.columns["service"], assembly.arguments["service"]
                self._unsay(f"service is {service.name}")
                if not self.columns["service_time"].is_borrowed:
                    assembly.notes.append(f"{service.name} is copied, but not read")
                if service.cells and service.cells not in assembly.extras:
                    assembly.extras += (service.cells,)
        elif service and service.unit is None and "service_time" not in self.columns:
            message = (
                f"{service.name} adds to the cost, and takes no time. If it is the length of a "
                "visit, use --service-as time. If not, head it 'Service cost'."
            )
            if "cost" not in service.name.lower():
                assembly.warnings.append(InputWarning("unit_unknown", message))
        if self.roster and (limit := self.borrowed.get("max_duration")):
            del self.roster.columns["max_cost"]
            self._unsay(f"max_cost is {limit.name}")
            for member in self.roster.members:
                member.pop("max_cost", None)

    def _unsay(self, beginning: str) -> None:
        notes = self.assembly.notes
        notes[:] = [note for note in notes if not note.startswith(beginning)]

    def _enter_rules(self, rules: Rules) -> None:
        assembly = self.assembly
        for key, group in CLOCK_ROLES.items():
            values, columns = rules.by_row.get(key, {}), self._of(group)
            if not columns:
                continue
            if group[0] in PLACE_CLOCK:
                rows = [0] * assembly.size if columns[0].is_option else range(assembly.size)
                assembly.arguments[key] = list(map(values.get, rows))
            elif columns[0].is_option:
                assembly.rules_for_all[key] = values.get(0)
            elif self.roster:
                for row, value in values.items():
                    self.roster.members[row][key] = value
        for role, column in self.columns.items():
            names = (" and " if role == "break" else " or ").join(
                own.name for own in column.with_others
            )
            source = rules.shown.get(role, "none") if column.is_option else names
            assembly.notes.append(f"{role} is {source}")
        if copied := [own.name for own in self._of(PLACE_CLOCK) if own.is_copied]:
            assembly.notes.append(f"{joined(copied)} {'are' if copied[1:] else 'is'} also copied")
        assembly.time_headings = tuple(own.heading for own in self._of(PLACE_CLOCK))
        assembly.notes += rules.day.notes
        assembly.warnings += [
            InputWarning("time_guessed", doubt[0].upper() + doubt[1:])
            for doubt in rules.day.doubts.values()
        ]

    def _of(self, roles: Iterable[str]) -> list[TimeColumn]:
        present = [self.columns[role] for role in roles if role in self.columns]
        return [own for column in present for own in column.with_others]

    def _take(self, roles: Sequence[str]) -> list[TimeColumn]:
        columns = self._of(roles)
        for role in roles:
            self.columns.pop(role, None)
        return columns

    def _file_of(self, column: TimeColumn) -> str:
        part = self.assembly.places if column in self._of(PLACE_CLOCK) else self.roster
        return part.place if part else ""


def _ignoring(columns: Iterable[TimeColumn]) -> str:
    return "--columns " + ",".join(f"ignore={own.typed_name}" for own in columns)
