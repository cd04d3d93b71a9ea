"""How --sheet names a workbook's sheets."""

import shlex
from collections.abc import Iterable, Sequence

from lexitour.model.errors import InputError, shown, suggestion
from lexitour.read.names import name_key
from lexitour.read.sheets.grid import Grid


def sheets_called(names: Iterable[str], grids: Sequence[Grid]) -> list[Grid]:
    """Return each sheet once, however often it is named."""
    return [grids[at] for at in dict.fromkeys(_position(name, grids) for name in names)]


def sheet_options(grids: Iterable[Grid]) -> str:
    """Return what to type to read just these sheets."""
    names = (grid.sheet or "" for grid in grids)
    return " ".join(f"--sheet{'=' if name[:1] == '-' else ' '}{_quoted(name)}" for name in names)


def _quoted(name: str) -> str:
    return shlex.quote(name) if "'" in name and name.isprintable() else repr(name)


def _position(name: str, grids: Sequence[Grid]) -> int:
    names = [grid.sheet or "" for grid in grids]
    keys = [*map(name_key, names), *(str(number + 1) for number in range(len(grids)))]
    if name_key(name) not in keys:
        hint = suggestion(name, names) or f" The sheets are {', '.join(map(shown, names))}."
        raise InputError(f"no sheet is called {shown(name)}.{hint}")
    at = names.index(name) if name in names else keys.index(name_key(name)) % len(grids)
    if not grids[at].rows:
        raise InputError(f"the sheet {shown(names[at])} is empty.")
    return at
