"""`--out`: refused before the solve, or written whole."""

import errno
import json
import os

import pytest

import lexitour
from tests.helpers.command_line import refusal, run

PAPER = ("--method", "paper")


def test_every_file_holds_what_json_prints(tiny, tmp_path):
    first, second = tmp_path / "a.json", tmp_path / "b.JSON"
    status, out, _ = run("solve", tiny, *PAPER, "--json", "--out", first, "--out", second)
    assert status == 0
    assert first.read_text() == second.read_text() == out
    assert sorted(tmp_path.iterdir()) == [first, second]


def test_a_start_can_be_improved_in_place(tiny, saved):
    plan = saved({"routes": [{"cities": [1, 2, 3]}, {"cities": [4]}]}, "plan.json")
    assert run("solve", tiny, *PAPER, "--start", plan, "--out", plan).status == 0
    assert json.loads(plan.read_text())["cost"] == 39


def test_a_replaced_file_keeps_its_links_and_its_permissions(tiny, saved, tmp_path):
    target, link = saved("old", "target.json"), tmp_path / "link.json"
    target.chmod(0o600)
    link.symlink_to(target)
    assert run("solve", tiny, *PAPER, "--out", link).status == 0
    assert json.loads(target.read_text())["cost"] == 39
    assert target.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("plan.xls", "'.xls' is not supported. Did you mean '.xlsx'? The formats are .json, "),
        ("plan.gpx", "this format needs latitudes and longitudes"),
        ("plan", "the extension is missing."),
        ("absent/plan.json", "its folder does not exist."),
        ("folder.json", "it is a folder"),
        ("problem.json", "this is the problem's file."),
        ("problem.json/plan.json", "cannot be written: not a directory."),
    ],
)
def test_a_bad_path_is_refused_before_the_solve(saved, tmp_path, monkeypatch, name, message):
    monkeypatch.setattr(lexitour, "solve", lambda *_, **__: pytest.fail("the solve began"))
    (tmp_path / "folder.json").mkdir()
    assert message in refusal("solve", saved({"costs": [[0]]}), "--out", tmp_path / name)


@pytest.mark.parametrize(
    "address",
    [
        "https://a.example/{z}/{x}.png",
        "https://{s}.a.example/{z}/{x}/{y}.png",
        "https://*/{z}/{x}/{y}.png",
        "https://a.example;script-src/{z}/{x}/{y}.png",
        "https://me@a.example/{z}/{x}/{y}.png",
        "javascript:a/{z}/{x}/{y}",
    ],
)
def test_a_bad_tile_address_is_refused_before_the_solve(tiny, monkeypatch, address):
    monkeypatch.setattr(lexitour, "solve", lambda *_, **__: pytest.fail("the solve began"))
    assert "is not of the form" in refusal("solve", tiny, "--tiles", address)


def test_a_full_disk_spares_the_old_file_and_the_plan_is_still_printed(tiny, saved, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    old = saved("old", "plan.json")
    status, out, err = run("solve", tiny, *PAPER, "--out", old)
    assert status == 2
    assert "Total 39" in out
    assert "plan.json: cannot be written: no space left on device." in err
    assert [path.read_text() for path in old.parent.iterdir()] == ["old"]
