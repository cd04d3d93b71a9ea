"""Random problems of 9 to 14 stops that mix every kind of cost and rule, as problem JSON.

Rules that are drawn blindly tend to be either slack or impossible at this size. So a greedy plan is
made first, and the rules are drawn closely around it. A few are drawn too closely for that plan,
and some of those problems have no plan at all.
"""

import math
from itertools import pairwise
from random import Random

from tests.helpers.random_rules import RULES


def mixed_problem(seed, stops=None):
    """Return the arguments of a valid `Problem`."""
    return _Draw(Random(f"mixed {seed}"), stops or 9 + seed % 6).problem()


def wide_problem(random, stops, salesmen):
    """Return such a problem and the greedy routes. Its facilities may all have high limits."""
    draw = _Draw(random, stops, salesmen)
    return draw.problem(), draw.routes


class _Draw:
    def __init__(self, random, stops, salesmen=None):
        self.random, self.is_wide = random, salesmen is not None
        share = random.choice((0.1, 0.3, 0.3, 0.6))
        self.rules = {rule for rule in RULES if random.random() < share}
        self.by = random.choice((None, None, "salesman", "leg", "facility"))
        self.team = [{} for _ in range(salesmen or random.choice((1, 2, 2, 3, 3, 3, 4, 4)))]
        self.alike = random.random() < 0.4
        self.json = {"salesmen": self.team, "objective": random.choice(("total", "longest"))}
        bases = self._draw_bases(stops)
        self.size = stops + len(bases)
        self.stops = [city for city in range(self.size) if city not in bases]
        # Twins share their place and every entry by city, which the proofs exploit.
        twins = random.random() < 0.25
        self.models = [
            random.randint(0, city) if twins and random.random() < 0.4 else city
            for city in range(self.size)
        ]
        self.tables = self._draw_costs()
        legs = [cost for table in self.tables for row in table for cost in row]
        self.typical_leg = max(1, round(sum(map(abs, legs)) / len(legs)))

    def problem(self):
        random, json = self.random, self.json
        if "factor" in self.rules:
            self._give("factor", [random.choice((1, 2, 3, 0.5, 1.25)) for _ in self.team])
        if "service" in self.rules:
            json["service"] = self._by_city(lambda: random.randint(0, self.typical_leg // 2 + 1))
        skipped = self._draw_skips() if "skip_costs" in self.rules else []
        routes = self._greedy_routes([city for city in self.stops if city not in skipped])
        if "max_cost" in self.rules:
            routes = self._balanced(routes)
        self.routes = routes
        legs = [self._legs(salesman, route) for salesman, route in enumerate(routes)]
        if self.by == "facility":
            legs = self._draw_facility_limits(legs)
        self._draw_counts(routes)
        if "allowed" in self.rules:
            self._draw_territories(routes)
        if "capacity" in self.rules:
            demands = json["demands"] = self._by_city(lambda: random.randint(0, 9))
            self._limit("capacity", [sum(demands[city] for city in route) for route in routes])
        if "max_cost" in self.rules:
            self._limit("max_cost", list(map(self._route_cost, self.team, routes, legs)))
        if "costs" in json and random.random() < 0.3:
            self._forbid_legs({leg for own in legs for leg in own})
        return json

    def _draw_bases(self, stops):
        random = self.random
        count = 1 + (random.randint(1, min(2, len(self.team))) if "bases" in self.rules else 0)
        bases = random.sample(range(stops + count), count)
        self.json["depot"] = bases[0]
        if "bases" in self.rules:
            for own in self.team:
                own |= {
                    key: random.choice(bases) for key in ("start", "end") if random.random() < 0.5
                }
            # A base that nobody uses would be one more stop.
            for own, base in zip(self.team, bases[1:], strict=False):
                own["start"] = base
        if "open" in self.rules:
            for own in self.team:
                if self.alike or random.random() < 0.6:
                    own["end"] = "open"
        return bases

    def _by_city(self, draw):
        entries = [draw() for _ in range(self.size)]
        return [entries[model] for model in self.models]

    def _give(self, key, figures):
        for own, figure in zip(self.team, figures, strict=True):
            own[key] = max(figures) if self.alike else figure

    def _draw_costs(self):
        random = self.random
        style = random.choice(("map", "clusters", "symmetric", "random", "ties", "signed"))
        centres = [[random.randint(0, 100), random.randint(0, 100)] for _ in range(3)]
        spread = 8 if style == "clusters" else 60
        points = self._by_city(
            lambda: [axis + random.randint(-spread, spread) for axis in random.choice(centres)]
        )
        on_map = style in ("map", "clusters")
        if on_map and self.by is None and random.random() < 0.6:
            metric = random.choice(("rounded", "rounded", "euclidean"))
            self.json |= {"points": points, "metric": metric}
            return [[[round(math.dist(here, there)) for there in points] for here in points]]

        def draw_table():
            if on_map:
                stretch = random.choice((1, 1, 1.2, 1.5))
                return [[round(stretch * math.dist(a, b)) for b in points] for a in points]
            least, most = {"ties": (1, 4), "signed": (-30, 70)}.get(style, (0, 100))
            table = self._by_city(lambda: self._by_city(lambda: random.randint(least, most)))
            if style != "symmetric":
                return table
            return [[table[j][k] + table[k][j] for k in range(self.size)] for j in range(self.size)]

        facilities = random.randint(2, 3)
        layers = {None: 1, "salesman": len(self.team), "leg": self.size, "facility": facilities}
        tables = [draw_table() for _ in range(layers[self.by])]
        if self.by == "facility":
            # The limited facilities come first, and are the cheaper ones.
            tables.sort(key=lambda table: sum(map(sum, table)))
            tables[-1] = [[cost + abs(cost) // 4 for cost in row] for row in tables[-1]]
        self.json |= {"costs": tables, "by": self.by} if self.by else {"costs": tables[0]}
        return tables

    def _draw_skips(self):
        """Draw the skip costs, and return the cities that the greedy plan leaves out."""
        random = self.random
        share, most = random.choice((0.3, 0.7, 1)), self.typical_leg * random.choice((0, 1, 1, 2))
        costs = self._by_city(lambda: random.randint(0, most) if random.random() < share else None)
        self.json["skip_costs"] = costs
        return [city for city in self.stops if costs[city] is not None and random.random() < 0.25]

    def _greedy_routes(self, cities):
        """The salesmen take their nearest city in turns, and now and then one goes twice."""
        routes, salesman = [[] for _ in self.team], 0
        while cities:
            route = routes[salesman]
            legs = {city: self._legs(salesman, [*route, city])[len(route)] for city in cities}
            route.append(min(cities, key=lambda city: self._leg_cost(legs[city])))
            cities.remove(route[-1])
            salesman = (salesman + (self.random.random() < 0.8)) % len(routes)
        return routes

    def _balanced(self, routes):
        """Move cities at random while that shortens the longest route, so that its cost binds."""

        def lengths(plan):
            legs = map(self._legs, range(len(plan)), plan)
            return sorted(map(self._route_cost, self.team, plan, legs), reverse=True)

        for _ in range(200):
            changed = [list(route) for route in routes]
            source, target = self.random.choices(changed, k=2)
            if source:
                city = source.pop(self.random.randrange(len(source)))
                target.insert(self.random.randint(0, len(target)), city)
                routes = min(changed, routes, key=lengths)
        return routes

    def _legs(self, salesman, route):
        """Return the table and the two ends of each leg. Facilities start as the last one."""
        start = self.team[salesman].get("start", self.json["depot"])
        end = self.team[salesman].get("end", start)
        places = [start, *route] + [end] * (end != "open") if route else []
        return [
            ({"salesman": salesman, "leg": leg}.get(self.by, len(self.tables) - 1), here, there)
            for leg, (here, there) in enumerate(pairwise(places))
        ]

    def _leg_cost(self, leg):
        layer, here, there = leg
        return self.tables[layer][here][there]

    def _route_cost(self, own, route, legs):
        service = sum(self.json["service"][city] for city in route) if "service" in self.json else 0
        return own.get("factor", 1) * sum(map(self._leg_cost, legs)) + service

    def _draw_facility_limits(self, legs):
        """Draw the limits, and return the legs with facilities that keep them.

        The oracle has a state for each number of uses, so more stops get lower limits.
        """
        random, last = self.random, len(self.tables) - 1
        is_small = self.is_wide or len(self.stops) <= 11
        if is_small:
            most = sum(map(len, legs)) if self.is_wide else 6
            limits = [random.randint(1, max(1, most // last)) for _ in range(last)]
        else:
            limits = [random.randint(1, 4), None][:last]
        left = [math.inf if limit is None else limit for limit in limits]
        for own in legs:
            for at, (_, here, there) in enumerate(own):
                layer = random.randrange(last)
                if left[layer] > 0:
                    own[at] = layer, here, there
                    left[layer] -= 1
        on_last = sum(layer == last for own in legs for layer, _, _ in own)
        limits_all = (last == 1 or self.is_wide) and is_small and random.random() < 0.5
        self.json["facility_limits"] = [*limits, on_last if limits_all else None]
        return legs

    def _draw_counts(self, routes):
        random, counts = self.random, list(map(len, routes))
        styles = ("exact", "near", "even", "free")
        has_limits = self.rules & {"capacity", "max_cost"}
        style = random.choice((*styles, "free", "free") if has_limits else styles)
        least = min(random.randint(0, 1), *counts)
        for own, count in zip(self.team, counts, strict=True):
            own["stops"] = {
                "exact": count,
                "near": [max(0, count - random.randint(0, 2)), count + random.randint(0, 2)],
                "even": [min(counts), max(counts)],
                "free": [least, None],
            }[style]

    def _draw_territories(self, routes):
        random, team = self.random, range(len(routes))
        allowed = self.json["allowed"] = [None] * self.size
        for salesman, route in enumerate(routes):
            for city in route:
                if random.random() < 0.5:
                    allowed[city] = [
                        who for who in team if who == salesman or random.random() < 0.3
                    ]

    def _limit(self, key, figures):
        share = self.random.choice((-0.1, -0.05, 0, 0, 0, 0, 0, 0.05))
        self._give(key, [math.ceil(figure + share * abs(figure)) for figure in figures])

    def _forbid_legs(self, needed):
        share = self.random.choice((0.1, 0.3, 0.6))
        for layer, table in enumerate(self.tables):
            table[:] = [
                [
                    None if self.random.random() < share and (layer, j, k) not in needed else cost
                    for k, cost in enumerate(row)
                ]
                for j, row in enumerate(table)
            ]
