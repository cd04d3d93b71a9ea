"""Turns the columns and options for a real team into the problem's rules."""

from typing import TYPE_CHECKING, NamedTuple

from lexitour.read.hints import DAY_MARK
from lexitour.read.parts import Assembly
from lexitour.read.raw_columns import with_role

if TYPE_CHECKING:
    from lexitour.read.teams.fitting import Fitting

_FITTED_ROLES = ("owner", "move_cost", "days", "closed", "work_days", DAY_MARK)


class TeamOptions(NamedTuple):
    salesmen: object
    days: object
    move_cost: object
    share: object
    within: object
    may_stay_home: object


def fitting_for(assembly: Assembly, options: TeamOptions) -> "Fitting | None":
    """Return None if no rule has to wait for the team."""
    columns = [own for part in (assembly.places, assembly.roster) if part for own in part.raw]
    asked = (options.days, options.move_cost, options.share, options.within)
    if all(own is None for own in asked) and not with_role(columns, *_FITTED_ROLES):
        return None
    # Imported here, to keep start-up short.
    from lexitour.read.teams.fitting import Fitting

    return Fitting(assembly, options)
