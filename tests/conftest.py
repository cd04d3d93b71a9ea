"""Fixtures that find the examples and the public data, and save small files."""

import gc
import json
import os
import shutil
from pathlib import Path

import pytest

import lexitour

CHECKOUT = Path(__file__).resolve().parent.parent


def pytest_collection_finish():
    """The cycle collector would walk through the thousands of collected tests again and again."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """No test touches the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LEXITOUR_CACHE", str(tmp_path_factory.mktemp("cache")))
        # It would fold the messages that tests look for.
        patch.delenv("COLUMNS", raising=False)
        yield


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


@pytest.fixture
def saved(tmp_path):
    """Return a function that saves bytes, text or a JSON value, and gives the file's path."""

    def save(content, name="problem.json"):
        if not isinstance(content, str | bytes):
            content = json.dumps(content)
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def tiny(examples_dir):
    """Five cities. The one best plan is A-B-C-E-A and A-D-A, which cost 26 and 13."""
    return examples_dir / "tiny.json"


@pytest.fixture
def read(saved):
    """Return a function that reads a problem from a file with the given content."""
    return lambda content, **options: lexitour.read(saved(content, "upload"), **options)


@pytest.fixture
def refused(read):
    """Return a function that gives the message with which some content is refused."""

    def message(content, **options):
        with pytest.raises(lexitour.InputError) as caught:
            read(content, **options)
        return str(caught.value)

    return message


@pytest.fixture(scope="module")
def browser():
    """Headless Chromium. Without one a test skips, unless LEXITOUR_BROWSER demands it."""
    give_up = pytest.fail if os.environ.get("LEXITOUR_BROWSER") else pytest.skip
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        give_up("Playwright is not installed")
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        except Error:
            give_up("Chromium is not installed")
        yield chromium
        chromium.close()
