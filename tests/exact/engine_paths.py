"""Ways to make the tuned engine take paths that small problems would not need."""

from lexitour import _core

Engines = _core.Engines


class WithoutAnnealing(Engines):
    """The proof must find the optimum by itself, so a plan that it wrongly drops is missed."""

    def anneal(self, work):
        pass


class BranchingAlone(WithoutAnnealing):
    def __init__(self, **arguments):
        super().__init__(**arguments, shortcuts=False)


class Dives(BranchingAlone):
    """A dive that runs to its end is a proof, so it must lose no plan either."""

    def prove(self, work):
        super().prove(work if not self.dive(work) else work // 100)


PATHS = {
    "whole": Engines,
    "no annealing": WithoutAnnealing,
    "branching alone": BranchingAlone,
    "dives": Dives,
}


def each_path(monkeypatch):
    for name, engines in PATHS.items():
        monkeypatch.setattr(_core, "Engines", engines)
        yield name
