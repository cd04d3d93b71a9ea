"""A map file's graph is built once, and gives the server's costs. OSRM's wheel needs 3.12."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec

import pytest
from numpy.testing import assert_array_equal

import lexitour
from lexitour.problem import data_of
from lexitour.roads.graph import built, graph_of
from tests.helpers.osrm_server import PROGRAMS, graph_in, osrm_server, random_places
from tests.helpers.roads import SIGHTS, costs_of, opened, own_table

needs_wheel = pytest.mark.skipif(not find_spec("osrm"), reason="the extra 'roads' is absent")


@pytest.fixture
def small_map(maps, tmp_path):
    return shutil.copyfile(maps / "helsinki.osm.pbf", tmp_path / "my map.osm.pbf")


@pytest.fixture
def programs_run(monkeypatch):
    names, run = [], subprocess.run

    def noting(command, **options):
        names.append(command[0].name)
        return run(command, **options)

    monkeypatch.setattr(subprocess, "run", noting)
    return names


def build(map_file):
    return built(graph_of(map_file, "car", PROGRAMS, "1"))


def folders(cache):
    return [own for own in (cache / "graphs").iterdir() if own.is_dir()]


def test_two_runs_at_once_build_one_graph(small_map, cache, programs_run):
    with ThreadPoolExecutor(2) as threads:
        first, second = threads.map(build, [small_map] * 2)
    assert first == second == build(small_map)
    assert programs_run == ["osrm-extract", "osrm-contract"]
    assert sorted(own.name for own in small_map.parent.iterdir()) == [cache.name, small_map.name]
    os.utime(small_map, (0, 0))
    assert folders(cache) == [first.parent] != [build(small_map).parent] == folders(cache)


def test_an_interrupted_build_is_not_taken_for_a_graph(small_map, cache, monkeypatch):
    run = subprocess.run

    def interrupted(command, **options):
        if command[0].name == "osrm-contract":
            raise KeyboardInterrupt
        return run(command, **options)

    with monkeypatch.context() as patch:
        patch.setattr(subprocess, "run", interrupted)
        # As after a kill, the draft stays behind.
        patch.setattr(shutil, "rmtree", lambda *_, **__: None)
        with pytest.raises(KeyboardInterrupt):
            build(small_map)
    assert len(folders(cache)) == 1
    base = build(small_map)
    assert base.with_suffix(".osrm.hsgr").exists()
    assert folders(cache) == [base.parent]


@pytest.mark.parametrize("length", [0, 300_000])
def test_a_map_that_is_cut_short_is_named(length, small_map, cache):
    small_map.write_bytes(small_map.read_bytes()[:length])
    with pytest.raises(lexitour.InputError, match=r"my map\.osm\.pbf: no road graph can be built"):
        build(small_map)
    assert folders(cache) == []


@pytest.mark.skipif(bool(find_spec("osrm")), reason="the extra 'roads' is installed")
def test_without_the_wheel_the_message_says_what_to_do(saved):
    remedy = "Python 3.12 or later.*OSRM server" if sys.version_info < (3, 12) else "pip install"
    with pytest.raises(lexitour.InputError, match=remedy):
        lexitour.read(opened(SIGHTS), roads=saved(b"", "region.osm.pbf"))


@needs_wheel
@pytest.mark.parametrize(
    ("town", "profile"),
    [("monaco", "car"), ("helsinki", "car"), ("helsinki", "bicycle"), ("helsinki", "foot")],
)
def test_a_map_file_gives_the_servers_costs_and_lines(town, profile, maps, tmp_path, cache):
    map_file, places = maps / f"{town}.osm.pbf", random_places(town, 300)
    by_time, by_distance = (
        lexitour.read(opened(places), roads=map_file, profile=profile, minimise=minimise)
        for minimise in ("time", "distance")
    )
    with osrm_server(graph_in(tmp_path, map_file, profile)) as server:
        assert_array_equal(costs_of(by_time), own_table(server, places)[0])
    # Of two ways that are equally fast, each build may keep another, of another length.
    with osrm_server(folders(cache)[0] / "map.osrm") as server:
        _, km = own_table(server, places)
        served = lexitour.read(opened(places[:10]), roads=server)
        (expected,) = data_of(served).source.roads.lines([range(10)])
    assert_array_equal(costs_of(by_distance), km)
    (lines,) = data_of(by_distance).source.roads.lines([range(10)])
    assert any(line is not None for line in lines)
    for line, own in zip(lines, expected, strict=True):
        assert_array_equal(line, own)
