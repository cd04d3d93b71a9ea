"""A problem for VROOM without matrices takes its travel from the roads."""

import numpy as np
import pytest

import lexitour
from tests.helpers.roads import SIGHTS, own_table

PLACES = [SIGHTS["Casino"], SIGHTS["Palace"]]
BASE, JOB = ([longitude, latitude] for latitude, longitude in PLACES)


def solved(server, vehicle, **options):
    given = {
        "vehicles": [{"id": 1, "start": BASE, **vehicle}],
        "jobs": [{"id": 1, "location": JOB}],
    }
    return lexitour.solve(lexitour.read(given, roads=server, strict=True, **options))


def test_prices_and_limits_keep_their_units(monaco):
    minutes, km = (np.asarray(table)[0, 1] for table in own_table(monaco, PLACES))
    seconds = 60 * minutes
    assert solved(monaco, {}).cost == pytest.approx(minutes)
    assert not solved(monaco, {"max_travel_time": seconds + 1}).skipped
    assert solved(monaco, {"max_travel_time": seconds - 1}).skipped

    priced = solved(monaco, {"costs": {"fixed": 50, "per_hour": 1800}, "speed_factor": 0.5})
    assert priced.cost == pytest.approx(50 + seconds)
    assert priced.routes[0].schedule.back == pytest.approx(2 * seconds)

    by_distance = {"costs": {"per_hour": 0, "per_km": 7}, "max_distance": 1000 * km + 1}
    assert solved(monaco, by_distance, minimise="distance").cost == pytest.approx(7 * km)
    with pytest.raises(lexitour.InputError, match="--minimise distance"):
        solved(monaco, by_distance)
