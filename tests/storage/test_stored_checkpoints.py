"""Checkpoints and fingerprints that version 1 of the format was first released with.

A node is stored as its branching path, whose meaning rests on how cities, vehicle types and
facilities are numbered, on the scale of the costs, and on the order of each branch's children.
The files with a hyphen in their names are cut down to one open node, which holds the optimum, and
their own plan is worse. If its path were read in another way, the bound would pass the optimum.
"""

import json
import shutil
from pathlib import Path

import pytest

from lexitour import Problem, read
from lexitour.constraints import fingerprint
from lexitour.problem import data_of
from lexitour.solve import solve_with
from tests.helpers.sharing_paths import in_tiny_steps

STORED = Path(__file__).parent / "stored"
FINGERPRINTS = json.loads((STORED / "fingerprints.json").read_text())
# In layered-rules the first salesman, who has no stops, is a vehicle type. In lp-rules he is none.
OPTIMA = {
    "layered-facility": 719,
    "layered-longest": 148.0,
    "layered-rules": 481.75,
    "layered": 161,
    "lp-facility": 570,
    "lp-longest": 181.0,
    "lp-refined": 87.64714285714285,
    "lp-rules": 571.5,
    "lp": 4622,
}


def interrupt(_):
    raise KeyboardInterrupt


@pytest.mark.parametrize("name", OPTIMA)
def test_the_open_nodes_are_taken_up_and_hold_the_optimum(name, tmp_path):
    path = Path(shutil.copy(STORED / f"{name}.checkpoint", tmp_path))
    problem, proof = read(STORED / f"{name}.json"), name.partition("-")[0]
    before, optimum, reports = json.loads(path.read_text()), OPTIMA[name], []
    assert before["cost"] is None or before["cost"] > optimum
    solve_with(in_tiny_steps(proof), problem, threads=1, progress=interrupt, checkpoint=path)
    kept = json.loads(path.read_text())["proofs"]
    result = solve_with(
        in_tiny_steps(proof),
        problem,
        time_limit=60,
        threads=1,
        progress=reports.append,
        checkpoint=path,
    )
    assert (kept["steps"], kept["unit"]) == (before["proofs"]["steps"], before["proofs"]["unit"])
    assert kept[proof]["blocks"] == before["proofs"][proof]["blocks"]
    assert (result.status, result.cost) == ("optimal", pytest.approx(optimum, rel=1e-9))
    assert max(report.bound for report in reports) <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("name", FINGERPRINTS)
def test_a_problem_keeps_its_fingerprint(name):
    stored = FINGERPRINTS[name]
    assert fingerprint(data_of(Problem(**stored["problem"]))) == stored["fingerprint"]
