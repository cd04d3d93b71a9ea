"""Uses an installed Lexitour as a planner would, through its command and with no test tools.

Run `python -m tests.try_install` from the top of the sources, with the extras `web` and `geocode`.
With `--core` it needs no extra. Roads need the public data, and `.ci/install-osrm` to have run.
"""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import time
from contextlib import chdir
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import urllib3

import lexitour
from tests.helpers.osrm_server import graph_in, osrm_server

SOURCES = Path(__file__).resolve().parent.parent
COMMAND = shutil.which("lexitour", path=sysconfig.get_path("scripts"))
DAY = "dispatch/jobs.csv --team dispatch/team.csv"
PROBLEMS = [
    "by_facility.json",
    "by_leg.json",
    "by_salesman.json",
    "vroom.json",
    "towns.csv --salesmen 3 --stops even",
    "home_care/visits.csv --team home_care/carers.csv --speed 25",
    "deliveries/customers.csv --orders deliveries/orders.csv --team deliveries/fleet.csv "
    "--depot 52.2053,0.1218",
    "sales_week/week.xlsx --days Mon-Fri",
]


def result_of(line, *more):
    command = [COMMAND, *line.split(), *more, "--json"]
    done = subprocess.run(command, capture_output=True, check=False)
    assert done.returncode == 0, f"{line}: {done.stderr.decode(errors='replace')}"
    return json.loads(done.stdout)


def try_files():
    for name in ("py.typed", "_core.pyi", "web/static/desk.html", "web/examples/towns.csv"):
        assert (files(lexitour) / name).is_file(), f"{name} is not installed"
    solved = result_of("solve towns.json --out plan.html --out plan.xlsx --out plan.zip")
    assert solved["status"] == "optimal"
    assert result_of("check towns.json plan.xlsx")["cost"] == solved["cost"]


def try_examples():
    for problem in PROBLEMS:
        assert result_of(f"solve {problem} --work-limit 0.05 --threads 1")["routes"]
    assert result_of("solve tiny.json --method paper")["cost"] == 39


def try_desk():
    command = [COMMAND, "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address, token = server.stdout.readline().split()[-1].split("#token=")
            pool = urllib3.PoolManager(headers={"Authorization": f"Bearer {token}"}, timeout=60)
            assert b"<script" in pool.request("GET", address).data
            asked = {"problem": json.loads(Path("tiny.json").read_bytes()), "time_limit": 10}
            solve = pool.request("POST", f"{address}api/solves", json=asked).json()["id"]
            for _ in range(600):
                reply = pool.request("GET", f"{address}api/solves/{solve}").json()
                if reply["state"] in ("done", "failed"):
                    break
                time.sleep(0.1)
            assert (reply["state"], reply["result"]["cost"]) == ("done", 39), reply
        finally:
            server.terminate()


def try_towns():
    result = result_of("solve addresses/town_names.csv --geocode towns --country GB")
    assert result["status"] == "optimal"


def try_roads(map_file):
    with osrm_server(graph_in(Path.cwd(), map_file)) as address:
        by_server = result_of(f"solve {DAY} --roads", address)
    assert by_server["status"] == "optimal"
    if find_spec("osrm"):
        by_file = result_of(f"solve {DAY} --roads", map_file)
        assert (by_file["status"], by_file["cost"]) == ("optimal", by_server["cost"])


def main():
    assert not Path(lexitour.__file__).is_relative_to(SOURCES / "src"), "these are the sources"
    data = Path(os.environ.get("LEXITOUR_DATA") or SOURCES.parent / "shared" / "data").resolve()
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder, chdir(folder):
        shutil.copytree(SOURCES / "examples", folder, dirs_exist_ok=True)
        os.environ["LEXITOUR_CACHE"] = str(Path(folder, "cache"))
        try_files()
        if "--core" in sys.argv:
            return
        try_examples()
        try_desk()
        try_towns()
        if (map_file := data / "osm" / "monaco.osm.pbf").is_file():
            try_roads(map_file)
        else:
            print("Roads were not tried, as there is no public data.")


if __name__ == "__main__":
    main()
