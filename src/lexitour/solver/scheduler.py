"""Shares each slice of work among the engines. The side engines have their rules in `shares`.

Its choices affect speed alone. They depend on counted work and never on the clock, so runs repeat.
"""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

from lexitour import _core
from lexitour.model.run import Run
from lexitour.solver.engines import (
    Annealing,
    Bounds,
    BranchAndBound,
    BranchAndPrice,
    Engine,
    SubsetProgramme,
)
from lexitour.solver.instance import Instance
from lexitour.solver.selection import favours_branch_and_price
from lexitour.solver.settings import Proof, Settings
from lexitour.solver.shares import MOST_CITIES_UNTIMED, SMALL_GAP, WORK_PER_CITY_FOR_A_GOOD_PLAN
from lexitour.solver.shares.diving import DivingShare
from lexitour.solver.shares.partial import PartialShare
from lexitour.solver.shares.programme import ProgrammeShare
from lexitour.solver.shares.strong_bound import StrongBoundShare

if TYPE_CHECKING:
    from lexitour.branch_price.search import Search

# Up to the paper's sizes, the compiled proofs end within their head start, and HiGHS is not loaded.
_MOST_PAPER_CITIES = 30

# Branch-and-price's share of the proofs' work. Where it is favoured, a low bound says little of
# its chances before it branches, or under `longest`.
_SHARE_WHEN_AHEAD = 0.9
_SHARE_WHEN_BEHIND = {"total": 0.15, "longest": 0.5}
_SHARE_WHEN_NOT_FAVOURED = 0.1

# Once the plan is good, a proof with a small gap gets most of the work.
_LEAST_ANNEALING_SHARE = 0.1
# On so many cities the plan needs all its time, and a small gap is worth little more work.
_MANY_CITIES = 5000
_ANNEALING_SHARE_BESIDE_A_GOOD_BOUND = 0.9
# On the paper's sizes a first plan is soon good, and the proof seldom needs a better one.
_ANNEALING_SHARE_IN_HEAD_START = 0.03

# While there is no plan, further threads anneal for so long before they join a proof.
_WORK_PER_CITY_WITHOUT_A_PLAN = 50_000_000
# After about a minute, the annealing has little to add on any size that a proof can take.
_WORK_PER_CITY_FOR_A_LAST_PLAN = 500_000_000


class Scheduler(ABC):
    """It serves a whole run, which may work on several cores, one after another."""

    # Whether the annealing fits its cooling to the run's time limit.
    cools_by_clock: bool
    # What breaking ties under `longest` should get beyond its usual share.
    work_for_ties = 0

    def __init__(self, run: Run, settings: Settings) -> None:
        self._run, self._settings = run, settings
        self._cities = len(run.problem.cities)
        self._work = 0
        self._partial = PartialShare(run, settings)
        self._diving = DivingShare(settings, self._cities)
        self.anneals = "annealing" in settings.engines

    def begin(self, instance: Instance, core: _core.Engines, breaks_ties: bool) -> None:
        """Work on this core from now on. Breaking ties under `longest` is a short search."""
        self._instance, self._core = instance, core
        self._annealing = Annealing(core)

    @abstractmethod
    def advance(self, work: int) -> None: ...

    @property
    def is_idle(self) -> bool:
        """Tell whether no engine can go on. The annealing always can."""
        return not self.anneals

    def expect(self, now: float, left: float) -> None:
        """Tell the annealing how much of the run is left, in seconds or in work."""
        self._core.expect(now, left)
        if self._partial.annealing is not None:
            self._partial.annealing.expect(now, left)

    def offer_partial(self) -> None:
        if self._partial.annealing is not None:
            self._partial.annealing.offer_best()

    def _seek_partial_and_dive(self, work: int) -> int:
        """Give those two their shares of this slice, and return what is left."""
        work = self._partial.take(self._instance, self._core, work)
        self._work += work
        return self._diving.take(self._core, work, self._work)


