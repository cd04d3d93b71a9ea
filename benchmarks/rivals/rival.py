"""A rival solver together with its model and settings."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from benchmarks.cases import Case
from benchmarks.days import SmallDay
from benchmarks.outcome import Outcome
from benchmarks.rivals.statement import Statement
from benchmarks.timed_task import timed_task_of

Model = Literal["circuits", "positions", "layers"]

# Each solver is imported late: OR-Tools carries its own HiGHS, which can clash with highspy.


@dataclass(frozen=True)
class CpSat:
    solver: ClassVar[str] = "CP-SAT"
    package: ClassVar[str] = "ortools"

    model: Model
    workers: int

    def __str__(self) -> str:
        return f"CP-SAT ({self.model}, {self.workers} worker{'s' * (self.workers > 1)})"

    def solve(self, case: Case, time_limit: float) -> Outcome:
        from benchmarks.rivals import cpsat

        return cpsat.solve(Statement(case.problem_json()), time_limit, self.model, self.workers)


@dataclass(frozen=True)
class CpSatWithWindows:
    solver: ClassVar[str] = "CP-SAT"
    package: ClassVar[str] = "ortools"

    linearization_level: int

    def __str__(self) -> str:
        return f"CP-SAT (windows, linearization level {self.linearization_level})"

    def solve(self, case: SmallDay, time_limit: float) -> Outcome:
        from benchmarks.rivals import cpsat_windows

        task = timed_task_of(case.problem())
        return cpsat_windows.solve(task, time_limit, self.linearization_level)


@dataclass(frozen=True)
class Highs:
    solver: ClassVar[str] = "HiGHS"
    package: ClassVar[str] = "highspy"

    def __str__(self) -> str:
        return "HiGHS (layers)"

    def solve(self, case: Case, time_limit: float) -> Outcome:
        from benchmarks.rivals import highs

        return highs.solve(Statement(case.problem_json()), time_limit)


Rival = CpSat | CpSatWithWindows | Highs
SOLVERS = (CpSat.solver, Highs.solver)
