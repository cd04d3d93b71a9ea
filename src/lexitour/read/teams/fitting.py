"""The rules that have to wait until the options have settled who is in the team."""

from collections import defaultdict
from collections.abc import Mapping, Sized
from typing import Any

import numpy as np

from lexitour.model.errors import InputError, shown, suggestion
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning
from lexitour.problem import Problem, data_of, replaced
from lexitour.read.limits import check_cells
from lexitour.read.parts import Assembly
from lexitour.read.raw_columns import reading, with_role
from lexitour.read.teams import TeamOptions
from lexitour.read.teams import owners as usual
from lexitour.read.teams.cells import charges_in, only
from lexitour.read.teams.fleet import has_prices
from lexitour.read.teams.shares import with_shares, within_of
from lexitour.read.teams.week import Member, Week
from lexitour.salesman import keys_of, listed_team

Arguments = dict[str, Any]


class Fitting:
    def __init__(self, assembly: Assembly, options: TeamOptions) -> None:
        if options.share is None and options.within is not None:
            raise InputError("--within goes with --share, which names what is to be shared.")
        self._assembly, self._options = assembly, options
        self._within = within_of(options.within)
        self._move_cost = usual.move_cost_of(options.move_cost)
        self._week = Week(assembly, options.days)
        self._owners: list[str | None] | None = None
        columns = usual.owner_columns(assembly)
        is_asked_for = self._move_cost is not None or any(own.is_told for own in columns)
        if is_asked_for and len(columns) == 1 and options.salesmen is None:
            team = [{"name": name} for name in usual.names_in(columns[0])]
            assembly.arguments.setdefault("salesmen", team)
        self._lengths = [len(own) for own in self._accounts]

    @property
    def _accounts(self) -> tuple[list[Any], ...]:
        return self._assembly.notes, self._assembly.warnings, self._assembly.read_columns

    def fitted(self, arguments: Arguments) -> Arguments:
        """Complete the arguments of `Problem`. Several teams may be tried, and the last counts."""
        for account, length in zip(self._accounts, self._lengths, strict=True):
            del account[length:]
        arguments = dict(arguments)
        stated = arguments.get("salesmen") or 1
        team = list(map(keys_of, listed_team(stated)))
        if self._take_names_of_owners(team):
            arguments["salesmen"] = team
        self._owners = usual.owners_in(self._assembly, team, self._move_cost is not None)
        if self._owners is not None:
            arguments["owners"] = self._owners
        elif self._move_cost is not None and arguments.get("owners") is None:
            raise InputError(
                "--move-cost needs each place's usual salesman. Name their column, as in "
                "--columns owner=Rep."
            )
        if not self._week.days and self._move_cost != usual.NEVER:
            return arguments
        territories = self._territories(arguments, team)
        if not self._week.days:
            return arguments | {
                "allowed": [own if own is None else sorted(own) for own in territories]
            }
        return arguments | self._over_the_week(arguments, team, territories)

    def finished(self, problem: Problem) -> Problem:
        """Add what depends on the bases and on the costs."""
        problem = self._with_move_costs(problem)
        if self._options.share not in (None, [], ()):
            problem = with_shares(problem, self._assembly, self._options.share, self._within)
        if self._week.days:
            self._assembly.warnings += self._doubts_about_the_week(problem)
        return problem

    def _take_names_of_owners(self, team: list[Member]) -> bool:
        """A team of equals without names may be just those whom the places name."""
        columns = usual.owner_columns(self._assembly)
        if len(columns) != 1 or "name" in team[0] or any(own != team[0] for own in team):
            return False
        if self._move_cost is None and not usual.is_sure(columns[0]):
            return False
        try:
            names = usual.names_in(columns[0])
        except InputError:
            return False
        if len(names) == len(team):
            team[:] = [member | {"name": name} for member, name in zip(team, names, strict=True)]
        return "name" in team[0]

    def _territories(self, arguments: Arguments, team: list[Member]) -> list[frozenset[int] | None]:
        """Return the salesmen who may stop at each place."""
        named: dict[object, set[int]] = defaultdict(set)
        for number, member in enumerate(team):
            for label in (number, member.get("name"), member.get("person")):
                named[label].add(number)

        def called(labels: Any, place: str) -> frozenset[int]:
            for label in labels:
                if not isinstance(label, int | str) or label not in named:
                    hint = suggestion(label, (own for own in named if isinstance(own, str)))
                    raise InputError(f"{place}: no salesman is called {shown(label)}.{hint}")
            return frozenset().union(*(named[label] for label in labels))

        def by_city(key: str) -> list[Any]:
            entries = arguments.get(key) or [None] * self._assembly.size
            if not isinstance(entries, list) or len(entries) != self._assembly.size:
                raise InputError(f"{key}: expected a list with an entry for each city.")
            return entries

        owners = by_city("owners") if self._move_cost == usual.NEVER else None
        found = []
        for city, entry in enumerate(by_city("allowed")):
            listed = entry if isinstance(entry, list | tuple) else [entry]
            who = None if entry is None else called(listed, f"allowed[{city}]")
            if owners and owners[city] is not None:
                own = called([owners[city]], f"owners[{city}]")
                who = own if who is None else who & own
            found.append(who)
        return found

    def _over_the_week(
        self, arguments: Arguments, team: list[Member], territories: list[frozenset[int] | None]
    ) -> Arguments:
        if any("day" in member for member in team):
            raise InputError("the salesmen have their days already, so --days cannot apply.")
        team = [{"name": f"salesman {who}"} | member for who, member in enumerate(team)]
        stated = self._assembly.arguments.get("salesmen")
        is_own = isinstance(stated, list) and len(stated) == len(team)
        is_own = is_own and not isinstance(self._options.salesmen, Sized)
        routes = self._week.routes(self._assembly, team, is_own)
        people = [who for who, _ in routes]

        def may_stay_home(who: int) -> bool:
            if self._options.may_stay_home is not None:
                return bool(team[who].get("may_stay_home"))
            own = stated[who] if is_own and stated else None
            return not (isinstance(own, Mapping) and own.get("may_stay_home") is False)

        changes: Arguments = {
            "salesmen": [
                self._week.route_of(team[who], day, may_stay_home(who)) for who, day in routes
            ]
        }
        allowed = self._week.allowed(routes, territories)
        changes["allowed"] = allowed if any(own is not None for own in allowed) else None
        if isinstance(owners := arguments.get("owners"), list):
            names = {who: team[who]["name"] for who in range(len(team))}
            absent = set(names.values()) - {names[who] for who in people}
            owners = [names.get(own, own) if isinstance(own, int) else own for own in owners]
            changes["owners"] = [
                None if isinstance(own, str) and own in absent else own for own in owners
            ]
        stops = arguments.get("stops")
        if isinstance(stops, list | tuple) and len(stops) == len(team):
            changes["stops"] = [stops[who] for who in people]
        for key in ("costs", "durations"):
            tables = arguments.get(key)
            is_layered = (
                arguments.get("by") == "salesman" if key == "costs" else _is_layered(tables)
            )
            if is_layered and tables is not None and len(tables) == len(team):
                is_array = isinstance(tables, np.ndarray)
                check_cells(len(people) * self._assembly.size**2)
                changes[key] = tables[people] if is_array else [tables[who] for who in people]
        return changes

    def _with_move_costs(self, problem: Problem) -> Problem:
        assembly, cost = self._assembly, self._move_cost
        if cost == usual.NEVER:
            assembly.notes.append("no place is moved from its usual salesman")
            return problem
        if cost is None and self._owners is None:
            assembly.warnings += usual.doubt_about_move_costs(assembly)
            return problem
        costs: list[Any] = [None] * len(problem.cities)
        columns = with_role(assembly.places.raw if assembly.places else (), "move_cost")
        if columns:
            with reading(assembly, "move_cost", columns):
                is_priced = has_prices(assembly.roster, ())
                costs = charges_in(only(columns, "move_cost"), assembly, is_priced)
        if any(
            costs[city] is None for city in range(len(costs)) if city not in data_of(problem).bases
        ):
            remark = ""
            if cost is None:
                cost = usual.usual_move_cost(data_of(problem), self._owners or [])
                remark = ", a typical leg between two of his places (or use --move-cost)"
            assembly.notes.append(f"moving a place from its usual salesman costs {cost:g}{remark}")
        return replaced(
            data_of(problem), move_costs=[cost if own is None else own for own in costs]
        )

    def _doubts_about_the_week(self, problem: Problem) -> list[InputWarning]:
        data, doubts = data_of(problem), []
        if shut := [
            shown(data.cities[at]) for at in self._week.shut_places() if at not in data.bases
        ]:
            message = (
                f"None of the days that are planned suits {joined(shut)}. Add a day with --days, "
                "or take such places off the list."
            )
            doubts.append(InputWarning("no_open_day", message))
        limits = ("most", "capacity", "max_cost", "shift", "max_duration")
        is_limited = any(
            getattr(own, key) is not None for own in problem.salesmen for key in limits
        )
        if not (
            is_limited
            or problem.windows
            or problem.objective == "longest"
            or not self._week.days[1:]
        ):
            message = (
                "Nothing limits a day, so one route may take all the stops. Set a limit, as with "
                "--stops 1-8, --shift 9:00-17:00 or --share stops."
            )
            doubts.append(InputWarning("unlimited_day", message))
        return doubts


def _is_layered(tables: Any) -> bool:
    try:
        return isinstance(tables[0][0], Sized) and not isinstance(tables[0][0], str)
    except (TypeError, LookupError):
        return False
