"""The cost matrix and the paper's working arrays, which both have a column for each city."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice, product

from lexitour.model.data import ProblemData
from lexitour.model.errors import counted
from lexitour.model.figures import figure
from lexitour.paper.alphabet import Alphabet, Word
from lexitour.report.text import aligned, short_name

# The size of the paper's largest problems. Beyond it, no line would fit a screen.
MOST_CITIES_SHOWN = 30


def cost_matrix(problem: ProblemData, rows: int, third_index: str) -> list[list[str]]:
    """Return a legend and at most so many rows. The layers of a third index follow one another."""
    if len(problem.cities) > MOST_CITIES_SHOWN:
        return [[f"The cost matrix and the arrays are shown for up to {MOST_CITIES_SHOWN} cities."]]
    names = list(map(short_name, problem.cities))
    values, forbidden = problem.costs.tables()
    cells = [["T", "From", *names]]
    for layer, origin in islice(product(range(len(values)), range(len(names))), rows):
        costs = (
            "-" if origin == target or forbidden[layer, origin, target] else figure(cost)
            for target, cost in enumerate(values[layer, origin].tolist())
        )
        cells.append([str(layer), names[origin], *costs])
    legend = ["Cost matrix: from the city of the row to that of the column. A dash is no leg."]
    if problem.by is None:
        table = aligned([row[1:] for row in cells], flush_left=[0])
    else:
        legend.append(f"T: {third_index}.")
        table = aligned(cells, flush_left=[1])
    if (rest := len(values) * len(names) - rows) > 0:
        table.append(f"... and {counted(rest, 'more row')}.")
    return [legend, table]


def array_legend(problem: ProblemData) -> list[str]:
    legend = [
        "LW: the word's letters. IR, IC: how often a city is left, and entered.",
        "SW, SWI: the city after it, and the city before it.",
    ]
    if problem.by is not None:
        legend.append("SWT: the T of the leg that leaves it. IT: how often each T is used.")
    return legend


def working_arrays(problem: ProblemData, alphabet: Alphabet, word: Word) -> list[str]:
    """Return the arrays once the word's letters are in. The depot has an entry for each leg."""
    names = list(map(short_name, problem.cities))
    letters = list(map(alphabet.letter, word))
    leaving = [[own for own in letters if own.origin == city] for city in range(len(names))]
    entering = [[own for own in letters if own.target == city] for city in range(len(names))]
    cells = [
        ["City", *names],
        ["IR", *(str(len(legs)) for legs in leaving)],
        ["IC", *(str(len(legs)) for legs in entering)],
        ["SW", *(_entry(names[leg.target] for leg in legs) for legs in leaving)],
        ["SWI", *(_entry(names[leg.origin] for leg in legs) for legs in entering)],
    ]
    others = [f"LW    {' '.join(str(position + 1) for position in word)}"]
    if problem.by is not None:
        layers = (["-" if leg.stays_home else str(leg.layer) for leg in legs] for legs in leaving)
        cells.append(["SWT", *map(_entry, layers)])
        uses = sorted(Counter(own.layer for own in letters if not own.stays_home).items())
        others.append(
            f"IT    {', '.join(f'IT({layer}) = {count}' for layer, count in uses) or '-'}"
        )
    return [*aligned(cells, flush_left=range(len(cells[0]))), *others]


def _entry(items: Iterable[str]) -> str:
    return ",".join(items) or "-"
