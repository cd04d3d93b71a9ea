"""Enters the rules that the tables alone settle."""

from collections.abc import Collection

from lexitour.model.team import OPEN
from lexitour.read.parts import Assembly, Roster
from lexitour.read.teams.fleet import enter_prices, enter_staying_home
from lexitour.read.teams.loads import enter_loads
from lexitour.read.teams.priorities import enter_priorities
from lexitour.read.teams.skills import enter_skills
from lexitour.salesman import listed_team, own_rules


def enter_team_rules(
    assembly: Assembly, roster: Roster | None, overridden: Collection[str], salesmen: object
) -> None:
    """`overridden` has the salesmen's rules that options replace, and `salesmen` is that option."""
    places = assembly.places
    team = list(map(own_rules, listed_team(salesmen))) if isinstance(salesmen, list | tuple) else []
    enter_loads(assembly, places, roster, overridden)
    enter_skills(assembly, places, roster, team)
    if places is not None:
        members = roster.members if roster else [{}]
        bases = {own.get("start") for own in members} | {
            own["end"] for own in members if "end" in own
        }
        enter_priorities(assembly, places, len(bases - {OPEN}))
    if roster is not None:
        enter_prices(assembly, roster, overridden)
        enter_staying_home(assembly, roster)
