"""The rules, with a module for each. The list of them drives all else that concerns rules.

To add a rule, write a subclass of `Constraint`, list it here, and give `Problem` or `Salesman` an
argument and an attribute for each of its keys.
"""

from lexitour.constraints.bases import Bases
from lexitour.constraints.clock import Clock
from lexitour.constraints.facility_limits import FacilityLimits
from lexitour.constraints.factor import Factor
from lexitour.constraints.fixed_costs import FixedCosts
from lexitour.constraints.forbidden_legs import ForbiddenLegs
from lexitour.constraints.load import Load
from lexitour.constraints.max_cost import MaxCost
from lexitour.constraints.min_load import MinLoad
from lexitour.constraints.owners import Owners
from lexitour.constraints.persons import Persons
from lexitour.constraints.priorities import Priorities
from lexitour.constraints.service import Service
from lexitour.constraints.skills import Skills
from lexitour.constraints.skip_costs import SkipCosts
from lexitour.constraints.staying_home import StayingHome
from lexitour.constraints.stop_counts import StopCounts
from lexitour.constraints.territories import Territories
from lexitour.model.constraint import Constraint, RouteFigure
from lexitour.model.data import ProblemData

# They are asked in this order, so it is that of the faults of a plan and of the reasons for none.
CONSTRAINTS: tuple[type[Constraint], ...] = (
    StopCounts,
    StayingHome,
    FacilityLimits,
    ForbiddenLegs,
    Bases,
    Factor,
    Service,
    Persons,
    Territories,
    Skills,
    FixedCosts,
    Owners,
    SkipCosts,
    Priorities,
    Load,
    MinLoad,
    MaxCost,
    Clock,
)

# The salesmen's keys that the command and `read` can set for the whole team.
TEAM_OPTIONS = [
    key for rule in reversed(CONSTRAINTS) for key in rule.salesman_keys if key.option_help
]

_KEYS_OF_RULES = [(rule, rule.key_names()) for rule in CONSTRAINTS]


def constraints_in_use(problem: ProblemData, stated_keys: set[str]) -> tuple[Constraint, ...]:
    return tuple(
        rule(problem)
        for rule, keys in _KEYS_OF_RULES
        if not (keys and keys.isdisjoint(stated_keys)) and rule.is_in_use(problem)
    )


def route_figures(problem: ProblemData) -> list[RouteFigure]:
    """Return what reports show for each route, besides its stops and its cost."""
    return [figure for rule in CONSTRAINTS for figure in rule.route_figures(problem)]


def fingerprint(problem: ProblemData) -> str:
    # Imported here, as hashlib would lengthen every start-up.
    from lexitour.model.fingerprint import Fingerprint

    terms = Fingerprint()
    for rule in CONSTRAINTS:
        rule.add_to_fingerprint(problem, terms)
    return terms.digest(problem)
