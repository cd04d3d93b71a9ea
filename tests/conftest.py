"""Fixtures that find the examples and the public data."""

import os
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def examples_dir():
    return CHECKOUT / "examples"


@pytest.fixture(scope="session")
def data_dir():
    """The folder of public instances, which is no part of the project."""
    folder = Path(os.environ.get("LEXITOUR_DATA") or CHECKOUT.parent / "shared" / "data")
    if not folder.is_dir():
        pytest.skip("no public data: set LEXITOUR_DATA to its folder")
    return folder


@pytest.fixture(scope="session")
def tsplib_dir(data_dir):
    if not (data_dir / "tsplib").is_dir():
        pytest.skip("the public data has no tsplib folder")
    return data_dir / "tsplib"
