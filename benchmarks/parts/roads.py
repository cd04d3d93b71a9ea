"""Reading 1,000 places with `roads`, against what a real OSRM server needs for the same blocks."""

import os
import time
from collections.abc import Callable
from http.client import HTTPConnection
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory, mkdtemp
from unittest.mock import patch
from urllib.parse import urlsplit

import lexitour
from benchmarks.bench import Bench
from benchmarks.report import Section, duration, times
from tests.helpers.faulty_server import faulty_server
from tests.helpers.osrm_server import PROGRAMS, graph_in, osrm_server, random_places
from tests.helpers.roads import opened, relay_to

PLACES = 1000
RUNS = 7
SERVER = "The server alone, with its replies unparsed"


def run(bench: Bench) -> Section:
    section, map_file = Section("Real roads"), bench.data / "osm" / "monaco.osm.pbf"
    if not (PROGRAMS.is_dir() and map_file.is_file()):
        section.add_text(f"This needs {map_file}, and OSRM from `.ci/install-osrm`.")
        return section
    seconds = bench.measure("travel times from a server", time_tables, map_file)
    section.add_text(f"{PLACES:,} random places in Monaco. The median of {RUNS} runs.")
    section.add_table(
        ["Work", "Time", "Ratio"],
        ([name, duration(own), times(own / seconds[SERVER])] for name, own in seconds.items()),
    )
    return section


def time_tables(map_file: Path) -> dict[str, float]:
    places = random_places("monaco", PLACES)
    with (
        TemporaryDirectory() as folder,
        patch.dict(os.environ, LEXITOUR_CACHE=folder),
        osrm_server(graph_in(Path(folder), map_file)) as server,
    ):
        with faulty_server(relay_to(server)) as relay:
            lexitour.read(opened(places), roads=relay.url)
        paths = [request.path for request in relay.requests]

        def read_afresh() -> None:
            os.environ["LEXITOUR_CACHE"] = mkdtemp(dir=folder)
            lexitour.read(opened(places), roads=server)

        works = {
            SERVER: lambda: _ask(server, paths),
            "`read`, with nothing kept": read_afresh,
            "`read`, a second time": lambda: lexitour.read(opened(places), roads=server),
        }
        # They take turns, so that a busy moment slows them all alike.
        rounds = [{name: _time(work) for name, work in works.items()} for _ in range(RUNS)]
    return {name: median(turn[name] for turn in rounds) for name in works}


def _ask(server: str, paths: list[str]) -> None:
    connection = HTTPConnection(urlsplit(server).netloc)
    for path in paths:
        connection.request("GET", path)
        connection.getresponse().read()
    connection.close()


def _time(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
