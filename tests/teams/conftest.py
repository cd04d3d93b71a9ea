import json

import pytest


@pytest.fixture(scope="session")
def team_cases(data_dir):
    """Tiny problems with known optima. Each names the rule that its optimum turns on."""
    if not (path := data_dir.parent / "day_cases.json").is_file():
        pytest.skip("no day_cases.json beside the public data")
    cases = json.loads(path.read_text(encoding="utf-8"))
    cases = [case for case in cases if case["needs"] == "teams"]
    assert len(cases) == 16
    return cases
