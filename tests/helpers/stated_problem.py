"""A problem's JSON in exact numbers, as the oracles read it. It shares no code with the package."""

import math
from fractions import Fraction

TOLERANCE = Fraction(1, 10**9)


class StatedProblem:
    def __init__(self, problem):
        self.json = problem
        self.by = problem.get("by")
        self.longest = problem.get("objective") == "longest"
        # Layers x n x n, with None on the diagonal and for forbidden legs.
        self.tables = _tables(problem)
        depot = problem.get("depot", 0)
        self.team = [StatedSalesman(own, depot) for own in problem["salesmen"]]
        bases = {depot, *(base for own in self.team for base in (own.start, own.end))}
        self.stops = [city for city in range(len(self.tables[0])) if city not in bases]
        limits = problem.get("facility_limits") or [None] * len(self.tables)
        # The most uses of each table that has a limit.
        self.limits = {layer: limit for layer, limit in enumerate(limits) if limit is not None}
        self.service = self.by_city("service", 0)
        # By stop: {kind of load: figure}.
        self.demands = {city: _by_kind(own) for city, own in self._entries("demands").items()}
        self.skills = {city: set(own or ()) for city, own in self._entries("skills").items()}
        self.allowed = {
            city: None if who is None else self._salesmen(who)
            for city, who in self._entries("allowed").items()
        }
        self.owners = {
            city: None if who is None else self._salesmen([who])
            for city, who in self._entries("owners").items()
        }
        self.move_costs = self.by_city("move_costs", 0)
        self.priorities = self.by_city("priorities", None)
        self.classes = sorted(set(self.priorities.values()) - {None})
        # A city with a priority may be left out for nothing.
        self.skip_costs = self.by_city("skip_costs", None) | {
            city: 0 for city in self.stops if self.priorities[city] is not None
        }
        self.due = frozenset(city for city in self.stops if self.skip_costs[city] is None)
        self.is_whole = all(isinstance(figure, int) for figure in self.cost_figures())

    def by_city(self, key, default):
        """Return the exact entry of each stop in a list by city."""
        entries = self._entries(key).items()
        return {city: default if entry is None else exact(entry) for city, entry in entries}

    def _entries(self, key):
        entries = self.json.get(key)
        return {city: entries[city] if entries else None for city in self.stops}

    def _salesmen(self, references):
        """Return the positions of those meant by some positions, names and names of persons."""
        return {
            number
            for number, own in enumerate(self.team)
            if {number, own.json.get("name"), own.json.get("person")}.intersection(references)
        }

    def left_out_by_class(self, skipped):
        """Return how many of these cities each class of priority has, highest class first."""
        classes = [self.priorities[city] for city in skipped]
        return tuple(map(classes.count, self.classes))

    def cost_figures(self):
        """Return every figure that goes into the cost of a plan."""
        legs = [cost for table in self.tables for row in table for cost in row]
        figures = [*legs, *self.service.values(), *self.skip_costs.values()]
        figures += self.move_costs.values()
        figures += [figure for own in self.team for figure in (own.factor, own.fixed_cost)]
        return [figure for figure in figures if figure is not None]

    def layers(self, salesman, leg):
        """Return the tables that may price one leg of a salesman's route."""
        if self.by == "facility":
            return range(len(self.tables))
        layer = {None: 0, "salesman": salesman, "leg": leg}[self.by]
        return [layer] if layer < len(self.tables) else []

    def uses(self, layers):
        """Return how often these layers use each table that has a limit."""
        return tuple(layers.count(layer) for layer in self.limits)

    def keeps_limits(self, uses):
        return all(used <= limit for used, limit in zip(uses, self.limits.values(), strict=True))


class StatedSalesman:
    def __init__(self, own, depot):
        self.json = own
        self.start = own.get("start", depot)
        self.end = own.get("end", self.start)
        stops = own.get("stops", [1, None])
        self.least, most = (stops, stops) if isinstance(stops, int) else stops
        self.most = math.inf if most is None else most
        self.factor = exact(own.get("factor", 1))
        self.may_stay_home = own.get("may_stay_home") or self.least == 0
        self.capacity = _by_kind(own.get("capacity"))
        self.min_load = _by_kind(own.get("min_load"))
        self.max_cost = own.get("max_cost")
        self.skills = set(own.get("skills") or ())
        self.fixed_cost = exact(own.get("fixed_cost") or 0)

    def may_make(self, count):
        return self.least <= count <= self.most or (count == 0 and self.may_stay_home)

    def places(self, stops):
        """Return the places of his route in order. One who stays at home has none."""
        if not stops:
            return ()
        start, end = (() if base == "open" else (base,) for base in (self.start, self.end))
        return (*start, *stops, *end)


def exact(figure):
    """Whole numbers become int, which is far quicker than Fraction."""
    return int(figure) if figure == int(figure) else Fraction(figure)


def highest_within(limit, is_whole):
    """Return the highest figure that keeps a limit: exactly if whole, or else within 1e-9."""
    limit = exact(limit)
    if is_whole and isinstance(limit, int) and abs(limit) < 2**63:
        return limit
    return limit + TOLERANCE * abs(limit)


def within(figure, limit, is_whole):
    return limit is None or figure <= limit or figure <= highest_within(limit, is_whole)


def reaches(figure, least, is_whole):
    """The mirror image of `within`."""
    return within(-figure, -least, is_whole)


def _by_kind(entry):
    figures = entry if isinstance(entry, list | tuple) else [entry]
    return {kind: exact(figure) for kind, figure in enumerate(figures) if figure is not None}


def _tables(problem):
    if "costs" in problem:
        tables = problem["costs"] if problem.get("by") else [problem["costs"]]
    else:
        points, metric = problem["points"], problem.get("metric", "euclidean")
        tables = [[[_distance(here, there, metric) for there in points] for here in points]]
    return [
        [
            [None if cost is None or j == k else exact(cost) for k, cost in enumerate(row)]
            for j, row in enumerate(table)
        ]
        for table in tables
    ]


def _distance(here, there, metric):
    if metric == "haversine":
        return 2 * 6371.0088 * math.asin(math.dist(_on_globe(*here), _on_globe(*there)) / 2)
    length = math.dist(here, there)
    return math.floor(length + 0.5) if metric == "rounded" else length


def _on_globe(latitude, longitude):
    north, east = math.radians(latitude), math.radians(longitude)
    return math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)
