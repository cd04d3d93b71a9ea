"""What keeps the set-up of a large team linear must not change what it means."""

import pickle
from unicodedata import normalize

import numpy as np
import pytest

from lexitour import InputError, Problem, solve

POINTS = np.random.default_rng(0).uniform(0, 100, (7, 2))


def test_equal_territories_are_kept_once():
    team = [{"name": name} for name in ("Ann", "Bob", "Cy")]
    allowed = [None, [0, 2], ["Cy", "Ann"], {2, 0}, np.array([2, 0, 2]), ("Ann", 2), [1]]
    problem = pickle.loads(pickle.dumps(Problem(points=POINTS, salesmen=team, allowed=allowed)))
    assert problem.allowed == (None, *[(0, 2)] * 5, (1,))
    assert len(set(map(id, problem.allowed[1:6]))) == 1


def test_territories_may_be_the_rows_of_an_array():
    allowed = np.arange(7)[:, None] % 3
    assert Problem(points=POINTS, salesmen=3, allowed=allowed).allowed[1:] == ((1,), (2,), (0,)) * 2


@pytest.mark.parametrize("bad", [[True], [1.5], [-1], [2], ["Ann"], ["Bob"]])
def test_a_bad_territory_is_refused_after_good_ones(bad):
    with pytest.raises(InputError, match=r"^allowed\[6\]: "):
        Problem(points=POINTS, salesmen=[{"name": "Ann"}] * 2, allowed=[*[[1]] * 6, bad])


def test_an_exact_name_comes_before_one_that_looks_alike():
    composed, decomposed = (normalize(form, "Málaga") for form in ("NFC", "NFD"))
    cities = ["A", composed, decomposed, "St\u00a0Ives", "B", "B", "C"]

    def start(name):
        problem = Problem(points=POINTS, cities=cities, salesmen=[{"start": name}])
        return problem.to_dict()["salesmen"][0]["start"]

    assert [start(name) for name in (composed, decomposed, "St Ives")] == [1, 2, 3]
    with pytest.raises(InputError, match="2 cities are called 'B'"):
        start("B")


def test_the_cheapest_of_many_unrelated_factors_gets_the_tour():
    factors = np.random.default_rng(1).uniform(0.5, 2, 30).tolist()
    team = [{"stops": [0, None], "factor": factor} for factor in factors]
    result = solve(Problem(points=POINTS, salesmen=team), threads=1)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(min(factors) * solve(Problem(points=POINTS)).cost)
