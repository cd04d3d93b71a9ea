"""Makes the measurements that the parts ask for, each once and in a process of its own."""

import hashlib
import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import lexitour
from benchmarks.cases import Case, FileCase
from benchmarks.isolation import in_fresh_process
from benchmarks.outcome import Outcome
from benchmarks.results_file import ResultsFile
from benchmarks.rivals.picks import PICKS
from benchmarks.rivals.rival import Rival
from benchmarks.routers.router import Posed, Router
from benchmarks.routers.timed_router import TimedRouter
from benchmarks.timing import Series, time_solves
from lexitour import _core
from lexitour.solve import Method

OUR_TIME_LIMIT = 10.0
RIVAL_TIME_LIMIT = 40.0
_HERE = Path(__file__).parent

Item = TypeVar("Item")
Figures = TypeVar("Figures")


class Bench:
    def __init__(
        self,
        results: Path,
        *,
        with_rivals: bool,
        data: Path,
        sample: int | None = None,
        time_scale: float = 1,
        jobs: int = 1,
    ) -> None:
        self._sample, self._time_scale, self._jobs = sample, time_scale, jobs
        self.with_rivals = with_rivals
        self.data = data
        self._results = ResultsFile(results)
        self._our_code = _fingerprint(Path(lexitour.__file__).parent, Path(_core.__file__))
        self._rival_code = _fingerprint(_HERE / "rivals")
        self._router_code = _fingerprint(_HERE / "routers", _HERE / "counted.py")

    def sampled(self, cases: Sequence[Item]) -> list[Item]:
        """Return the first case, and others at even steps."""
        count = min(self._sample or len(cases), len(cases))
        return [cases[len(cases) * step // count] for step in range(count)]

    def scaled(self, seconds: float) -> float:
        return self._time_scale * seconds

    def each(self, measure: Callable[[Item], Figures], cases: Iterable[Item]) -> list[Figures]:
        """Measure several cases at a time, if so asked. Each must need only one core."""
        with ThreadPoolExecutor(self._jobs) as pool:
            return list(pool.map(measure, cases))

    def measure(self, name: str, function: Callable[..., Any], *arguments: object) -> Any:
        """Measure Lexitour. A saved figure is used only if this very build made it."""
        return self._recall(name, lambda: in_fresh_process(function, *arguments))

    def solve(
        self,
        cases: Sequence[Case | FileCase],
        method: Method = "exact",
        time_limit: float = OUR_TIME_LIMIT,
    ) -> Series:
        saved = self._recall(
            f"{method}, {time_limit:g} s, {len(cases)} from {cases[0].name}",
            lambda: asdict(in_fresh_process(time_solves, cases, method, time_limit)),
        )
        return Series([Outcome(**fields) for fields in saved["outcomes"]], saved["peak_megabytes"])

    def run_rival(self, rival: Rival, case: Case, time_limit: float = RIVAL_TIME_LIMIT) -> Outcome:
        saved = self._results.recall_or_measure(
            f"{rival} {version(rival.package)} {self._rival_code}: {time_limit:g} s, {case.name}",
            lambda: asdict(in_fresh_process(rival.solve, case, time_limit)),
        )
        return Outcome(**saved)

    def run_router(self, router: Router, case: Posed, seconds: float, seed: int = 0) -> float:
        """Return the cost of its plan, or infinity without a valid one."""
        cost = self._results.recall_or_measure(
            f"{router.name} {version(router.package)} {self._router_code}: "
            f"{seconds:g} s, seed {seed}, {case}",
            lambda: in_fresh_process(router.cost, case, seconds, seed),
        )
        return math.inf if cost is None else cost

    def run_timed_router(self, router: TimedRouter, case: Posed, seconds: float | None) -> Outcome:
        limit = "to its end" if seconds is None else f"{seconds:g} s"
        saved = self._results.recall_or_measure(
            f"{router.name} {version(router.package)} {self._router_code}: {limit}, {case.name}",
            lambda: asdict(in_fresh_process(router.solve, case, seconds)),
        )
        return Outcome(**saved)

    def race_rivals(self, case: Case) -> dict[str, Outcome]:
        """Run the picked rivals, by solver name. Without rivals, return nothing.

        Only the faster one counts, so the second stops at the time of the first. With shared costs
        both run in full, as Table I shows both.
        """
        outcomes, time_limit = {}, RIVAL_TIME_LIMIT
        for rival in PICKS[case.kind] if self.with_rivals else ():
            outcomes[rival.solver] = self.run_rival(rival, case, time_limit)
            if case.kind != "shared":
                time_limit = outcomes[rival.solver].seconds
        return outcomes

    def _recall(self, name: str, measure: Callable[[], Any]) -> Any:
        return self._results.recall_or_measure(f"Lexitour {self._our_code}: {name}", measure)


def _fingerprint(package: Path, *other_files: Path) -> str:
    """Changes with a solver's code, and with the code that draws the problems."""
    digest = hashlib.sha256()
    for path in [
        *sorted(package.rglob("*.py")),
        *other_files,
        _HERE / "cases.py",
        _HERE / "ruled.py",
        _HERE / "days.py",
        _HERE / "small_mixes.py",
        _HERE / "teams.py",
        _HERE / "timed_task.py",
    ]:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:8]
