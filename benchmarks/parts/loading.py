"""How long large spreadsheets take to read."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import lexitour
from benchmarks.bench import Bench
from benchmarks.isolation import in_fresh_process
from benchmarks.report import Section, duration, megabytes, times
from benchmarks.timing import peak_megabytes


def _places(size: int) -> Iterator[str]:
    yield "name,lat,lon,note"
    for city, (lat, lon) in enumerate(np.random.default_rng(0).uniform(40, 55, (size, 2)).tolist()):
        yield f"Customer {city},{lat:.6f},{lon:.6f},ring first"


def _table(size: int, written: Callable[[float], str], separator: str = ",") -> Iterator[str]:
    yield separator.join(["", *(f"City {city}" for city in range(size))])
    for city, costs in enumerate(np.random.default_rng(0).uniform(1, 2000, (size, size)).tolist()):
        yield separator.join([f"City {city}", *map(written, costs)])


def _pairs(size: int) -> Iterator[str]:
    yield "from,to,km"
    for (start, end), cost in np.ndenumerate(np.random.default_rng(0).random((size, size))):
        yield f"City {start},City {end},{100 * cost:.2f}"


def _with_comma(cost: float) -> str:
    return f"{cost:_.2f}".replace(".", ",").replace("_", ".")


# Each kind of file comes in two sizes, the first with about a quarter of the bytes.
FILES = {
    "Places": ((25_000, 100_000), _places),
    "Table, whole costs": ((1000, 2000), lambda size: _table(size, "{:.0f}".format)),
    "Table, as in 1.234,56": ((1000, 2000), lambda size: _table(size, _with_comma, ";")),
    "Table, 17 digits": ((1000, 2000), lambda size: _table(size, repr)),
    "Pairs": ((158, 316), _pairs),
}


def run(bench: Bench) -> Section:
    section = Section("Reading large files")
    section.add_text(
        "`lexitour.read` on a CSV, in a new process. The last column compares the time with that "
        "for a file of a quarter of the size. Memory is the peak of the whole process."
    )
    lines = []
    for kind, (sizes, _) in FILES.items():
        (_, small, _), (size, seconds, peak) = bench.measure(f"reading {kind}", measure, kind)
        figures = (megabytes(size), duration(seconds), megabytes(peak), times(seconds / small))
        lines.append([kind, f"{sizes[1]:,}", *figures])
    section.add_table(["File", "Cities", "Size", "Time", "Memory", "Growth"], lines)
    return section


def measure(kind: str) -> list[tuple[float, float, float]]:
    sizes, lines_of = FILES[kind]
    with TemporaryDirectory() as folder:
        path, figures = Path(folder, "large.csv"), []
        for size in sizes:
            with path.open("w", encoding="utf-8") as file:
                file.writelines(f"{line}\n" for line in lines_of(size))
            figures.append((path.stat().st_size / 1e6, *in_fresh_process(time_reading, path)))
    return figures


def time_reading(path: Path) -> tuple[float, float]:
    start = time.perf_counter()
    lexitour.read(path)
    return time.perf_counter() - start, peak_megabytes()
