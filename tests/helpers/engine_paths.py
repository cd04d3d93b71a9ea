"""Settings that make the compiled proofs take paths that small problems would not need."""

from dataclasses import replace

from lexitour.solver.settings import ALL_ENGINES, DEFAULTS, Settings

# The proofs must find the optimum by themselves, so a plan that they wrongly drop is missed.
WITHOUT_ANNEALING = Settings(engines=ALL_ENGINES - {"annealing", "subsets"})
BRANCHING_ALONE = replace(WITHOUT_ANNEALING, shortcuts=False)

PATHS = {
    "whole": DEFAULTS,
    "no annealing": WITHOUT_ANNEALING,
    "branching alone": BRANCHING_ALONE,
    # A dive that runs to its end is a proof, so it must lose no plan either.
    "dives": replace(BRANCHING_ALONE, diving_share=0.99),
}
