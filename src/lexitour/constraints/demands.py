"""Demands: what each stop adds to a route's load, in one kind of load or several."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, as_list, counted, shown
from lexitour.model.figures import added, checked_figure, checked_limit
from lexitour.model.keys import ProblemKey, SalesmanKey, amounts_by_city, list_by_city

# One figure, or one for each kind of load. A limit may be None in any kind.
Demand = Cost | tuple[Cost, ...]
LoadLimit = Cost | tuple[Cost | None, ...] | None

_ONE_KIND = amounts_by_city("demands", signed=False)


def _is_list(given: object) -> bool:
    return not isinstance(given, str) and hasattr(given, "__len__")


def _by_kind(checked: Callable[[Any, str], Any], given: object, place: str) -> Any:
    if not _is_list(given):
        return checked(given, place)
    if not (figures := as_list(given, place, "a number, or a list of numbers")):
        raise InputError(f"{place}: the list is empty. Give a figure for each kind of load.")
    return tuple(checked(figure, f"{place}[{kind}]") for kind, figure in enumerate(figures))


def _checked_demand(given: object, place: str) -> Cost:
    return 0 if given is None else checked_figure(given, place, signed=False)


def _checked_least(given: object, place: str) -> Cost | None:
    """Infinity is no limit only where it is a most."""
    return None if given is None else checked_figure(given, place, signed=False)


def _checked(given: object, problem: ProblemData) -> tuple[Demand, ...] | None:
    if given is None:
        return None
    given = as_list(given, "demands", "a list with an entry for each city")
    if not any(hasattr(kind, "__len__") and kind is not str for kind in set(map(type, given))):
        return _ONE_KIND.checked(given, problem)
    checked = partial(_by_kind, _checked_demand)
    entries: Sequence[Any] = list_by_city(given, problem, "demands", checked, 0) or ()
    kinds = next((len(entry) for entry in entries if isinstance(entry, tuple)), 0)
    if not kinds:
        return _ONE_KIND.checked(entries, problem)
    rows = (_in_kinds(entry, kinds, f"demands[{city}]") for city, entry in enumerate(entries))
    columns = (
        map(float, column) if float in map(type, column) else column
        for column in zip(*rows, strict=True)
    )
    return tuple(zip(*columns, strict=True))


DEMANDS = ProblemKey("demands", "figures", _checked)
checked_load_limit: Callable[[Any, str], LoadLimit] = partial(
    _by_kind, partial(checked_limit, signed=False)
)
checked_least_load: Callable[[Any, str], LoadLimit] = partial(_by_kind, _checked_least)


def _in_kinds(entry: Any, kinds: int, place: str) -> tuple[Any, ...]:
    """Nothing is the same in every kind."""
    if not entry:
        return (entry,) * kinds
    figures = entry if isinstance(entry, tuple) else (entry,)
    if len(figures) != kinds:
        stated = list(entry) if isinstance(entry, tuple) else entry
        raise InputError(
            f"{place}: {shown(stated)} has {counted(len(figures), 'figure')}, but the demands "
            f"have {counted(kinds, 'kind')} of load. Give a figure for each kind."
        )
    return figures


def demands_by_kind(problem: ProblemData) -> list[Sequence[Cost]]:
    """Return for each kind of load the demand of each city. Each kind is all int or all float."""
    demands: Any = DEMANDS.of(problem)
    if demands is None:
        return []
    return list(zip(*demands, strict=True)) if isinstance(demands[0], tuple) else [demands]


def limited_loads(
    problem: ProblemData, key: SalesmanKey[LoadLimit]
) -> list[tuple[Sequence[Cost], Sequence[Cost | None]]]:
    """Return for each kind of load the demands by city, and this key's limits by salesman."""
    if not (demands := demands_by_kind(problem)):
        raise InputError(f"A salesman has a {key.name}, but the problem has no demands.")
    limits: list[Any] = key.of_team(problem)
    lengths = [len(limit) for limit in limits if isinstance(limit, tuple)]
    if not lengths and len(demands) == 1:
        return [(demands[0], limits)]
    if len(demands) == 1 and not any(demands[0]):
        demands *= lengths[0]
    rows = (
        _in_kinds(limit, len(demands), f"salesman {salesman}, {key.name}")
        for salesman, limit in enumerate(limits)
    )
    return list(zip(demands, zip(*rows, strict=True), strict=True))


def load_of(demands: Sequence[Cost], cities: Sequence[int]) -> Cost:
    return added(map(demands.__getitem__, cities), whole=isinstance(demands[0], int))


def load_name(problem: ProblemData, kind: int) -> str:
    """Return the user's heading for a kind of load, or else "load", with a number if need be."""
    if kind < len(names := problem.source.load_names):
        return names[kind]
    demands = DEMANDS.of(problem) or (0,)
    return f"load {kind}" if isinstance(demands[0], tuple) and len(demands[0]) > 1 else "load"


def in_kind(problem: ProblemData, kind: int) -> str:
    """Return what follows a figure in a message, to tell its kind from the others."""
    return "" if (name := load_name(problem, kind)) == "load" else f" in {name}"
