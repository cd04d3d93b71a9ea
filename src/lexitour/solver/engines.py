"""The engines behind one interface. The scheduler decides how much work each of them gets.

All engines of a search work on one core: the compiled instance, with the best plan and the best
bound so far. An engine hands its plans to the core by itself. Figures are in the core's units.
"""

from abc import ABC, abstractmethod
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING

from lexitour import _core
from lexitour.model import log
from lexitour.model.interrupts import load
from lexitour.solver.instance import Instance

if TYPE_CHECKING:
    from lexitour.branch_price.bisection import Bisection
    from lexitour.branch_price.search import Search

# Under `longest` the LP on legs says little, and pricing reaches no further than this.
_MOST_CITIES_FOR_LONGEST = 128
MOST_LP_CITIES = 256
_MOST_SALESMEN = 400
# Under `longest`, the share of its work that goes to the bound alone.
_BISECTION_SHARE = 0.25

# Within the 1e-9 that `optimal` promises, with room for what scaling loses.
_TOLERANCE = Fraction(5, 10**10)


class Engine(ABC):
    def __init__(self, core: _core.Engines) -> None:
        self._core = core

    @abstractmethod
    def supports_problem(self) -> bool:
        """Tell whether it can work on the core's problem. If not, it must not be advanced."""

    @abstractmethod
    def advance(self, work: int) -> int:
        """Do about so much work, and return how much of it is used up."""

    @property
    def bound(self) -> int:
        """No plan costs less."""
        return -_core.UNBOUNDED


class Annealing(Engine):
    """Simulated annealing, in cpp/heuristic. It finds plans, and proves nothing."""

    def supports_problem(self) -> bool:
        return True

    def advance(self, work: int) -> int:
        self._core.anneal(work)
        return work


class Diving(Engine):
    """A depth-first search on the Lagrangian relaxation that looks for plans, in cpp/lagrangian."""

    def supports_problem(self) -> bool:
        return self._core.can_dive

    def advance(self, work: int) -> int:
        return self._core.dive(work)

    @property
    def bound(self) -> int:
        """A dive that runs to its end is a proof, and then raises the core's bound."""
        return self._core.bound


class Bounds(Engine):
    """The bounds that need no search, in cpp/bounds: the quick ones, and then the strong one."""

    def supports_problem(self) -> bool:
        return True

    def advance(self, work: int) -> int:
        self._core.raise_bounds(work)
        return work

    @property
    def bound(self) -> int:
        return self._core.bound


class StrongBound(Engine):
    """The slowest of the bounds that need no search. Beside a proof it has a share of its own."""

    def supports_problem(self) -> bool:
        return self._core.can_strengthen

    def advance(self, work: int) -> int:
        return self._core.strengthen(work)

    @property
    def bound(self) -> int:
        return self._core.strong_bound


class BranchAndBound(Engine):
    """The Lagrangian proof and the assignment proof, after the bounds that they start from.

    The two take turns after every step, which is too often for Python, so that one choice is made
    in cpp/solver/prover.cpp.
    """

    def supports_problem(self) -> bool:
        return self._core.can_prove

    def advance(self, work: int) -> int:
        self._core.prove(work)
        return work

    @property
    def bound(self) -> int:
        return self._core.proof_bound


class SubsetProgramme(Engine):
    """The dynamic programme over subsets of stops, in cpp/subsets. It knows every rule exactly."""

    def __init__(self, core: _core.Engines, most_bytes: int) -> None:
        super().__init__(core)
        self._most_bytes = most_bytes
        self._programme: _core.SubsetProgramme | None = None
        self.work = 0

    def supports_problem(self) -> bool:
        return _core.SubsetProgramme.suits(self._core)

    @cached_property
    def estimated_work(self) -> int:
        """That of its first bound, which often is the optimum."""
        return _core.SubsetProgramme.estimated_work(self._core)

    @cached_property
    def order_matters(self) -> bool:
        """Tell whether a rule depends on the order of the stops, as the clock does."""
        return _core.SubsetProgramme.order_matters(self._core)

    def advance(self, work: int) -> int:
        if self._programme is None:
            self._programme = _core.SubsetProgramme(self._core, self._most_bytes)
        self.work += (used := self._programme.advance(work))
        return used

    @property
    def bound(self) -> int:
        return super().bound if self._programme is None else self._programme.bound

    @property
    def is_over(self) -> bool:
        return self._programme is not None and self._programme.is_over


class BranchAndPrice(Engine):
    """The proof by linear programming, in branch_price/. It loads HiGHS when it is first needed."""

    search: "Search"

    def __init__(self, core: _core.Engines, instance: Instance, threads: int) -> None:
        """So many threads of this process may each have one, and share the memory."""
        super().__init__(core)
        self._instance, self._threads = instance, threads
        self._bisection: Bisection | None = None
        self._work = 0

    def supports_problem(self) -> bool:
        flat = self._core.flat_instance
        if flat is None or flat.real_salesmen > _MOST_SALESMEN:
            return False
        most_cities = _MOST_CITIES_FOR_LONGEST if flat.longest else MOST_LP_CITIES
        if flat.tables.shape[1] > most_cities:
            return False
        from lexitour.branch_price.model import fits_64_bits

        return fits_64_bits(flat)

    def start(self) -> bool:
        """Load HiGHS and set up the search, before the first `advance`. Tell whether it loaded."""
        try:
            load("numpy.random")
            load("lexitour.branch_price.search")
            from lexitour.branch_price.bisection import Bisection
            from lexitour.branch_price.search import Search
        # Some builds of HiGHS cannot be loaded beside another that a program has loaded.
        except ImportError as error:
            _warn_of_missing_highs(str(error))
            return False
        flat = self._core.flat_instance
        assert flat is not None
        is_exact = self._instance.problem.whole or self._instance.weighs_classes
        tolerance = Fraction(0) if is_exact else _TOLERANCE
        settings = self._instance.settings.branch_and_price
        search_below = partial(Search, self._core, flat, tolerance, self._threads, settings)
        self.search = search_below(_core.UNBOUNDED)
        if flat.longest:
            self._bisection = Bisection(self._core, search_below)
        return True

    def advance(self, work: int) -> int:
        used, wait = 0, self._instance.settings.branch_and_price.work_before_bisection
        if self._bisection is not None and self._work >= wait:
            used = self._bisection.advance(int(_BISECTION_SHARE * work))
        self._work += work
        return used + self.search.advance(work - used)

    def end(self) -> None:
        self.search.end()
        if self._bisection is not None:
            self._bisection.end()

    @property
    def bound(self) -> int:
        if self._bisection is None:
            return self.search.bound
        return max(self.search.bound, self._bisection.bound)


@cache
def _warn_of_missing_highs(cause: str) -> None:
    """The cache keeps it to one warning in a process."""
    log.warning(
        f"the LP solver HiGHS cannot be loaded, so proofs may take far longer ({cause}). "
        "To mend this, run: pip install --upgrade highspy"
    )
