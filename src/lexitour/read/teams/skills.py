"""The skills that a stop needs, and those that each salesman has."""

from typing import Any

from lexitour.model.errors import InputError
from lexitour.read.names import name_key
from lexitour.read.parts import Assembly, Places, Roster
from lexitour.read.raw_columns import RawColumn, left_unread, reading, with_role
from lexitour.read.teams.cells import items_in, marks_in

_ALL = "all"
_NONE = ("no", "any", "anyone")


def enter_skills(
    assembly: Assembly, places: Places | None, roster: Roster | None, team: list[dict[str, Any]]
) -> None:
    """`team` has the salesmen's keys. Several columns, such as Skill 1 and Skill 2, add up."""
    needs = with_role(places.raw if places else (), "skills")
    held = with_role(roster.raw if roster else (), "team_skills")
    stated = assembly.arguments.get("skills")
    if not needs and stated is None:
        if held:
            assembly.warnings.append(left_unread(held, "no place has a column Skills."))
        return
    # A skill is spelt as it is first met.
    known = [*(stated if isinstance(stated, list) else ()), *(own.get("skills") for own in team)]
    listed = (own for own in known if isinstance(own, list | tuple | set | frozenset))
    spellings = {name_key(str(skill)): skill for own in listed for skill in own}
    ticked = [] if held else _ticked_columns(roster, needs)
    if not (columns := [*needs, *held, *ticked]):
        return
    with reading(assembly, "skills", columns):
        if not (held or ticked or any(own.get("skills") for own in team)):
            raise InputError("nobody has any skill. Give the team a column Skills.")
        by_city = _skills_in(needs, spellings)
        by_member = _skills_in(held, spellings) if held else _ticks_in(ticked, spellings)
        if needs:
            assembly.arguments["skills"] = [own or None for own in by_city]
        every = [skill for key, skill in spellings.items() if key != _ALL]
        for member, own in zip(roster.members if roster else (), by_member, strict=False):
            skills = every if _ALL in map(name_key, own) else own
            member |= {"skills": skills} if skills else {}


def _skills_in(columns: list[RawColumn], spellings: dict[str, str]) -> list[list[str]]:
    rows = zip(*(column.texts() for column in columns), strict=True)
    listed = ([own for own in items_in(";".join(row)) if own.lower() not in _NONE] for row in rows)
    return [
        list(dict.fromkeys(spellings.setdefault(name_key(skill), skill) for skill in own))
        for own in listed
    ]


def _ticked_columns(roster: Roster | None, needs: list[RawColumn]) -> list[RawColumn]:
    """The team may have a column for each skill, with yes or no."""
    needed = {
        name_key(own) for column in needs for text in column.cells() for own in items_in(text)
    }
    columns = roster.raw if roster else ()
    return [column for column in columns if column.is_spare and name_key(column.heading) in needed]


def _ticks_in(columns: list[RawColumn], spellings: dict[str, str]) -> list[list[str]]:
    skills = [spellings.get(name_key(column.heading), column.heading) for column in columns]
    rows = zip(*map(marks_in, columns), strict=True)
    return [[skill for skill, mark in zip(skills, row, strict=True) if mark] for row in rows]
