"""A real OSRM server on the loopback address. `.ci/install-osrm` fetches its programs."""

import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np

PROGRAMS = Path(__file__).resolve().parents[2] / "build" / "osrm"
# The corners of a box on each map, as latitude and longitude.
BOXES = {
    "monaco": [(43.727, 7.411), (43.742, 7.426)],
    "helsinki": [(60.165, 24.937), (60.178, 24.952)],
}


def random_places(town, count, seed=0):
    return np.random.default_rng(seed).uniform(*BOXES[town], (count, 2)).round(6).tolist()


def graph_in(folder, map_file, profile="car"):
    base, lua = folder / "map.osrm", PROGRAMS / "share" / "profiles" / f"{profile}.lua"
    for program, *arguments in (
        ["osrm-extract", "--profile", lua, "--output", base, map_file],
        ["osrm-contract", base],
    ):
        subprocess.run([PROGRAMS / "bin" / program, *arguments], check=True, capture_output=True)
    return base


@contextmanager
def osrm_server(graph, *options):
    """Yield its address."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    # Without --ip, it would listen on every address.
    command = [PROGRAMS / "bin" / "osrm-routed", "--ip", "127.0.0.1", "--port", str(port), *options]
    with subprocess.Popen(
        [*command, graph.name], cwd=graph.parent, stdout=subprocess.DEVNULL
    ) as process:
        try:
            while not _is_listening(port):
                assert process.poll() is None, "osrm-routed did not start"
                time.sleep(0.02)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def _is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
