"""The whole command on a small file, against the least that any NumPy program takes."""

import compileall
import json
import subprocess
import sys
import sysconfig
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import lexitour
from benchmarks.bench import Bench
from benchmarks.cases import TABLE_ONE_ROWS, Case
from benchmarks.report import Section, duration, times

RUNS = 21
BASELINE = 'python -c "import numpy"'


def run(bench: Bench) -> Section:
    seconds = bench.measure("the whole command", time_commands)
    ratios = {command: each / seconds[BASELINE] for command, each in seconds.items()}
    section = Section("The whole command")
    section.add_text(f"From start to exit, on a file of 10 cities. The median of {RUNS} runs.")
    section.add_table(
        ["Command", "Time", "Ratio"],
        (
            [f"`{command}`", duration(seconds[command]), times(ratios[command])]
            for command in ratios
        ),
    )
    return section


def time_commands() -> dict[str, float]:
    # pip compiles an installed package. A checkout stays without bytecode under `python -B`.
    compileall.compile_dir(Path(lexitour.__file__).parent, quiet=1)
    with TemporaryDirectory() as folder:
        file = Path(folder, "ten.json")
        problem = Case("shared", TABLE_ONE_ROWS[10][0]).problem_json()
        file.write_text(json.dumps(problem), encoding="utf-8")
        solve = [str(Path(sysconfig.get_path("scripts"), "lexitour")), "solve", str(file)]
        commands = {
            BASELINE: [sys.executable, "-c", "import numpy"],
            "lexitour solve ten.json": solve,
            "lexitour solve ten.json --json": [*solve, "--json"],
        }
        # The commands take turns, so that a busy moment slows them all alike.
        rounds = [{name: _time(words) for name, words in commands.items()} for _ in range(RUNS)]
    return {name: median(turn[name] for turn in rounds) for name in commands}


def _time(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start
