"""CP-SAT with time windows: one multiple circuit, and the time at which each service begins."""

import time
from itertools import permutations

import numpy as np
from ortools.sat.python import cp_model

from benchmarks.outcome import Outcome
from benchmarks.timed_task import TimedTask


def solve(task: TimedTask, time_limit: float, linearization_level: int) -> Outcome:
    """One worker. The seconds leave out building the model in Python."""
    sat, unit = _model(task)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = linearization_level
    start = time.perf_counter()
    status = solver.solve(sat)
    seconds = time.perf_counter() - start
    proved = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    has_plan = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    cost = round(solver.objective_value) * unit / task.scale if has_plan else None
    return Outcome(cost, proved, seconds if proved else time_limit)


def _model(task: TimedTask) -> tuple[cp_model.CpModel, int]:
    """Legs that the windows rule out get no variable. Return the unit of the objective too."""
    assert not task.rooms
    assert not task.breaks
    unit = int(np.gcd.reduce(np.r_[task.legs.ravel(), task.service, np.ravel(task.windows)]))
    legs, service = (task.legs // unit).tolist(), [length // unit for length in task.service]
    windows = [(earliest // unit, latest // unit) for earliest, latest in task.windows]
    (opens, closes), sat = windows[0], cp_model.CpModel()
    begins = [sat.new_int_var(*window, "") for window in windows]
    arcs = []
    for here, there in permutations(range(len(legs)), 2):
        apart = service[here] + legs[here][there]
        if windows[here][0] + apart > windows[there][1]:
            continue
        used = sat.new_bool_var("")
        arcs.append((here, there, used))
        ready = (begins[here] if here else opens) + apart
        sat.add(ready <= (begins[there] if there else closes)).only_enforce_if(used)
    sat.add_multiple_circuit(arcs)
    sat.add(sum(used for here, _, used in arcs if not here) <= task.salesmen)
    sat.minimize(sum(legs[here][there] * used for here, there, used in arcs))
    return sat, unit
