"""The legs of a partial word, and the test for one more: the paper's Algorithm 1.

The legs form chains. A chain from the depot to the depot is a route. Each test rejects only what
no further letter can mend. A full word that passed them all is a plan: its n - 1 + m legs leave
and enter each stop once and the depot m times, and no loop misses the depot.
"""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from lexitour.constraints.facility_limits import layer_limits
from lexitour.model.data import ProblemData
from lexitour.model.plan import Plan
from lexitour.paper.alphabet import Letter
from lexitour.paper.counts import share_out
from lexitour.paper.verdict import Verdict


class Chain(NamedTuple):
    letters: list[Letter]
    stops: int
    cost: int
    is_route: bool


class Pattern:
    def __init__(self, problem: ProblemData, any_negative_cost: bool = True) -> None:
        self.value = 0
        self.routes: list[Chain] = []
        self._kind = problem.cost_kind
        self._depot = problem.depot
        self._stop_ranges = problem.stop_ranges
        self._layer_limits = layer_limits(problem)
        self._any_negative_cost = any_negative_cost
        # Each letter, and whether it completed a route.
        self._added: list[tuple[Letter, bool]] = []
        # By stop: the paper's IR with SW, and its IC with SWI.
        self._leg_out: dict[int, Letter] = {}
        self._leg_in: dict[int, Letter] = {}
        # The legs out of the depot and into it, by crew.
        self._departures: Counter[int] = Counter()
        self._returns: Counter[int] = Counter()
        self._crew_size = 1 if self._kind.has_layer_for_each_salesman else len(problem.salesmen)
        # The paper's IT.
        self._layer_uses: Counter[int] = Counter()

    def fault(self, letter: Letter, route_cutoff: int | None) -> Verdict | None:
        """Say why the letter cannot be added, if so. Each route must cost below `route_cutoff`."""
        if fault := self._degree_fault(letter) or self._use_fault(letter):
            return fault
        if self._closes_loop(letter):
            return Verdict.LOOP
        chain = self._chain_through(letter)
        if not all(self._may_follow(*pair) for pair in pairwise(chain.letters)):
            return Verdict.LAYERS_CLASH
        count_fault = (
            self._own_count_fault
            if self._kind.has_layer_for_each_salesman
            else self._team_count_fault
        )
        return count_fault(chain) or self._cost_fault(chain, route_cutoff)

    def add(self, letter: Letter) -> None:
        chain = self._chain_through(letter)
        if chain.is_route:
            self.routes.append(chain)
        if letter.origin != self._depot:
            self._leg_out[letter.origin] = letter
        if letter.target != self._depot:
            self._leg_in[letter.target] = letter
        self._added.append((letter, chain.is_route))
        self._count(letter, +1)

    def remove_last(self) -> None:
        letter, completed_route = self._added.pop()
        if completed_route:
            self.routes.pop()
        self._leg_out.pop(letter.origin, None)
        self._leg_in.pop(letter.target, None)
        self._count(letter, -1)

    def plan(self) -> Plan:
        """Return the plan that a full word spells."""
        if self._kind.has_layer_for_each_salesman:
            routes = sorted(self.routes, key=lambda route: route.letters[0].layer)
        else:
            with_count: dict[int | None, list[Chain]] = {}
            for route in reversed(self.routes):
                with_count.setdefault(route.stops, []).append(route)
            counts = share_out(self._stop_ranges, [route.stops for route in self.routes])
            routes = [with_count[count].pop() for count in counts]
        legs = [route.letters if route.stops else [] for route in routes]
        return Plan(
            [[leg.origin for leg in route[1:]] for route in legs],
            [[leg.layer for leg in route] for route in legs] if self._kind.has_facilities else None,
        )

    def _crew(self, letter: Letter) -> int:
        """Return who may take a letter: its own salesman, or else the whole team as crew 0."""
        return letter.layer if self._kind.has_layer_for_each_salesman else 0

    def _count(self, letter: Letter, change: int) -> None:
        self.value += change * letter.cost
        if letter.origin == self._depot:
            self._departures[self._crew(letter)] += change
        if letter.target == self._depot:
            self._returns[self._crew(letter)] += change
        if not letter.stays_home:
            self._layer_uses[letter.layer] += change

    def _degree_fault(self, letter: Letter) -> Verdict | None:
        if letter.origin in self._leg_out or (
            letter.origin == self._depot and self._departures[self._crew(letter)] == self._crew_size
        ):
            return Verdict.ORIGIN_ALREADY_LEFT
        if letter.target in self._leg_in or (
            letter.target == self._depot and self._returns[self._crew(letter)] == self._crew_size
        ):
            return Verdict.TARGET_ALREADY_ENTERED
        return None

    def _use_fault(self, letter: Letter) -> Verdict | None:
        if not letter.stays_home:
            used_up = self._layer_uses[letter.layer] == self._layer_limits[letter.layer]
            return Verdict.LAYER_USED_UP if used_up else None
        # The team's stay-home letters are all alike, so the first ones can stand for any choice.
        at_home = sum(route.stops == 0 for route in self.routes)
        in_turn = self._kind.has_layer_for_each_salesman or letter.layer == at_home
        return None if in_turn else Verdict.HOME_OUT_OF_TURN

    def _closes_loop(self, letter: Letter) -> bool:
        city = letter.target
        while city in self._leg_out:
            city = self._leg_out[city].target
        return city == letter.origin != self._depot

    def _chain_through(self, letter: Letter) -> Chain:
        letters = [letter]
        while letters[0].origin in self._leg_in:
            letters.insert(0, self._leg_in[letters[0].origin])
        while letters[-1].target in self._leg_out:
            letters.append(self._leg_out[letters[-1].target])
        depot_ends = (letters[0].origin, letters[-1].target).count(self._depot)
        cost = sum(leg.cost for leg in letters)
        return Chain(letters, len(letters) + 1 - depot_ends, cost, is_route=depot_ends == 2)

    def _may_follow(self, earlier: Letter, later: Letter) -> bool:
        if self._kind.has_layer_for_each_salesman:
            return later.layer == earlier.layer
        return not self._kind.has_layer_for_each_leg or later.layer == earlier.layer + 1

    def _own_count_fault(self, chain: Chain) -> Verdict | None:
        """Hold a chain to the stop counts of the salesman whom its letters name."""
        salesman = chain.letters[0].layer
        least, most = self._stop_ranges[salesman]
        has_route = any(route.letters[0].layer == salesman for route in self.routes)
        has_other_legs = self._layer_uses[salesman] >= len(chain.letters)
        if has_route or (chain.is_route and has_other_legs):
            return Verdict.SECOND_ROUTE
        if chain.stops > most:
            return Verdict.TOO_MANY_STOPS
        return Verdict.COUNT_FITS_NOBODY if chain.is_route and chain.stops < least else None

    def _team_count_fault(self, chain: Chain) -> Verdict | None:
        """Look for a salesman for each route, and for a free one with room for an open chain."""
        counts = [route.stops for route in self.routes] + [chain.stops] * chain.is_route
        taken = zip(self._stop_ranges, share_out(self._stop_ranges, counts), strict=True)
        free_room = [most for (_, most), count in taken if count is None]
        if chain.is_route:
            all_placed = len(counts) + len(free_room) == len(self._stop_ranges)
            return None if all_placed else Verdict.COUNT_FITS_NOBODY
        return Verdict.TOO_MANY_STOPS if chain.stops > max(free_room, default=0) else None

    def _cost_fault(self, chain: Chain, route_cutoff: int | None) -> Verdict | None:
        if route_cutoff is None:
            return None
        # A negative cost could still make an open chain cheaper.
        final = chain.is_route or not self._any_negative_cost
        too_dear = any(known.cost >= route_cutoff for known in self.routes + [chain] * final)
        return Verdict.ROUTE_TOO_DEAR if too_dear else None
