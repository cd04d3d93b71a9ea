"""HiGHS on the layered integer programme."""

import math
import time

import highspy

from benchmarks.outcome import Outcome
from benchmarks.rivals.layered import layered_programme
from benchmarks.rivals.statement import Statement


def solve(problem: Statement, time_limit: float) -> Outcome:
    """The seconds leave out building the model in Python."""
    mip = highspy.Highs()
    mip.setOptionValue("output_flag", False)
    mip.setOptionValue("mip_rel_gap", 0)
    mip.setOptionValue("time_limit", float(time_limit))
    programme = layered_programme(problem)
    for variable, most in enumerate(programme.mosts):
        mip.addIntegral(lb=0, ub=most, obj=programme.objective.get(variable, 0))
    for rule in programme.rules:
        terms = rule.terms
        mip.addRow(rule.least, rule.most, len(terms), list(terms), list(terms.values()))
    start = time.perf_counter()
    mip.run()
    seconds, cost = time.perf_counter() - start, mip.getObjectiveValue()
    proved = mip.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Outcome(
        round(cost) if math.isfinite(cost) else None, proved, seconds if proved else time_limit
    )
