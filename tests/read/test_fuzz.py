"""No damaged file ends in a traceback or a hang, or takes more than 2 GB."""

import os
import subprocess
import sys

import pytest

pytest.importorskip("resource")

from tests.helpers.fuzzer import CHECKOUT, READERS


@pytest.mark.parametrize("reader", READERS)
def test_damaged_files(reader, tmp_path):
    seconds = os.environ.get("LEXITOUR_FUZZ_SECONDS", "1")
    seed = os.environ.get("LEXITOUR_FUZZ_SEED", "0")
    command = [sys.executable, "-m", "tests.helpers.fuzzer", reader, seconds, seed, tmp_path]
    done = subprocess.run(command, cwd=CHECKOUT, capture_output=True, text=True, check=False)
    print(done.stdout)
    assert (done.returncode, done.stderr) == (0, ""), f"{done.stderr}\nThe case is in {tmp_path}."
