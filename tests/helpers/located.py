"""What a look-up found, as a user sees it."""

import csv

import pytest


def near(*points, degrees=0.2):
    return [pytest.approx(point, abs=degrees) for point in points]


def points_of(problem):
    return list(map(tuple, problem.points.tolist()))


def doubts_of(problem):
    return {warning.kind: warning.message for warning in problem.warnings}


def saved_rows(path):
    """Return the rows of a list from --save-places, without the credit below them."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [row for row in csv.DictReader(file) if row["Match"] is not None]
