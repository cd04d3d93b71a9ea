"""Random problems that are beyond brute force, but within reach of a quick proof."""

import numpy as np

from tests.helpers.random_rules import with_random_rules


def mid_sized_problem(seed):
    """15 to 25 cities of every kind of cost, on a map or not. Every third has team rules."""
    random = np.random.default_rng(seed)
    longest = seed % 7 == 0
    size = 15 if longest else int(random.integers(15, 26))
    by = [None, None, "salesman", "leg", "facility"][seed % 5]
    counts = (1 + random.multinomial(size - 4, [1 / 3] * 3)).tolist()
    slack = int(random.integers(0, 3))
    points = random.uniform(0, 100, (size, 2))
    lengths = np.linalg.norm(points[:, None] - points, axis=-1)
    layers = {None: 1, "salesman": 3, "leg": size, "facility": 2}[by]
    costs = lengths * random.uniform(1, 1.5, (layers, 1, 1))
    costs = costs + (seed % 4 == 0) * random.uniform(0, 40, costs.shape)
    costs = costs.round() if seed % 2 else costs
    stated = {
        "costs": (costs if by else costs[0]).tolist(),
        "by": by,
        "objective": "longest" if longest else "total",
        "depot": 0,
        "salesmen": [{"stops": [max(1, count - slack), count + slack]} for count in counts],
    }
    if by == "facility":
        stated["facility_limits"] = [size // 2 + 2] * 2
    return with_random_rules(stated, seed) if seed % 3 == 0 else stated
