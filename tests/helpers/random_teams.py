"""Tiny random problems that mix the rules of real teams with all the others, as problem JSON.

Those rules are loads, skills, open starts, staying home, charges, priorities and persons. Their
limits are drawn closely around a random plan. So there mostly is a plan, but seldom the one that
would be best without them.
"""

from random import Random

from tests.helpers.every_order import route_cost, routes_to_try
from tests.helpers.mixed_problems import mixed_problem, wide_problem
from tests.helpers.random_clocks import random_routes, with_clock
from tests.helpers.random_problems import random_problem
from tests.helpers.random_rules import with_random_rules
from tests.helpers.stated_problem import StatedProblem

TEAM_RULES = (
    *("loads", "min_load", "skills", "open start", "may_stay_home"),
    *("fixed_cost", "owners", "priorities", "persons"),
)

# They keep the oracle to a few milliseconds. A route with a clock takes it longer.
_MOST_ROUTES, _MOST_TIMED_ROUTES = 1000, 330
_TRIES_FOR_A_PLAN = 12
_SKILLS = ("gas", "cold", "lift")
_DEMAND_STYLES = (
    lambda random: random.randint(0, 9),
    lambda random: random.randint(0, 9),
    lambda random: random.choice((0, 0, 1)),
    lambda random: random.randint(1, 4) / 10,
    lambda random: random.random(),
    lambda random: 10**12 + random.randint(0, 3),
)


def random_team_problem(seed):
    """Return the arguments of a valid `Problem`, with up to six stops. It may have no plan."""
    for stops in range(6 if seed % 3 == 0 else 5, 0, -1):
        draw = _Draw(_older_rules(seed, stops), Random(f"teams {seed}"))
        most = _MOST_TIMED_ROUTES if draw.has_clock else _MOST_ROUTES
        # The new rules may widen the stop counts, so the routes are counted again.
        if routes_to_try(draw.stated) <= most:
            problem = draw.problem()
            if routes_to_try(StatedProblem(problem)) <= most:
                return problem
    raise AssertionError("A problem with one stop has few routes.")


def any_mix(seed, stops, salesmen=None):
    """Return such a problem of any size, with up to six salesmen. Half of them have a clock."""
    random = Random(f"any mix {seed}")
    problem, routes = wide_problem(random, stops, salesmen or random.randint(1, 6))
    if random.random() < 0.8:
        draw = _Draw(problem, random)
        draw.has_clock = False
        routes += [[]] * (len(draw.team) - len(routes))
        problem = draw.problem(routes)
    return with_clock(problem, random, routes) if random.random() < 0.5 else problem


def _older_rules(seed, stops):
    """A quarter have odd figures, such as 1e30, and rules that were drawn blindly."""
    if seed % 4:
        return mixed_problem(seed, stops)
    problem = random_problem(seed, stops + 1)
    return with_random_rules(problem, seed) if seed % 8 else problem


