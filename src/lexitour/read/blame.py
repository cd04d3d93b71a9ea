"""Names the file, of several, in which a fault of the joined problem lies."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from lexitour.model.errors import InputError
from lexitour.model.names import joined
from lexitour.read.hints import LOAD, LOAD_LIMIT, RULE_KEYS
from lexitour.read.parts import Assembly


@contextmanager
def blaming(assembly: Assembly, main: str) -> Iterator[None]:
    """A message of `Problem` begins with the argument that is at fault."""
    try:
        yield
    except InputError as error:
        message, file = str(error), main
        places, roster = assembly.places, assembly.roster
        if roster is not None and re.match(r"salesman \d+, |The stops add up", message):
            file = roster.place
        elif places is not None and message.startswith(("depot:", *places.rules)):
            file = places.place
        if roster is not None and roster.way_round and message.startswith("the file's "):
            message += f" {roster.way_round}"
        raise InputError(f"{file}: {message}") from None


def check_limit_has_loads(assembly: Assembly, main: str, option: object) -> None:
    places, roster = assembly.places, assembly.roster
    if RULE_KEYS[LOAD] in assembly.arguments:
        return
    column = roster.columns.get(LOAD_LIMIT) if roster else None
    if option is not None and places is not None and _has_a_limit(option):
        fault = f"{places.place}: --{LOAD_LIMIT} is given, but no column is known to be the {LOAD}."
        way_out = f"leave out --{LOAD_LIMIT}"
    elif option is None and roster and column and any(LOAD_LIMIT in own for own in roster.members):
        file = places.place if places else main
        fault = f"{roster.place}: {column.name} is a {LOAD_LIMIT}, but {file} has no {LOAD}s."
        way_out = f"plan without the limit: --columns ignore={column.typed_name}"
    else:
        return
    advice = "Add them"
    if places is not None and (spare := places.spare_figures):
        names = joined([own.name for own in spare])
        advice = (
            f"If {'one of ' * bool(spare[1:])}{names} has them, say so with "
            f"--columns {LOAD}={spare[0].typed_name}"
        )
    raise InputError(f"{fault} {advice}, or else {way_out}.")


def _has_a_limit(option: object) -> bool:
    limits = option if isinstance(option, list | tuple) else [option]
    return any(isinstance(limit, int | float) and limit != float("inf") for limit in limits)
