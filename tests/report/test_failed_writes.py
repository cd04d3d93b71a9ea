"""Each step of a save fails in turn. The old file or the new one is then whole, and alone."""

import errno
import json
import os
import shutil
import zipfile
from concurrent.futures import Future
from itertools import count
from pathlib import Path

import pytest

import lexitour
from lexitour.batches.local_pool import LocalPool
from lexitour.batches.solver import solved
from lexitour.report.formats import FORMATS
from tests.helpers.command_line import run

STEPS = {"open", "chmod", "write", "flush", "fsync", "close", "replace"}


class Disk:
    """Fails its Nth step and, if it stays broken, all that follow."""

    def __init__(self, patch, failing, stays_broken):
        self.steps, self._failing, self._stays_broken = [], failing, stays_broken
        real_open = Path.open

        def opened(path, mode="r", *others, **options):
            if "r" in mode:
                return real_open(path, mode, *others, **options)
            self.step("open")
            return File(real_open(path, mode, *others, **options), self)

        patch.setattr(Path, "open", opened)
        for owner, name in [(os, "fsync"), (os, "chmod"), (Path, "replace")]:
            patch.setattr(owner, name, self._failing_in_turn(name, getattr(owner, name)))

    def _failing_in_turn(self, name, function):
        def call(*arguments, **options):
            self.step(name)
            return function(*arguments, **options)

        return call

    def step(self, name):
        self.steps.append(name)
        if self.has_failed and (self._stays_broken or len(self.steps) == self._failing):
            raise OSError(errno.ENOSPC, "No space left on device")

    @property
    def has_failed(self):
        return len(self.steps) >= self._failing


class File:
    def __init__(self, real, disk):
        self._real, self._disk, self.fileno = real, disk, real.fileno

    def write(self, content):
        half = self._real.write(content[: len(content) // 2])
        self._real.flush()
        self._disk.step("write")
        return half + self._real.write(content[half:])

    def flush(self):
        self._disk.step("flush")
        self._real.flush()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._real.close()
        self._disk.step("close")


def fail_each_step(monkeypatch, path, save, is_whole, stays_broken=False):
    """`save` tells whether it succeeded, and must be right. `path` holds the old file."""
    old = path.read_bytes()
    for failing in count(1):
        path.write_bytes(old)
        with monkeypatch.context() as patch:
            disk = Disk(patch, failing, stays_broken)
            is_saved = save()
        assert list(path.parent.iterdir()) == [path]
        is_new = path.read_bytes() != old
        assert is_whole(path) if is_new else not is_saved
        if not disk.has_failed:
            assert is_saved
            assert set(disk.steps) == STEPS
            return


def succeeds(save, path):
    try:
        save(path)
    except lexitour.InputError as error:
        message = str(error)
    else:
        return True
    assert "no space left on device" in message
    return False


def members(path):
    """An archive's bytes hold the time of saving, and so does a workbook's core.xml."""
    with zipfile.ZipFile(path) as archive:
        contents = {name: archive.read(name) for name in archive.namelist()}
    contents.pop("docProps/core.xml", None)
    return contents


def is_whole_output(path):
    reference = path.parent.parent / path.name
    if path.suffix in (".xlsx", ".zip"):
        return members(path) == members(reference)
    if path.suffix == ".svg":
        return path.read_text().endswith("</svg>\n")
    return path.read_bytes() == reference.read_bytes()


@pytest.mark.parametrize("extension", FORMATS)
def test_each_output(tmp_path, monkeypatch, extension):
    problem = lexitour.Problem(points=[[50, 4], [51, 5], [50, 6]], metric="haversine")
    result = lexitour.solve(problem)
    result.save(tmp_path / f"plan{extension}")
    (path := tmp_path / "out" / f"plan{extension}").parent.mkdir()
    path.write_text("old")
    fail_each_step(monkeypatch, path, lambda: succeeds(result.save, path), is_whole_output)


def test_a_summary(tmp_path, monkeypatch):
    summary = lexitour.Summary(entries=[lexitour.Entry(name="a"), lexitour.Entry(name="b")])
    summary.save(tmp_path / "summary.csv")
    (path := tmp_path / "out" / "summary.csv").parent.mkdir()
    path.write_text("old")
    fail_each_step(monkeypatch, path, lambda: succeeds(summary.save, path), is_whole_output)


def test_a_result_of_a_batch(tiny, tmp_path, monkeypatch):
    def submit_here(_, task):
        (future := Future()).set_result(solved(task, lambda: False))
        return future

    def save():
        (entry,) = lexitour.batch([tiny], tmp_path).entries
        assert entry.result.cost == 39
        return entry.error is None

    monkeypatch.setattr(LocalPool, "submit", submit_here)
    save()
    (path,) = tmp_path.iterdir()
    unproved = {"status": "feasible", "bound": 0}
    stored = json.loads(path.read_text()) | unproved
    path.write_text(json.dumps(stored | {"batch": stored["batch"] | {"seed": 1}}))
    fail_each_step(
        monkeypatch, path, save, lambda path: json.loads(path.read_text())["bound"] == 39
    )


@pytest.mark.parametrize("stays_broken", [False, True])
def test_a_checkpoint(tiny, tmp_path, monkeypatch, stays_broken):
    def save():
        status, out, _ = run("solve", tiny, "--checkpoint", path)
        assert "Total 39" in out
        assert status in (0, 2)
        return status == 0

    def resumes(path):
        copy = shutil.copy(path, tmp_path / "copy")
        return lexitour.solve(lexitour.read(tiny), checkpoint=copy).cost == 39

    (path := tmp_path / "out" / "run.checkpoint").parent.mkdir()
    save()
    fail_each_step(monkeypatch, path, save, resumes, stays_broken)


def test_a_checkpoint_that_is_never_written_costs_no_plan(tiny, tmp_path, monkeypatch, caplog):
    def replace(draft, target):
        if target.suffix == ".checkpoint":
            raise OSError(errno.EFBIG, "File too large")
        return draft.rename(target)

    monkeypatch.setattr(Path, "replace", replace)
    path, plan = tmp_path / "run.checkpoint", tmp_path / "plan.json"
    assert lexitour.solve(lexitour.read(tiny), checkpoint=path).cost == 39
    assert "This run is not saved in it" in caplog.text
    status, out, err = run("solve", tiny, "--checkpoint", path, "--out", plan)
    assert (status, list(tmp_path.iterdir())) == (2, [plan])
    assert "Total 39" in out
    assert "run.checkpoint: cannot be written: file too large." in err
