"""Feeds one reader damaged files, and fails on a traceback, a hang or too much memory.

    python -m tests.helpers.fuzzer READER SECONDS SEED FOLDER

The folder holds the files of the case in hand, and its command, so a failure can be run again.
"""

import faulthandler
import io
import json
import os
import random
import resource
import shlex
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

import lexitour
from lexitour.read.hints import CHOICES, PLACE_CLOCK, ROLES, TEAM_CLOCK
from tests.helpers import mangling
from tests.helpers.command_line import run
from tests.helpers.random_tables import random_case
from tests.helpers.sheet_files import WORKBOOKS, as_csv

CHECKOUT = Path(__file__).resolve().parents[2]
MOST_BYTES = 2 * 10**9
MOST_SECONDS = 60
PLACES = "name,x,y\nA,0,0\nB,1,1\nC,2,5\nD,4,1\n"
TEAM = [["name", "stops", "start", "end", "capacity"], ["Ann", "0-9", "", "open", 9], ["Bob", 1]]
RULES = [["name", "x", "y", "demand", "allowed"], ["A", 0, 0], ["B", 1, 1, 2, 0], ["C", 2, 5, 1]]
TSPLIB = [
    "NAME: a\nTYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
    "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2\n3 0 4\n5 6 0\nEOF\n",
    "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n"
    "1 2 3\nDISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n3 2 5\n",
    "DIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 16.47 96.1\n2 16.4 94.4\n3 20 92\n",
    "TYPE: VRPTW\nDIMENSION: 2\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n"
    "2 1 1\nDEMAND_SECTION\n1 0\n2 4\nTIME_WINDOW_SECTION\n1 0 90\n2 10 20\n",
    "VEHICLE\nNUMBER CAPACITY\n2 50\nCUSTOMER\nCUST NO. X Y\n0 0 0 0 0 90 0\n1 3 4 5 10 20 2\n",
    "3\n0 2 5\n6 0 8\n11 10 0\n0 100\n20 30\n0 15\n# A remark\n",
]
TIMES = [
    *("", "0", "8", "30", "8.5", "08.30", "0830", "900", "0.35", "45000.5", "24:00", "2pm", "-5"),
    *(
        "9-12",
        "22-6",
        "1-3pm",
        "9-12; 14-17",
        "before 3",
        "after 23:00",
        "30@12-14",
        "1 h",
        "1e308",
    ),
    *("2025-03-31 23:00", "01/04/2025 01:00", "31/31/99 8:00", "999999999999", "#N/A", "any"),
]
LEGS = [
    b"s,A,B,C,D\nA,0,1,2,3\nB,3,0,4,1\nC,5,6,0,2\nD,1,1,1,0",
    b"from,to,km,min\nA,B,1,2\nB,C,2,3\nC,D,1,4\nD,A,3,5",
]
LEG = {"status": "OK", "duration": {"value": 60}, "distance": {"value": 900}}
POINT = {"name": "Quay", "location": [10, 53.5], "distance": 4}
REPLIES = [
    {"code": "Ok", "durations": [[0, 6], [None, 0]], "sources": [POINT] * 2},
    {"status": "OK", "origin_addresses": ["A", "B"], "rows": [{"elements": [LEG] * 2}] * 2},
]


@cache
def samples(*suffixes):
    """Return the small examples and test files of some formats."""
    paths = [*CHECKOUT.glob("examples/*"), *CHECKOUT.glob("tests/faults/files/*")]
    paths = [path for path in paths if path.suffix in suffixes and path.stat().st_size < 20_000]
    return [path.read_bytes() for path in sorted(paths)]


def random_rows(draw):
    cells = draw.sample(mangling.CELLS, draw.randint(3, 12))
    noise = [draw.choices(cells, k=draw.randint(1, 5)) for _ in range(draw.randint(1, 5))]
    rows = random_case(draw.randrange(10**9))[1]
    return mangling.with_odd_cells(draw, draw.choice([rows, rows, rows[1:], TEAM, RULES, noise]))


def random_options(draw):
    options = {}
    for _ in range(draw.choice([0, 0, 1, 2])):
        name = draw.choice(list(CHOICES))
        options[name] = draw.choice(CHOICES[name])
    if draw.random() < 0.1:
        options["columns"] = {draw.choice([*ROLES, "ignore"]): draw.randint(1, 4)}
    return options


# Each of these returns the arguments of `lexitour.read`, with bytes for a file.


def delimited(draw):
    content = as_csv(random_rows(draw), draw.choice(",,;\t ")).encode()
    if draw.random() < 0.3:
        content = draw.choice(samples(".csv", ".txt"))
    if draw.random() < 0.5:
        content = mangling.mangled(draw, content)
    files = draw.choice(
        [{"path": content}] * 3
        + [{"path": PLACES.encode(), "team": content}]
        + [{"path": b",A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0", "places": content}]
    )
    return files | random_options(draw)


