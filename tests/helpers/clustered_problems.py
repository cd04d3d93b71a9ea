"""Random problems on maps with clusters and repeated places, which call for cuts and branching."""

from itertools import pairwise

import numpy as np


def clustered_problem(seed, size):
    random = np.random.default_rng(seed)
    by = (None, None, "salesman", "leg", "facility")[random.integers(5)]
    team = _team(random, size - 1)
    layers = {None: 1, "salesman": len(team), "leg": size, "facility": 2}[by]

    places = size if random.random() < 0.5 else size * 2 // 3
    centres = random.uniform(0, 100, (random.integers(2, 6), 2))
    points = centres[random.integers(len(centres), size=places)] + random.normal(0, 8, (places, 2))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    noise = random.uniform(0, random.choice((0, 10, 100)), (layers, places, places))
    if random.random() < 0.5:
        noise += noise.transpose(0, 2, 1)
    tables = (
        distances * random.uniform(0.7, 1.3, (layers, 1, 1)) + noise - random.choice((0, 0, 30))
    )
    if random.random() < 0.7:
        tables = tables.round().astype(int)
    place_of = random.permutation(size) % places
    tables = tables[:, place_of][:, :, place_of]

    problem = {
        "costs": (tables if by else tables[0]).tolist(),
        "by": by,
        "salesmen": team,
        "objective": ("total", "total", "longest")[random.integers(3)],
        "depot": int(random.integers(size)),
    }
    if by == "facility":
        problem["facility_limits"] = [int(random.integers(1, size // 2)), None]
    return problem


def _team(random, to_visit):
    size = int(random.integers(1, 5))
    ends = sorted(random.choice(range(1, to_visit), size - 1, replace=False).tolist())
    if random.random() < 0.3:
        ends = [to_visit * salesman // size for salesman in range(1, size)]
    slack = int(random.choice((0, 0, 1, 3)))
    counts = [end - start for start, end in pairwise([0, *ends, to_visit])]
    return [{"stops": [max(0, count - slack), count + slack]} for count in counts]