class _Draw:
    def __init__(self, problem, random):
        self.random, self.json, self.team = random, problem, problem["salesmen"]
        share = random.choice((0.1, 0.25, 0.25, 0.6))
        self.rules = {rule for rule in TEAM_RULES if random.random() < share}
        self.rules.add(random.choice(TEAM_RULES))
        self.has_clock = random.random() < 0.3
        # The engines treat salesmen who are alike as one type.
        self.alike = random.random() < 0.3
        if self.rules & {"loads", "min_load", "skills"} and random.random() < 0.7:
            self._make_room()
        if "open start" in self.rules:
            self._open_starts()
        self.stated = StatedProblem(problem)
        self.size = len(self.stated.tables[0])

    def problem(self, routes=None):
        random, rules = self.random, self.rules
        self.routes = routes or self._hidden_plan()
        self.holders = {city: who for who, route in enumerate(self.routes) for city in route}
        if rules & {"loads", "min_load"}:
            self._draw_loads()
        if "skills" in rules:
            self._draw_skills()
        if "may_stay_home" in rules:
            self._draw_staying_home()
        if "fixed_cost" in rules:
            self._give("fixed_cost", [self._charge(3) for _ in self.team])
        if "owners" in rules:
            self._draw_owners()
        if "priorities" in rules:
            self._draw_priorities()
        if "persons" in rules:
            self._draw_persons()
        return with_clock(self.json, random, self.routes) if self.has_clock else self.json

    def _some(self):
        return [own for own in self.team if self.alike or self.random.random() < 0.75]

    def _give(self, key, values):
        for own, value in zip(self.team, values, strict=True):
            if self.alike or self.random.random() < 0.9:
                own[key] = values[0] if self.alike else value

    def _by_city(self, draw, share=1):
        return [draw(city) if self.random.random() < share else None for city in range(self.size)]

    def _charge(self, most_legs):
        """Draw a figure like the cost of a few legs."""
        random = self.random
        legs = [cost for row in random.choice(self.stated.tables) for cost in row if cost]
        charge = sum(abs(random.choice(legs or [1])) for _ in range(random.randint(0, most_legs)))
        if random.random() < 0.05 and charge < 10**6:
            return float(charge) + 0.25
        return charge if isinstance(charge, int) and charge < 2**63 else float(charge)

    def _make_room(self):
        """Rules on who takes what can change the optimum only if the older rules leave a choice."""
        if len(self.team) == 1:
            self.team.append(dict(self.team[0]))
            if self.json.get("by") == "salesman":
                self.json["costs"] = self.json["costs"] * 2
        self.json.pop("allowed", None)
        for own in self.team:
            own["stops"] = [0, None]
            own.pop("max_cost", None)

    def _open_starts(self):
        """A base that nobody used any more would become a stop, so it stays somebody's end."""
        depot, returns = self.json.get("depot", 0), self.random.random() < 0.4
        for own in self._some():
            start = own.get("start", depot)
            if start == depot or own.get("end", start) == start:
                own["start"] = "open"
                if returns or start != depot:
                    own.setdefault("end", start)

    def _hidden_plan(self):
        """Return random routes that keep the older rules, if a few tries find such."""
        for _ in range(_TRIES_FOR_A_PLAN):
            routes = random_routes(self.random, self.stated)
            if all(map(self._is_valid, range(len(routes)), routes)):
                break
        return routes

    def _is_valid(self, salesman, route):
        stated = self.stated
        legs = len(stated.team[salesman].places(route)) - 1
        layers = [stated.layers(salesman, leg)[-1] for leg in range(legs)]
        return route_cost(stated, salesman, route, layers) is not None

    def _draw_loads(self):
        random = self.random
        kinds = random.choice((1, 2, 2, 2, 3, 3, 5, 6)) if "loads" in self.rules else 1
        styles = random.choices(_DEMAND_STYLES, k=kinds)
        demands = self._by_city(lambda _: [style(random) for style in styles], share=0.95)
        loads = [
            [sum(demands[city][kind] for city in route if demands[city]) for kind in range(kinds)]
            for route in self.routes
        ]
        self.json["demands"] = [figures and self._shaped(figures) for figures in demands]
        for own in self.team:
            own.pop("capacity", None)
        if "loads" in self.rules or random.random() < 0.5:
            self._give("capacity", self._load_limits(loads, styles, 1))
        if "min_load" in self.rules:
            self._give("min_load", self._load_limits(loads, styles, -1))
        # A least above the capacity would be bad input.
        for own in self.team:
            if "capacity" in own and "min_load" in own:
                pair = own["capacity"], own["min_load"]
                own["min_load"] = list(map(min, *pair)) if "loads" in self.rules else min(pair)

    def _shaped(self, figures):
        return figures if "loads" in self.rules else figures[0]

    def _load_limits(self, loads, styles, sign):
        """Draw a most, or with a sign of -1 a least, for each salesman.

        One or two kinds are tight, so that any kind may be the only one that binds.
        """
        random, loosest = self.random, max if sign > 0 else min
        kinds = range(len(styles))
        tight = [random.choice(kinds[1:] or kinds), *random.sample(kinds, random.randint(0, 1))]
        used = [own for own, route in zip(loads, self.routes, strict=True) if route] or loads
        common = [loosest(figures) for figures in zip(*used, strict=True)]

        def limit(kind, load):
            margins = (*[0] * 12, 1, 1, -1) if kind in tight else (2, 9, 9)
            return max(0, load + sign * random.choice(margins) * styles[kind](random))

        around = [own if own in used and not self.alike else common for own in loads]
        return [self._shaped([limit(*load) for load in enumerate(own)]) for own in around]

    def _draw_skills(self):
        random = self.random
        for own in self.team:
            if random.random() < 0.9:
                own["skills"] = random.sample(_SKILLS, random.choice((0, 1, 1, 1, 2, 2, 2)))

        def needs(city):
            is_known = city in self.holders and random.random() < 0.98
            has = self.team[self.holders[city]].get("skills", []) if is_known else _SKILLS
            return random.sample(has, min(len(has), random.randint(1, 2)))

        self.json["skills"] = self._by_city(needs, share=0.8)

    def _draw_staying_home(self):
        """It means the most beside a least of two or more, and with room in the other routes."""
        random, stops = self.random, len(self.stated.stops)
        least, has_room = random.randint(1, 3), random.random() < 0.7
        for own in self._some():
            own["may_stay_home"] = True
            if has_room:
                most = None if self.alike else random.choice((None, None, stops, least + 1))
                own["stops"] = [min(least, stops), most]
        # The mosts must have room for all the stops.
        if has_room:
            roomy = random.choice(self.team)
            least = roomy["stops"] if isinstance(roomy["stops"], int) else roomy["stops"][0]
            roomy["stops"] = [least, None]

    def _draw_owners(self):
        random = self.random
        self.json["owners"] = self._by_city(lambda _: random.randrange(len(self.team)), share=0.8)
        if random.random() < 0.95:
            self.json["move_costs"] = self._by_city(lambda _: self._charge(2), share=0.9)

    def _draw_priorities(self):
        """Stop counts are often cut, as a class matters only if some city has to be left out."""
        random = self.random
        classes = random.choice(([1], [1, 2], [1, 2], [1, 2, 3], [2, 7, 100], range(1, 7)))
        priorities = self._by_city(lambda _: random.choice(classes), random.choice((0.6, 0.9, 1)))
        # Those that had a skip cost stay optional, or the stop counts might not add up.
        for city, cost in enumerate(self.json.pop("skip_costs", None) or []):
            if cost is not None:
                priorities[city] = random.choice(classes)
        self.json["priorities"] = priorities
        if random.random() < 0.6:
            kept = [
                sum(priorities[city] is None or random.random() < 0.55 for city in route)
                for route in self.routes
            ]
            self._give_all_counts([max(kept)] * len(kept) if self.alike else kept)

    def _give_all_counts(self, mosts):
        for own, most in zip(self.team, mosts, strict=True):
            least = own["stops"] if isinstance(own["stops"], int) else own["stops"][0]
            own["stops"] = [min(least, most), most]

    def _draw_persons(self):
        """Name the team, and let names stand for positions in `allowed` and `owners`."""
        random, persons = self.random, ["Rep A", "Rep B", "Rep C"][: max(2, len(self.team) - 1)]
        for number, own in enumerate(self.team):
            if random.random() < 0.9:
                own |= {"person": random.choice(persons), "day": f"Day {number}"}
            if random.random() < 0.3:
                own["name"] = f"Van {number}"

        def named(number):
            own = self.team[number]
            return own.get(random.choice(("person", "person", "person", "name")), number)

        if "allowed" not in self.json and ("owners" not in self.json or random.random() < 0.3):
            self.json["allowed"] = self._by_city(lambda city: [self.holders.get(city, 0)], 0.6)
        if allowed := self.json.get("allowed"):
            allowed[:] = [who and list(dict.fromkeys(map(named, who))) for who in allowed]
        if owners := self.json.get("owners"):
            owners[:] = [None if who is None else named(who) for who in owners]
