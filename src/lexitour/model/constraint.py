"""What the package asks of a rule. Each module of `constraints` answers for one rule."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.keys import ProblemKey, SalesmanKey
from lexitour.model.plan import Plan, RouteCosts

if TYPE_CHECKING:
    from lexitour.model.access import Access
    from lexitour.model.core_rules import CoreContext, CoreRules
    from lexitour.model.fingerprint import Fingerprint
    from lexitour.model.schedule import Schedule


class RouteFigure(NamedTuple):
    """A figure that reports show for each route. `of` takes the salesman and his stops."""

    name: str
    of: Callable[[int, Sequence[int]], Cost]


class Constraint:
    """One rule, as it applies to one problem. A problem has an instance of each rule in use.

    Every default is the safe one, so a rule overrides only what it has something to say about. An
    instance keeps no reference to its problem, which is thus freed as soon as it is dropped.
    """

    # How it is stated.

    name: ClassVar[str]  # in messages
    problem_keys: ClassVar[tuple[ProblemKey[Any], ...]] = ()
    salesman_keys: ClassVar[tuple[SalesmanKey[Any], ...]] = ()
    is_in_paper: ClassVar[bool] = False  # the others are the team rules

    @classmethod
    def key_names(cls) -> set[str]:
        return {key.name for key in cls.problem_keys} | {key.name for key in cls.salesman_keys}

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        """Tell whether it has any effect. A rule with keys is asked only if one is stated."""
        return True

    def __init__(self, problem: ProblemData) -> None:
        """Keep what the other methods need. Raise InputError if the keys do not go together."""

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: "Fingerprint") -> None:
        """Add its keys' values, but only if it is in use, so that stored files stay valid."""
        if problem.uses(cls):
            fingerprint.by_key |= {key.name: key.of(problem) for key in cls.problem_keys}
            fingerprint.by_key |= {
                f"salesman's {key.name}": key.of_team(problem) for key in cls.salesman_keys
            }

    # What it adds to the cost.

    cost_figures: Sequence[Cost] = ()  # all that it may add. They are scaled with the legs

    adds_to_legs: ClassVar[bool] = False  # the core may add one of them to a leg, on top of service
    charge_name: ClassVar[str | None] = None  # the field of `Charges` that has its sum

    def keeps_costs_whole(self) -> bool:
        return float not in map(type, self.cost_figures)

    def add_costs(self, routes: Sequence[RouteCosts]) -> None:
        """Change what the legs and the stops of each route cost."""

    def charges(self, plan: Plan, skipped: Sequence[int]) -> Iterable[Cost]:
        """Return what a plan pays besides its routes, under either objective."""
        return ()

    def left_out_by_class(self, skipped: Sequence[int]) -> tuple[int, ...]:
        """Return the counts by which plans compare before their costs do."""
        return ()

    # The check. It must use nothing that serves the engines.

    def plan_faults(self, problem: ProblemData, plan: Plan) -> Iterable[str]:
        """Return a sentence for each breach that the plan's cities and facilities show."""
        return ()

    def partial_plan_faults(self, problem: ProblemData, plan: Plan) -> Iterable[str]:
        """The same for a partial plan, which need not keep any least."""
        return () if self.is_a_least else self.plan_faults(problem, plan)

    is_a_least: ClassVar[bool] = False  # and nothing else, so partial plans are free of it

    # A route that breaks it does so in any order of its stops.
    ignores_order: ClassVar[bool] = False

    def route_faults(self, problem: ProblemData, route: RouteCosts) -> Iterable[str]:
        """Return a sentence for each breach along one route, whose costs are complete."""
        return ()

    def inversions(self, before: Sequence[int], city: int, after: Sequence[int]) -> int:
        """Count the stops that are on the unnatural side of a city. It only picks examples."""
        return 0

    def schedule(
        self, problem: ProblemData, salesman: int, stops: Sequence[int]
    ) -> "Schedule | None":
        """Return the times of a valid route, if it is the rule that sets them."""
        return None

    def false_statements(
        self, problem: ProblemData, salesman: int, stops: Sequence[int], stated: Mapping[str, Any]
    ) -> Iterable[str]:
        """Return a sentence for each untruth in what a result JSON states of a valid route."""
        return ()

    # Its words in messages and reports.

    breach: ClassVar[str | None] = None  # ends "Every way ...". None if it cannot block a plan
    when_relaxed: str | None = None  # ends "There is a plan ...". None if it cannot be relaxed
    due_cities: ClassVar[str | None] = None  # if it makes some optional, what the others are called
    ties_to_team: str | None = None  # what in it names salesmen, for a sweep's refusal

    def names_in_effect(self) -> Sequence[str]:
        return (self.name,)

    @classmethod
    def route_figures(cls, problem: ProblemData) -> Sequence[RouteFigure]:
        """Return what reports show of it. A rule that is not in use is asked too."""
        return ()

    # Why it blocks a plan. Each reason is a proof. These are in the order of asking.

    limits_access: ClassVar[bool] = False  # it may keep a salesman from a city

    def obstacle(self, problem: ProblemData) -> str | None:
        """Return a reason that needs no look at who can stop where."""
        return None

    def unwelcome_city(self, problem: ProblemData, due: Sequence[int]) -> tuple[int, str] | None:
        """Return the first of these cities at which it lets nobody stop, with the reason."""
        return None

    def narrow_access(self, problem: ProblemData, access: "Access") -> None:
        """Turn off the flags of those who cannot stop at a city, whatever their route."""

    def unreachable_city(self, problem: ProblemData, access: "Access") -> str | None:
        """Turn off the flags of those who cannot get to a city, and say why if none is left."""
        return None

    def shortage(
        self, problem: ProblemData, due: Sequence[int], access: "Access | None"
    ) -> str | None:
        """Say what cannot be shared out. A very large problem has no `access`."""
        return None

    def relaxed(self, problem: ProblemData) -> dict[str, Any]:
        """Return the arguments that lift it. A salesman's key applies to the whole team."""
        return dict.fromkeys(self.key_names())

    def relaxations(self, problem: ProblemData) -> Iterator[tuple[str, dict[str, Any]]]:
        """Yield `when_relaxed` and `relaxed` for each way to loosen it, the mildest first."""
        if self.when_relaxed:
            yield self.when_relaxed, self.relaxed(problem)

    # The shortcuts that it grants. One is taken only if every rule in use grants it.

    # Rounding the costs down cannot make the core take a plan that breaks it.
    ignores_rounding: ClassVar[bool] = False
    # The core keeps it exactly, as long as scaling the costs has lost nothing.
    is_exact_if_lossless: ClassVar[bool] = False
    # A plan costs at least its legs and `cost_figures`, so those too dear for it can be dropped.
    allows_finer_scale: ClassVar[bool] = False
    # Lowering a leg's cost or one of `cost_figures` never makes a valid plan break it.
    allows_levelled_scale: ClassVar[bool] = False
    # After `longest`, the core may lower the total under a cap on each route, skipping the same.
    allows_second_stage: ClassVar[bool] = False

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        """Return for each salesman what tells him from the others. By default, all differ.

        Where many are equal under every rule, the spare ones stay home and the core never sees
        them. So a rule grants this only if it loses no plan by that.
        """
        return range(len(problem.salesmen))

    # Its form for the core.

    cost_limits: Sequence[Cost | None] = ()  # what it compares costs with, for levelling to spare

    def add_to_core(self, context: "CoreContext", rules: "CoreRules") -> None:
        """Add its part. Without one, the core's bounds hold and the checker refuses its bad plans.

        A rule that changes any cost must have one.
        """


def all_alike(problem: ProblemData) -> Sequence[Hashable]:
    """The traits of the salesmen under a rule that treats them all the same."""
    return [None] * len(problem.salesmen)
