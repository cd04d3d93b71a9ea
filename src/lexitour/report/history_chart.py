"""The lines and ticks of the chart of plan and bound over time, in the units of its drawing."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from lexitour.model.result import Progress

WIDTH, HEIGHT = 440, 210
LEFT, RIGHT, TOP, BOTTOM = 72, 428, 10, 184

# A run whose first news comes as late as this has no course to show.
_SHARE_OF_A_BLINK = 0.9

Tick = tuple[float, str]


class Chart(NamedTuple):
    """`plan` and `bound` are SVG paths."""

    plan: str
    bound: str
    cost_ticks: list[Tick]
    time_ticks: list[Tick]


def chart_of(history: Sequence[Progress]) -> Chart | None:
    plans = [(own.seconds, float(own.cost)) for own in history if own.cost is not None]
    bounds = [(own.seconds, float(own.bound)) for own in history if own.bound is not None]
    if not plans or history[0].seconds > _SHARE_OF_A_BLINK * history[-1].seconds:
        return None
    if all(len({figure for _, figure in steps}) <= 1 for steps in (plans, bounds)):
        return None
    low, high = _range([cost for _, cost in plans], [bound for _, bound in bounds])
    end = history[-1].seconds or 1.0

    def x(seconds: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * seconds / end, 1)

    def y(cost: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * min(2, max(-1, (cost - low) / (high - low))), 1)

    def path(steps: list[tuple[float, float]]) -> str:
        moves = [f"H{x(seconds)}V{y(cost)}" for seconds, cost in steps[1:]]
        return f"M{x(steps[0][0])} {y(steps[0][1])}{''.join(moves)}" if steps else ""

    scale, unit = (1, "s") if end >= 1 else (1000, "ms")
    return Chart(
        path(plans),
        path(bounds),
        [(y(cost), f"{cost:,.8g}") for cost in _round_figures(low, high)],
        [(x(time / scale), f"{time:,g} {unit}") for time in _round_figures(0, end * scale)],
    )


def _range(costs: list[float], bounds: list[float]) -> tuple[float, float]:
    """A first plan or bound that is far off runs out of the chart, rather than flatten the rest."""
    best, proved = costs[-1], bounds[-1] if bounds else costs[-1]
    reach = max(2 * (best - proved), 0.1 * abs(best)) or 1
    low = max(min(bounds, default=best), proved - reach)
    high = min(max(costs), best + reach)
    margin = 0.08 * (high - low) or 0.1 * reach
    return low - margin, high + margin


def _round_figures(low: float, high: float) -> list[float]:
    power = 10.0 ** math.floor(math.log10((high - low) / 4))
    step = next(step * power for step in (1, 2, 5, 10) if (high - low) / (step * power) <= 5)
    return [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
