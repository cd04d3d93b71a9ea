"""Salesmen who were taken out of the team, but whom the rules of the cities still name."""

from collections.abc import Sequence, Sized
from typing import Any

from lexitour.model.errors import as_list
from lexitour.read.names import name_key
from lexitour.salesman import Team, listed_team


def without_former_salesmen(
    stated: dict[str, Any], team: Team | None, names: str | Sequence[str]
) -> dict[str, Any]:
    """Take those of the names that the team lacks out of `allowed` and `owners`."""
    members = listed_team(team if isinstance(team, Sized) else stated.get("salesmen") or [])
    present = {name_key(name) for own in members for name in (own.name, own.person) if name}
    listed = [names] if isinstance(names, str) else as_list(names, "absent", "a list of names")
    gone = {name_key(str(name)) for name in listed} - present

    def is_gone(entry: object) -> bool:
        return isinstance(entry, str) and name_key(entry) in gone

    changed = dict(stated)
    if isinstance(allowed := stated.get("allowed"), list):
        changed["allowed"] = [
            [who for who in own if not is_gone(who)] if isinstance(own, list) else own
            for own in allowed
        ]
    if isinstance(owners := stated.get("owners"), list):
        changed["owners"] = [None if is_gone(own) else own for own in owners]
    return changed