def clock(draw):
    def table(rows, roles):
        roles = draw.sample(roles, draw.randint(0, 3))
        cells = draw.sample(TIMES, draw.randint(1, 3))
        first, *others = rows.split()
        typed = [[*row.split(","), *draw.choices(cells, k=len(roles))] for row in others]
        return as_csv([[*first.split(","), *roles], *typed]).encode()

    places = table(
        PLACES.replace("x,y", draw.choice(["x,y", "lat,lon"])), [*PLACE_CLOCK, "service"]
    )
    if draw.random() < 0.2:
        places = mangling.mangled(draw, places)
    case = draw.choice([{"path": places}] * 3 + [{"path": own, "places": places} for own in LEGS])
    if draw.random() < 0.1:
        case = {"path": draw.choice(samples(".json", ".vrp"))}
    if draw.random() < 0.5:
        case["team"] = table("name Ann Bob", [*TEAM_CLOCK, "Max hours"])
    for option in ("shift", "service_time", "breaks", "max_duration"):
        case[option] = draw.choice(TIMES) if draw.random() < 0.1 else None
    return case | {"speed": draw.choice([None, 30])}


def workbook(draw):
    names = draw.sample(["A", "B", "Team"], draw.randint(1, 3))
    content = draw.choice(list(WORKBOOKS.values()))({name: random_rows(draw) for name in names})
    if draw.random() < 0.2:
        content = draw.choice(samples(".xlsx"))
    elif draw.random() < 0.3:
        return {"path": content, "sheet": draw.choice([None, names])} | random_options(draw)
    is_inside = content.startswith(b"PK") and draw.random() < 0.85
    return {
        "path": (mangling.with_odd_member if is_inside else mangling.with_odd_bytes)(draw, content)
    }


def json_text(draw):
    content = draw.choice(samples(".json", ".geojson") + [json.dumps(r).encode() for r in REPLIES])
    if draw.random() < 0.3:
        return {"path": mangling.mangled(draw, content)}
    content = json.dumps(mangling.with_odd_value(draw, json.loads(content))).encode()
    return {"path": content, "places": draw.choice([None] * 5 + [PLACES.encode()])}


def xml(draw):
    return {"path": mangling.mangled(draw, draw.choice(samples(".gpx", ".kml")))}


def tsplib(draw):
    if draw.random() < 0.3:
        plan = mangling.mangled(draw, b"Route #1: 1 2\nRoute #2: 3\nCost 15.5\n")
        return {"path": PLACES.encode(), "salesmen": 2, "plan": plan}
    content = draw.choice(samples(".tsp", ".atsp", ".vrp") + [own.encode() for own in TSPLIB])
    options = draw.choice([{}, {}, {"truncate": 1}, {"service_as": "time"}])
    return {"path": mangling.mangled(draw, content)} | options


def plan(draw):
    problem = lexitour.read(io.StringIO(PLACES), salesmen=2)
    kind = draw.choice(["csv"] * 9 + ["xlsx"])
    lexitour.check(problem, [[1, 2], [3]]).save(file := io.BytesIO(), format=kind)
    if kind == "xlsx":
        content = mangling.with_odd_member(draw, file.getvalue())
    elif draw.random() < 0.5:
        content = mangling.mangled(draw, file.getvalue())
    else:
        rows = [line.split(",") for line in file.getvalue().decode("utf-8-sig").splitlines()]
        content = as_csv(mangling.with_odd_cells(draw, rows)).encode()
    return {"path": PLACES.encode(), "salesmen": 2, "plan": content}


def npy(draw):
    shape = draw.choice([(3, 3), (4, 2), (2, 3, 3), (), (0, 0), (3,)])
    np.save(file := io.BytesIO(), np.ones(shape, draw.choice(["f8", ">f4", "f2", "i1", "u8", "?"])))
    return {"path": mangling.mangled(draw, file.getvalue())} | random_options(draw)


READERS = {
    "delimited": delimited,
    "clock": clock,
    "workbook": workbook,
    "json": json_text,
    "xml": xml,
    "tsplib": tsplib,
    "npy": npy,
    "plan": plan,
}


def try_case(case, folder):
    for name, content in case.items():
        if isinstance(content, bytes):
            case[name] = os.fspath(folder / name)
            (folder / name).write_bytes(content)
    if "plan" in case:
        command = ["check", case["path"], case["plan"], "--salesmen", str(case["salesmen"])]
        (folder / "command").write_text(f"lexitour {shlex.join(command)}")
        assert run(*command).status in (0, 1, 2)
    else:
        (folder / "command").write_text(f"lexitour.read(**{case})")
        with suppress(lexitour.InputError):
            assert all(warning.message for warning in lexitour.read(**case).warnings)


def peak_bytes():
    """Of this process, or of a workbook's parser."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return max(usage.ru_maxrss for usage in usages) * (1 if sys.platform == "darwin" else 1024)


def fuzz(reader, seconds, seed, folder):
    # This spares the machine. A sanitizer, which is preloaded, needs far more address space.
    if sys.platform == "linux" and "LD_PRELOAD" not in os.environ:
        resource.setrlimit(resource.RLIMIT_AS, (3 * MOST_BYTES, 3 * MOST_BYTES))
    end, number = time.monotonic() + seconds, 0
    while time.monotonic() < end:
        number += 1
        faulthandler.dump_traceback_later(MOST_SECONDS, exit=True)
        try_case(READERS[reader](random.Random(f"{seed} {number}")), folder)
        assert peak_bytes() <= MOST_BYTES, f"it took {peak_bytes():,} bytes"
    return f"{reader}: {number:,} files, at most {peak_bytes() / 1e6:,.0f} MB"


if __name__ == "__main__":
    print(fuzz(sys.argv[1], float(sys.argv[2]), sys.argv[3], Path(sys.argv[4])))
