"""The machine and the versions that the figures belong to."""

import os
import platform
from importlib.metadata import version
from pathlib import Path

from benchmarks.report import Section
from benchmarks.timing import MOST_REPEATS
from lexitour import __version__, _core

RIVAL_PACKAGES = ("ortools", "highspy", "pyvrp", "pyvroom", "elkai")


def machine_section(with_rivals: bool) -> Section:
    others = ["numpy", *(RIVAL_PACKAGES if with_rivals else [])]
    packages = [f"lexitour {__version__}", *(f"{other} {version(other)}" for other in others)]
    section = Section("Machine")
    section.add_table(
        ["What", "Which"],
        [
            ["Processor", f"{_processor()}, {os.cpu_count()} cores"],
            ["System", f"{platform.system()} {platform.machine()}"],
            ["Kernel in use", _core.kernel_names()[-1]],
            ["Python", platform.python_version()],
            ["Packages", ", ".join(packages)],
        ],
    )
    section.add_text(
        "Lexitour's times are those of the whole call to `solve`. A small proof runs on one "
        f"thread, and a short one is repeated up to {MOST_REPEATS} times, of which the median "
        "counts. A time with > is a time-out. Peak memory is that of the whole Python process."
    )
    return section


def _processor() -> str:
    details = Path("/proc/cpuinfo")
    for line in details.read_text(encoding="utf-8").splitlines() if details.exists() else ():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or "unknown"
