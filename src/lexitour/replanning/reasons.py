"""Why there is no plan, in today's terms. The search speaks of the remainder's rules and stops."""

from collections.abc import Sequence

from lexitour.constraints.territories import Territories
from lexitour.model.advice import advice
from lexitour.model.labels import team_label
from lexitour.model.result import ResultData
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
        is_of_one_city = any(own.reason == reason for own in left_out)
        reason = f"From {now} on, not all that is left can be done.{f' {reason}' * is_of_one_city}"
    if absent:
        verb = "is" if len(absent) == 1 else "are"
        reason += f" {team_label(remainder.today, absent)} {verb} absent."
    if is_bound:
        reason = reason.replace(Territories.when_relaxed or "", "if any salesman may go anywhere")
        reason += (
            f" With the firmness {NEVER_MOVE}, each visit is allowed only to whoever had it. "
            "A lower firmness may give a plan."
        )
    return reason


def reason_left_out(remainder: Remainder, found: str) -> str:
    general, _, example = found.partition(_EXAMPLE)
    return general if remainder.pasts and any(own in example for own in _OF_STAND_INS) else found
