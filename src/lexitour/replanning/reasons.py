"""Why there is no plan, in today's terms. The search speaks of the remainder's rules and stops."""

import re
from collections.abc import Sequence

from lexitour.constraints.persons import absence, names_of_people
from lexitour.constraints.skills import NEEDED_SKILLS, SKILLS, skills_label
from lexitour.constraints.territories import ALLOWED, Territories
from lexitour.model.advice import advice
from lexitour.model.labels import cities_label, salesman_label
from lexitour.model.names import joined
from lexitour.model.result import LeftOut, ResultData
from lexitour.replanning.firmness import NEVER_MOVE
from lexitour.replanning.remainder import Remainder

_EXAMPLE = " With it "
# An example that counts a stand-in as one stop, or puts a city before it, would mislead.
_OF_STAND_INS = ("may have at most", "has no duration", "costs by leg")


def reason_for_no_plan(
    remainder: Remainder, found: ResultData, absent: Sequence[int], now: str | None, is_bound: bool
) -> str:
    """`now` is given if anybody is under way, and `is_bound` tells that no visit may move."""
    reason = remainder.shortage or found.reason or ""
    if found.status == "unknown":
        reason = advice(remainder.today)
    elif now is not None and remainder.shortage is None:
        left_out = found.partial.left_out if found.partial else []
        of_one_city = [reason_left_out(remainder, own) for own in left_out if own.reason == reason]
        reason = " ".join([f"From {now} on, not all that is left can be done.", *of_one_city[:1]])
    if absent:
        reason += f" {absence(remainder.today, absent)}"
    if is_bound:
        reason = reason.replace(Territories.when_relaxed or "", "if any salesman may go anywhere")
        reason += (
            f" With the firmness {NEVER_MOVE}, each visit is allowed only to whoever had it. "
            "A lower firmness may give a plan."
        )
    return reason


def reason_left_out(remainder: Remainder, found: LeftOut) -> str:
    today = remainder.today
    if (reason := _only_for_the_closed(remainder, remainder.origins[found.city])) is not None:
        return reason
    general, _, example = found.reason.partition(_EXAMPLE)
    if not remainder.has_territories:
        general = _without_territories(general)
    misleading = [f"route of {salesman_label(today, who)} " for who in remainder.closed]
    misleading += _OF_STAND_INS if remainder.pasts else ()
    if not example or any(own in example for own in misleading):
        return general
    return f"{general}{_EXAMPLE}{example}"


def _only_for_the_closed(remainder: Remainder, city: int) -> str | None:
    """Return the reason if all who may stop at the city are absent, or have ended their day."""
    today = remainder.today
    territories, skills = ALLOWED.of(today), NEEDED_SKILLS.of(today)
    allowed, needed = territories[city] if territories else None, skills[city] if skills else None
    able = []
    for salesman in range(len(today.salesmen)) if allowed is None else allowed:
        if set(needed or ()).issubset(SKILLS.of(today.salesmen[salesman])):
            if salesman not in remainder.closed:
                return None
            able.append(salesman)
    if not able:
        return None
    needs = f"needs {skills_label(needed)}, and " if needed else ""
    return (
        f"{cities_label(today, [city], capital=True)} {needs}can only be visited by "
        f"{joined(names_of_people(today, able))}, who can take no new stops."
    )


def _without_territories(reason: str) -> str:
    """Take `allowed` from the list of rules with which the reason ends."""
    match = re.fullmatch(r"(.* (?:ruled out by|within) )(.*)\.", reason, re.S)
    if match is None:
        return reason
    word = " or " if " or " in match[2] else " and "
    rules = [own for own in re.split(f", |{word}", match[2]) if own != Territories.name]
    if not rules:
        return reason
    return f"{match[1]}{word.join(filter(None, [', '.join(rules[:-1]), rules[-1]]))}."
