"""A rival solver together with its model and settings."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from benchmarks.cases import Case
from benchmarks.outcome import Outcome
from benchmarks.rivals.statement import Statement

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
class Highs:
    solver: ClassVar[str] = "HiGHS"
    package: ClassVar[str] = "highspy"

    def __str__(self) -> str:
        return "HiGHS (layers)"

    def solve(self, case: Case, time_limit: float) -> Outcome:
        from benchmarks.rivals import highs

        return highs.solve(Statement(case.problem_json()), time_limit)


Rival = CpSat | Highs
SOLVERS = (CpSat.solver, Highs.solver)
