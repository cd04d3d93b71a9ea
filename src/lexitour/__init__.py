"""Split cities among a team and order each route: proved best, or with an honest gap.

The names in `__all__` are the whole public interface. Every submodule is private.

Each name is imported when it is first used. The command can thus answer a Ctrl-C that comes while
NumPy loads, which is most of a short run.
"""

import sys
from _thread import RLock  # `threading` would take longer to import than all else here
from importlib import import_module
from types import ModuleType

__version__ = "0.1.0"

__all__ = [
    "Entry",
    "InputError",
    "Problem",
    "Progress",
    "Result",
    "Route",
    "Salesman",
    "Summary",
    "batch",
    "check",
    "read",
    "replan",
    "solve",
    "sweep",
]

TYPE_CHECKING = False  # that of `typing` would take longer to import than all else here
if TYPE_CHECKING:
    from lexitour.batches import batch, sweep
    from lexitour.check import check
    from lexitour.model.errors import InputError
    from lexitour.model.result import Progress, Route
    from lexitour.problem import Problem
    from lexitour.read import read
    from lexitour.replanning import replan
    from lexitour.result import Result
    from lexitour.salesman import Salesman
    from lexitour.solve import solve
    from lexitour.summary import Entry, Summary

_MODULES = {
    "Entry": "summary",
    "InputError": "model.errors",
    "Problem": "problem",
    "Progress": "model.result",
    "Result": "result",
    "Route": "model.result",
    "Salesman": "salesman",
    "Summary": "summary",
    "batch": "batches",
    "check": "check",
    "read": "read",
    "replan": "replanning",
    "solve": "solve",
    "sweep": "batches",
}

# Threads that import two parts of one package at once can each end up waiting for the other.
_IMPORTING = RLock()


class _Package(ModuleType):
    def __getattr__(self, name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        with _IMPORTING:
            module = import_module(f"{__name__}.{_MODULES[name]}")
        return vars(self).setdefault(name, getattr(module, name))

    def __setattr__(self, name: str, value: object) -> None:
        # An import of the submodule `read` or `solve` would put it in the function's place.
        if name not in __all__ or not isinstance(value, ModuleType):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *__all__})


sys.modules[__name__].__class__ = _Package
