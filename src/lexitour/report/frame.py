"""The table of stops as a pandas DataFrame."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from lexitour.model.errors import InputError
from lexitour.model.result import ResultData
from lexitour.report.handout import Handout
from lexitour.report.stop_table import StopTable


def stops_frame(result: ResultData, partial: bool) -> Any:
    if find_spec("pandas") is None:
        raise InputError("to_frame needs pandas: pip install pandas")
    headings, *rows = StopTable(Handout(result, partial=partial)).all_rows()
    kind = headings.index("kind")
    stops = [row for row in rows if row[kind] == "stop"]
    return import_module("pandas").DataFrame(stops, columns=headings)
