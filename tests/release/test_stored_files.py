"""Files that release 0.1.0 stored. They must open whole, and must not be written anew."""

import json
import shutil
from pathlib import Path

import pytest

import lexitour
from lexitour.cli import main

STORED = Path(__file__).parent / "stored"
NAMES = [
    *("shared", "by_salesman", "by_leg", "by_facility"),
    *("globe", "team_rules", "no_plan", "unproved"),
]


def loaded(path):
    return json.loads(path.read_text("utf-8"))


def holds(present, stored):
    """Later releases may add keys, and nothing else may differ."""
    if isinstance(stored, dict):
        return all(key in present and holds(present[key], own) for key, own in stored.items())
    if isinstance(stored, list):
        return len(present) == len(stored) and all(map(holds, present, stored))
    return present == (pytest.approx(stored, rel=1e-12) if isinstance(stored, float) else stored)


@pytest.mark.parametrize("name", NAMES)
def test_a_problem_opens_whole(name):
    path = STORED / "problems" / f"{name}.json"
    assert holds(lexitour.read(path).to_dict(), loaded(path))


@pytest.mark.parametrize("name", NAMES)
def test_a_result_is_still_true_of_its_problem(name):
    problem, result = (STORED / folder / f"{name}.json" for folder in ("problems", "results"))
    stored = loaded(result)
    assert main(["check", str(problem), str(result)]) == (0 if stored["routes"] else 1)
    start = stored if stored["routes"] else None
    if stored["status"] == "feasible":
        assert (
            lexitour.solve(lexitour.read(problem), start=start, time_limit=0).cost <= stored["cost"]
        )
    else:
        solved = lexitour.solve(lexitour.read(problem), start=start, time_limit=None).to_dict()
        assert holds(solved, {key: stored[key] for key in ("status", "cost", "bound", "skipped")})


def test_a_batch_folder_is_reused_whole(tmp_path):
    folder = shutil.copytree(STORED / "batch", tmp_path / "batch")
    entries = lexitour.batch(STORED / "problems", folder, time_limit=0.5).entries
    kept = [STORED / "batch" / f"{entry.name}.result.json" for entry in entries]
    shared = STORED / "problems" / "shared.json"
    entries += lexitour.batch([shared], folder, objective="longest").entries
    kept += (STORED / "batch").glob("shared.json@*")
    assert len(entries) == len(list(folder.iterdir())) == len(NAMES) + 1
    for entry, path in zip(entries, kept, strict=True):
        stored = loaded(path)
        assert holds(loaded(folder / path.name), stored)
        del stored["batch"]
        assert entry.reused
        assert holds(entry.result.to_dict(), stored)
