"""Tiny random problems that mix every feature of the model, as problem JSON."""

from random import Random

# Each draws one cost. Plain whole numbers are listed twice, as they are the common case.
COST_STYLES = (
    lambda random: random.randint(0, 100),
    lambda random: random.randint(0, 100),
    lambda random: random.randint(1, 3),
    lambda random: random.choice((0, 0, 0, 1)),
    lambda random: 0,
    lambda random: random.randint(-50, 50),
    lambda random: random.randint(-100, -1),
    lambda random: random.uniform(0, 100),
    lambda random: random.uniform(-1, 1),
    lambda random: random.randint(1, 9) / 10,
    lambda random: random.uniform(1, 9) * 1e-7,
    lambda random: 10**12 + random.randint(0, 3),
    lambda random: 10**18 if random.random() < 0.2 else random.randint(0, 20),
    lambda random: 1e30 if random.random() < 0.2 else random.randint(0, 20),
    lambda random: 1e30 if random.random() < 0.2 else random.uniform(0, 20),
)


def random_problem(seed, most_cities=7):
    """Return the arguments of a valid `Problem`, which may have no plan."""
    random = Random(seed)
    by = random.choice((None, None, "salesman", "leg", "facility"))
    slot_for_each_leg = by == "facility" and random.random() < 0.2
    if slot_for_each_leg:
        most_cities = min(most_cities, 5)
    size = max(random.randint(1, most_cities), random.randint(1, most_cities))
    salesmen = _team(random, size - 1)
    problem = {
        "salesmen": salesmen,
        "objective": random.choice(("total", "longest")),
        "depot": random.randrange(size),
    }
    if by is None and random.random() < 0.25:
        return problem | _points(random, size)

    legs = size - 1 + len(salesmen)
    layers = {
        None: 1,
        "salesman": len(salesmen),
        "leg": size + random.randint(0, 1),
        "facility": legs if slot_for_each_leg else random.randint(1, 3),
    }[by]
    tables = _tables(random, layers, size)
    if by is None:
        return problem | {"costs": tables[0]}
    if by == "facility":
        limits = [1] * layers if slot_for_each_leg else _limits(random, layers, legs)
        problem["facility_limits"] = limits
    return problem | {"costs": tables, "by": by}


def random_point_problem(seed, most_cities=8):
    random = Random(seed)
    size = random.randint(2, most_cities)
    return _points(random, size) | {
        "salesmen": _team(random, size - 1),
        "objective": random.choice(("total", "longest")),
        "depot": random.randrange(size),
    }


def _team(random, to_visit):
    size = random.choice((1, 2, 2, 3, 3, 4))
    style = random.choice(("exact", "exact", "ranges", "ranges", "equal", "free"))
    if style == "free":
        least = random.randint(0, min(1, to_visit // size))
        return [{"stops": [least, None]} for _ in range(size)]
    if style == "equal":
        return [{"stops": [to_visit // size, -(-to_visit // size)]} for _ in range(size)]

    counts = [int(size <= to_visit and random.random() < 0.9) for _ in range(size)]
    for _ in range(to_visit - sum(counts)):
        counts[random.randrange(size)] += 1
    if style == "exact":
        return [{"stops": count} for count in counts]
    return [{"stops": _range_around(random, count)} for count in counts]


def _range_around(random, count):
    return [random.randint(0, count), random.choice((count, count + 1, count + 2, 99, None))]


def _points(random, size):
    metric = random.choice(("euclidean", "rounded", "haversine"))
    if metric == "haversine":
        points = [[random.uniform(-60, 60), random.uniform(-80, 80)] for _ in range(size)]
    else:
        side = random.choice((2, 100))
        points = [[random.randint(0, side), random.randint(0, side)] for _ in range(size)]
    return {"points": points, "metric": metric}


def _tables(random, layers, size):
    draw = random.choice(COST_STYLES)
    forbidden_share = random.choice((0, 0, 0, 0.1, 0.3, 0.6))
    symmetric = random.random() < 0.4
    tables = []
    for _ in range(layers):
        table = [
            [None if random.random() < forbidden_share else draw(random) for _ in range(size)]
            for _ in range(size)
        ]
        if symmetric:
            table = [[table[min(j, k)][max(j, k)] for k in range(size)] for j in range(size)]
        tables.append(tables[-1] if tables and random.random() < 0.2 else table)
    return tables


def _limits(random, facilities, legs):
    if random.random() < 0.3:
        limits = [0] * facilities
        for _ in range(legs - random.choice((0, 0, 0, 1))):
            limits[random.randrange(facilities)] += 1
        return limits
    return [random.choice((None, None, 0, 1, 2, legs // 2, legs)) for _ in range(facilities)]
