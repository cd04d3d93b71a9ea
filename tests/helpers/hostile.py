"""A problem whose every text would do harm if it were obeyed."""

import io

import lexitour
from tests.helpers.sheet_files import as_csv

NAMES = [
    "=1+1",
    "</script><b>",
    "[red]",
    "$x^$",
    "a\x1b[2J\x07\u202e",
    "<r>&</r>",
    "@SUM(1)",
    "東京",
]
SHOWN = [*NAMES[:4], "a\\x1b[2J\\x07\\u202e", *NAMES[5:]]
SALESMEN = ["_a/b:<i>$\\q$", "'Summary'"]
NOTE = '=HYPERLINK("x")<img src=x onerror=alert(1)>'


def hostile_result():
    rows = [[name, 50 + at % 3, at, NOTE] for at, name in enumerate(NAMES)]
    problem = lexitour.read(
        io.StringIO(as_csv([["name", "lat", "lon", "+<u>note"], *rows])),
        team=io.StringIO(as_csv([["name", "stops"], *zip(SALESMEN, (3, 4), strict=True)])),
    )
    return lexitour.solve(problem)
