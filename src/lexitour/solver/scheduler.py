"""Shares each slice of work among the engines. This is the one place where that is decided.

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
    Diving,
    Engine,
    StrongBound,
    SubsetProgramme,
)
from lexitour.solver.instance import Instance
from lexitour.solver.selection import favours_branch_and_price
from lexitour.solver.settings import Proof, Settings

if TYPE_CHECKING:
    from lexitour.branch_price.search import Search
    from lexitour.solver.partial_annealing import PartialAnnealing

# Up to this size proofs are common. The clock must not shape them, or plans would not repeat.
_MOST_CITIES_UNTIMED = 100
# Up to the paper's sizes, the compiled proofs end within their head start, and HiGHS is not loaded.
_MOST_PAPER_CITIES = 30

# Branch-and-price's share of the proofs' work. Where it is favoured, a low bound says little of
# its chances before it branches, or under `longest`.
_SHARE_WHEN_AHEAD = 0.9
_SHARE_WHEN_BEHIND = {"total": 0.15, "longest": 0.5}
_SHARE_WHEN_NOT_FAVOURED = 0.1

# The strong bound's share beside a proof, until it stops rising. It is small while the proof may
# still end within a second. A wide gap on so many cities rules that out sooner.
_WORK_BEFORE_STRONG_BOUND, _WORK_FOR_A_QUICK_PROOF = 200_000_000, 2_000_000_000
_WORK_TO_JUDGE_THE_GAP, _WIDE_GAP, _FEWEST_CITIES_TO_JUDGE_THE_GAP = 500_000_000, 0.05, 70
_EARLY_STRONG_SHARE, _TRAILING_STRONG_SHARE, _LEADING_STRONG_SHARE = 0.07, 0.25, 0.7
# On more cities the plan comes first, for so much work.
_MOST_CITIES_FOR_LEADING_BOUND, _WORK_PER_CITY_BEFORE_LEADING_BOUND = 150, 10_000_000

# After so much work better plans are rare, and a proof with a small gap gets most of the rest.
_WORK_PER_CITY_FOR_A_GOOD_PLAN = 20_000_000
_SMALL_GAP = 0.03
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

_WORK_BEFORE_DIVING = 200_000_000
# On a map the gap is seldom so wide, and the annealing's plans are the better ones.
_GAP_TO_BEGIN_DIVING = 0.25
_GAP_TO_END_DIVING = 0.03
# Diving gets the first share for a while, and for twice as long after each plan that it finds.
_DIVING_SHARE, _DIVING_SHARE_WITHOUT_SUCCESS = 0.5, 0.04
_FIRST_DIVING_WORK_PER_CUBED_CITY = 2000

# The programme over subsets has a small share while the other proofs may still end far sooner than
# it would. It leads once they have had so many times its estimated work, or the longest wait.
_PROGRAMME_SHARE, _LEADING_PROGRAMME_SHARE = 0.07, 0.9
_WORK_BEFORE_PROGRAMME = 4_000_000
_ESTIMATES_BEFORE_PROGRAMME_LEADS = 10
_MOST_WAIT = 300_000_000
# With a clock, their bounds are weaker, and they seldom end after so much.
_MOST_WAIT_WITH_CLOCK = 80_000_000
# Where it has proved the longest route, it gets so many times that work for the least total.
_PROGRAMME_WORK_FOR_TIES = 5
_MOST_WORK_FOR_TIES = 300_000_000

# A run that has no plan after so much work, or a share of its limit, also seeks a partial one.
_WORK_BEFORE_PARTIAL = 50_000_000
_WORK_PER_CITY_BEFORE_PARTIAL = 100_000
_SHARE_OF_LIMIT_BEFORE_PARTIAL = 0.3
_PARTIAL_SHARE, _LATE_PARTIAL_SHARE = 0.15, 0.03


class Scheduler(ABC):
    """It serves a whole run, which may work on several cores, one after another."""

    # Whether the annealing fits its cooling to the run's time limit.
    cools_by_clock: bool
    # What breaking ties under `longest` should get beyond its usual share.
    work_for_ties = 0

    def __init__(self, run: Run, settings: Settings) -> None:
        self._run, self._settings = run, settings
        self._cities = len(run.problem.cities)
        self._work = self._diving_work = 0
        self._diving_allowance = _FIRST_DIVING_WORK_PER_CUBED_CITY * self._cities**3
        self._diving_has_found_a_plan = False
        self._partial: PartialAnnealing | None = None
        self._work_without_plan = 0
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
        if self._partial is not None:
            self._partial.expect(now, left)

    def offer_partial(self) -> None:
        if self._partial is not None:
            self._partial.offer_best()

    def _seek_partial(self, work: int) -> int:
        """Give the search for a partial plan its share of this slice, and return what is left."""
        run = self._run
        if not run.seeks_partial or run.best is not None or self._core.cost < _core.UNBOUNDED:
            self._partial = None
            return work
        if self._partial is None and self._partial_is_due():
            from lexitour.solver.partial_annealing import PartialAnnealing

            self._partial = PartialAnnealing(run, self._settings)
        self._work_without_plan += work
        if self._partial is None:
            return work
        is_late = self._work_without_plan > _WORK_PER_CITY_FOR_A_GOOD_PLAN * self._cities
        share = _LATE_PARTIAL_SHARE if is_late else _PARTIAL_SHARE
        self._partial.learn_from(self._core)
        used = self._partial.advance(int(share * work))
        if run.best is not None:
            self._instance.offer(self._core, run.best.plan)
        return work - used

    def _partial_is_due(self) -> bool:
        run, work = self._run, self._work_without_plan
        if work >= max(_WORK_BEFORE_PARTIAL, _WORK_PER_CITY_BEFORE_PARTIAL * self._cities):
            return True
        if not work or self._cities <= _MOST_CITIES_UNTIMED:
            return False
        if run.counts_work:
            return work >= _SHARE_OF_LIMIT_BEFORE_PARTIAL * run.limits.work
        return run.seconds >= _SHARE_OF_LIMIT_BEFORE_PARTIAL * run.limits.seconds

    def _dive(self, work: int) -> int:
        """Give diving its share of this slice, and return the work that is left."""
        self._work += work
        if not (share := self._diving_share()):
            return work
        diving, cost = Diving(self._core), self._core.cost
        used = diving.advance(int(share * work)) if diving.supports_problem() else 0
        self._diving_work += used
        if self._core.cost < cost:
            self._diving_has_found_a_plan = True
            self._diving_allowance = max(self._diving_allowance, 2 * self._diving_work)
        return work - used

    def _diving_share(self) -> float:
        if "diving" not in self._settings.engines:
            return 0
        if self._settings.diving_share is not None:
            return self._settings.diving_share
        if self._work < _WORK_BEFORE_DIVING or (cost := self._core.cost) == _core.UNBOUNDED:
            return 0
        least_gap = _GAP_TO_END_DIVING if self._diving_has_found_a_plan else _GAP_TO_BEGIN_DIVING
        if cost - self._core.bound <= least_gap * abs(cost):
            return 0
        is_allowed = self._diving_work < self._diving_allowance
        return _DIVING_SHARE if is_allowed else _DIVING_SHARE_WITHOUT_SUCCESS


class HeuristicScheduler(Scheduler):
    """For the method `heuristic`: plans, and only the bounds that need no search."""

    cools_by_clock = True

    def advance(self, work: int) -> None:
        left = self._dive(self._seek_partial(work))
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
        self.cools_by_clock = self._cities > _MOST_CITIES_UNTIMED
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
        self._programme: SubsetProgramme | None = None
        if "subsets" in names and (self.work_for_ties or not breaks_ties):
            programme = SubsetProgramme(core, self._settings.most_bytes_in_labels)
            self._programme = programme if programme.supports_problem() else None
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
        work = self._strengthen(self._dive(self._seek_partial(work)))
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
        if (programme := self._programme) is None or not (
            share := self._programme_share(programme)
        ):
            return work
        used = programme.advance(int(share * work))
        self._core.adopt(programme.bound)
        if self._core.settled:
            self.work_for_ties = min(_PROGRAMME_WORK_FOR_TIES * programme.work, _MOST_WORK_FOR_TIES)
        if programme.is_over:
            self._programme = None
        return max(0, work - used)

    def _programme_share(self, programme: SubsetProgramme) -> float:
        if self._compiled is None and not self.anneals:
            return 1
        if self._work < _WORK_BEFORE_PROGRAMME:
            return 0
        wait = min(
            _ESTIMATES_BEFORE_PROGRAMME_LEADS * programme.estimated_work,
            _MOST_WAIT_WITH_CLOCK if programme.order_matters else _MOST_WAIT,
        )
        if self.work_for_ties or self._work >= wait:
            return _LEADING_PROGRAMME_SHARE
        # Before that, merely setting up its tables would be more than its share.
        return _PROGRAMME_SHARE if self._work >= programme.estimated_work else 0

    def _strengthen(self, work: int) -> int:
        """Give the strong bound its share of this slice, and return what is left."""
        strong = StrongBound(self._core)
        # Without a proof it follows the quick bounds, within their share.
        is_beside_proof = (
            isinstance(self._compiled, BranchAndBound) or self._active_branch_and_price is not None
        )
        if not is_beside_proof or self._breaks_ties or not strong.supports_problem():
            return work
        return work - strong.advance(int(self._strong_share(strong) * work))

    def _strong_share(self, strong: StrongBound) -> float:
        cost, bound = self._core.cost, self._core.bound
        is_ahead = strong.bound >= bound
        is_far_from_proof = (
            self._work >= _WORK_TO_JUDGE_THE_GAP
            and self._cities >= _FEWEST_CITIES_TO_JUDGE_THE_GAP
            and cost < _core.UNBOUNDED
            and cost - bound > (_SMALL_GAP if is_ahead else _WIDE_GAP) * abs(cost)
        )
        if self._work < _WORK_FOR_A_QUICK_PROOF and not is_far_from_proof:
            return _EARLY_STRONG_SHARE if self._work >= _WORK_BEFORE_STRONG_BOUND else 0
        may_lead = (
            self._cities <= _MOST_CITIES_FOR_LEADING_BOUND
            or self._work >= _WORK_PER_CITY_BEFORE_LEADING_BOUND * self._cities
        )
        if may_lead and (is_ahead or is_far_from_proof):
            return _LEADING_STRONG_SHARE
        return _TRAILING_STRONG_SHARE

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
        if cities > _MANY_CITIES and cost - self._core.bound < _SMALL_GAP * abs(cost):
            return _ANNEALING_SHARE_BESIDE_A_GOOD_BOUND
        engine = self._active_branch_and_price
        gap_is_small = engine is not None and cost - engine.bound < _SMALL_GAP * abs(cost)
        if gap_is_small and self._work > _WORK_PER_CITY_FOR_A_GOOD_PLAN * cities:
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