class HeuristicScheduler(Scheduler):
    """For the method `heuristic`: plans, and only the bounds that need no search."""

    cools_by_clock = True

    def advance(self, work: int) -> None:
        left = self._seek_partial_and_dive(work)
        if self.anneals:
            self._annealing.advance(left)
        if "bounds" in self._settings.engines:
            Bounds(self._core).advance(work // 4)


class ProofScheduler(Scheduler):
    """The proofs compete for their part of the work, and the one with the higher bound gets more.

    The annealing runs beside them, so that there is a good plan at any time.
    """

    def __init__(self, run: Run, settings: Settings) -> None:
        super().__init__(run, settings)
        self.cools_by_clock = self._cities > MOST_CITIES_UNTIMED
        self._proof_work = 0
        self._branch_and_price: BranchAndPrice | None = None
        self._is_favoured: bool | None = None

    def begin(self, instance: Instance, core: _core.Engines, breaks_ties: bool) -> None:
        self.end_branch_and_price()
        super().begin(instance, core, breaks_ties)
        names, self._breaks_ties = self._settings.engines, breaks_ties
        self._compiled: Engine | None = None
        if "lagrangian" in names and (proofs := BranchAndBound(core)).supports_problem():
            self._compiled = proofs
        elif "bounds" in names:
            self._compiled = Bounds(core)
        self._branch_and_price = None
        self._strong_bound = StrongBoundShare(core, self._cities)
        self._programme: ProgrammeShare | None = None
        if "subsets" in names and (self.work_for_ties or not breaks_ties):
            programme = SubsetProgramme(core, self._settings.most_bytes_in_labels)
            if programme.supports_problem():
                is_alone = self._compiled is None and not self.anneals
                self._programme = ProgrammeShare(core, programme, is_alone, self.work_for_ties > 0)
        # Loading HiGHS would take longer than breaking the ties.
        self._is_in_head_start = "branch-and-price" in names and not (
            breaks_ties and "lagrangian" in names
        )

    def advance(self, work: int) -> None:
        core = self._core
        work = self._run_programme(work)
        if core.settled:
            return
        if self._is_in_head_start and (self._compiled_is_done or self._head_start_is_over()):
            self._start_branch_and_price()
        work = self._strengthen(self._seek_partial_and_dive(work))
        annealing_share = self._annealing_share()
        self._proof_work += (proof_work := int(work * (1 - annealing_share)))
        if (engine := self._active_branch_and_price) is not None:
            proof_work -= engine.advance(int(self._share_of(engine) * proof_work))
            core.adopt(engine.bound)
        elif self._compiled_is_done:
            annealing_share = 1
        if proof_work and self._compiled is not None:
            self._compiled.advance(proof_work)
        if self.anneals and not core.settled:
            self._annealing.advance(int(work * annealing_share))

    @property
    def is_idle(self) -> bool:
        if self.anneals or self._is_in_head_start or self._programme is not None:
            return False
        return self._compiled_is_done and self._active_branch_and_price is None

    @property
    def branch_and_price_tree(self) -> "Search | None":
        """Its search, once that has nodes to share."""
        engine = self._active_branch_and_price
        return engine.search if engine is not None and engine.search.has_branched else None

    def proof_to_share(self) -> tuple[Proof | None, float]:
        """Return the proof that further workers should join, and what share of them."""
        if not (share := self._share_of_workers()):
            return None, 0
        engine = self._active_branch_and_price
        if engine is None or engine.bound < self._core.proof_bound:
            return ("lagrangian", share) if "lagrangian" in self._settings.engines else (None, 0)
        return ("branch-and-price", share) if engine.search.has_branched else (None, 0)

    def end_branch_and_price(self) -> None:
        if self._branch_and_price is not None:
            self._branch_and_price.end()

    @property
    def _compiled_is_done(self) -> bool:
        return self._compiled is None or self._core.exhausted

    @property
    def _active_branch_and_price(self) -> BranchAndPrice | None:
        engine = self._branch_and_price
        return None if engine is None or engine.search.is_over else engine

    def _run_programme(self, work: int) -> int:
        """Give the programme over subsets its share of this slice, and return what is left."""
        if (programme := self._programme) is None:
            return work
        work = programme.take(work, self._work)
        if self._core.settled:
            self.work_for_ties = programme.work_for_ties
        if programme.is_over:
            self._programme = None
        return work

    def _strengthen(self, work: int) -> int:
        """Give the strong bound its share of this slice, and return what is left."""
        # Without a proof it follows the quick bounds, within their share.
        is_beside_proof = (
            isinstance(self._compiled, BranchAndBound) or self._active_branch_and_price is not None
        )
        if not is_beside_proof or self._breaks_ties:
            return work
        return self._strong_bound.take(work, self._work)

    def _start_branch_and_price(self) -> None:
        self._is_in_head_start = False
        engine = BranchAndPrice(self._core, self._instance, self._run.threads)
        if engine.supports_problem() and engine.start():
            self._branch_and_price = engine

    def _head_start_is_over(self) -> bool:
        if self._proof_work >= self._settings.long_head_start:
            return True
        return (
            self._cities > _MOST_PAPER_CITIES
            and self._proof_work >= self._settings.short_head_start
            and self._favours_branch_and_price()
        )

    def _favours_branch_and_price(self) -> bool:
        if self._is_favoured is None:
            flat = self._core.flat_instance
            self._is_favoured = flat is None or favours_branch_and_price(flat)
        return self._is_favoured

    def _share_of(self, engine: BranchAndPrice) -> float:
        if self._compiled_is_done:
            return 1
        if engine.bound >= self._core.proof_bound:
            return _SHARE_WHEN_AHEAD
        if not self._favours_branch_and_price():
            return _SHARE_WHEN_NOT_FAVOURED
        if not engine.search.has_branched:
            return _SHARE_WHEN_AHEAD
        return _SHARE_WHEN_BEHIND[self._run.problem.objective]

    def _annealing_share(self) -> float:
        """A proof is less likely with every city, and a good plan takes longer."""
        if not self.anneals:
            return 0
        cities, cost = self._cities, self._core.cost
        if self._is_in_head_start and cities <= _MOST_PAPER_CITIES and cost < _core.UNBOUNDED:
            return _ANNEALING_SHARE_IN_HEAD_START
        if cities > _MANY_CITIES and cost - self._core.bound < SMALL_GAP * abs(cost):
            return _ANNEALING_SHARE_BESIDE_A_GOOD_BOUND
        engine = self._active_branch_and_price
        gap_is_small = engine is not None and cost - engine.bound < SMALL_GAP * abs(cost)
        if gap_is_small and self._work > WORK_PER_CITY_FOR_A_GOOD_PLAN * cities:
            return _LEAST_ANNEALING_SHARE
        return min(0.8, max(_LEAST_ANNEALING_SHARE, cities / 125 - 0.4))

    def _share_of_workers(self) -> float:
        """Return the share of further workers that should prove. The others anneal."""
        if not self.anneals:
            return 1
        work, has_plan = self._work / self._cities, self._core.cost < _core.UNBOUNDED
        wait = self._settings.work_per_city_before_sharing
        if work < (wait if has_plan else _WORK_PER_CITY_WITHOUT_A_PLAN):
            return 0
        annealing_share = self._annealing_share()
        if annealing_share <= _LEAST_ANNEALING_SHARE or work > _WORK_PER_CITY_FOR_A_LAST_PLAN:
            return 1
        return 1 - annealing_share
