"""The paper's search as text to follow by hand: all of its tables, or only its improvements."""

from collections.abc import Collection, Sequence

from lexitour.model.checker import PricedPlan, price
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, counted, whole_number
from lexitour.model.figures import figure
from lexitour.model.labels import described, salesman_label
from lexitour.model.stored import Start, checked_start
from lexitour.paper.alphabet import Alphabet, Letter, Word, build_alphabet
from lexitour.paper.engine import first_goal, refuse_team_rules, spelled_plan
from lexitour.paper.search import Row, Search, least_cost
from lexitour.paper.tally import tally
from lexitour.paper.verdict import Verdict
from lexitour.report.explain_arrays import (
    MOST_CITIES_SHOWN,
    array_legend,
    cost_matrix,
    working_arrays,
)
from lexitour.report.text import aligned, note_on_long_names, paragraphs, short_name

_MOST_LETTERS_SHOWN = 12
_INDENT = " " * 9

_THIRD_INDEX = {
    None: "not used",
    "salesman": "the salesman",
    "leg": "the leg of the route, from 0",
    "facility": "the facility",
}
_REMARKS = {
    Verdict.ACCEPTED: "accepted",
    Verdict.NEW_TRIAL_VALUE: "a plan: VT = {trial_value}",
    Verdict.TOO_FEW_LETTERS: "block dropped: too few letters are left",
    Verdict.BOUND_TOO_HIGH: "block dropped: {bound} >= VT = {trial_value}",
    Verdict.ORIGIN_ALREADY_LEFT: "rejected: {origin} is already left{by_whom}",
    Verdict.TARGET_ALREADY_ENTERED: "rejected: {target} is already entered{by_whom}",
    Verdict.HOME_OUT_OF_TURN: "rejected: an earlier stay-home letter is unused",
    Verdict.LAYER_USED_UP: "rejected: {layer} is used as often as it may be",
    Verdict.LOOP: "rejected: closes a loop that misses the depot",
    Verdict.LAYERS_CLASH: "rejected: {clash}",
    Verdict.SECOND_ROUTE: "rejected: {layer} would need a second route",
    Verdict.TOO_MANY_STOPS: "rejected: too many stops in a row for {taker}",
    Verdict.COUNT_FITS_NOBODY: "rejected: closes a route whose stop count does not suit {taker}",
    Verdict.ROUTE_TOO_DEAR: "rejected: a route would cost at least VT = {trial_value}",
}


def explanation(
    problem: ProblemData, *, rows: int = 200, start: Start | None = None, arrays: bool = False
) -> str:
    """Return the tables with at most `rows` rows each. The search goes no further than that.

    With `arrays`, the working arrays also stand under each word that is accepted.
    """
    rows = whole_number(rows, "rows", least=1)
    alphabet, known = _prepared(problem, start)
    if arrays and len(problem.cities) > MOST_CITIES_SHOWN:
        raise InputError(f"--arrays: they are shown for up to {MOST_CITIES_SHOWN} cities.")
    parts = [
        *cost_matrix(problem, rows, _THIRD_INDEX[problem.by]),
        *_alphabet_part(problem, alphabet, rows),
        *_search_part(problem, alphabet, rows, known, arrays),
    ]
    return _page(problem, parts)


def improvements(
    problem: ProblemData, *, rows: int = 10, words: int = 20_000_000, start: Start | None = None
) -> str:
    """Return the last `rows` words that lower VT, among the first `words` that are tried."""
    rows, words = whole_number(rows, "rows", least=1), whole_number(words, "words", least=1)
    alphabet, known = _prepared(problem, start)
    found = tally(problem, alphabet, first_goal(problem, alphabet, known), words)
    tried = f"{found.words:,} word{'' if found.words == 1 else 's'} tried"
    lines = [f"{tried}, with {counted(len(found.improvements), 'improvement')}."]
    if len(found.improvements) > rows:
        lines[0] += f" The last {rows}:"
    cells = [
        (f"{own.row:,}", _figure(alphabet, own.trial_value), _spelling(own.word))
        for own in found.improvements[-rows:]
    ]
    table = _table(("Row", "VT", "Word"), cells, flush_left=("Word",)) if cells else []
    best = found.improvements[-1].word if found.improvements else ()
    limit = None if found.is_complete else "the word limit, which --words sets"
    return _page(problem, [lines + table, _outcome(problem, alphabet, best, known, limit)])


def _prepared(problem: ProblemData, start: Start | None) -> tuple[Alphabet, PricedPlan | None]:
    refuse_team_rules(problem)
    known = None if start is None else checked_start(problem, start)
    return build_alphabet(problem), known


def _page(problem: ProblemData, parts: list[list[str]]) -> str:
    note = note_on_long_names([*problem.cities, *(own.name or "" for own in problem.salesmen)])
    return paragraphs(described(problem), *map("\n".join, parts), note)


def _alphabet_part(problem: ProblemData, alphabet: Alphabet, rows: int) -> list[list[str]]:
    legend = [
        f"Alphabet table: {counted(len(alphabet), 'letter')}, by rising cost",
        f"SN: number. D: cost. DC: running sum. R: from. C: to. T: {_THIRD_INDEX[problem.by]}.",
    ]
    if (alphabet.origins == alphabet.targets).any():
        legend.append("A letter from the depot to the depot keeps a salesman at home.")
    cells = [
        (
            str(position + 1),
            _figure(alphabet, alphabet.letter(position).cost),
            _figure(alphabet, alphabet.least_sum(0, position + 1)),
            *_indices(problem, alphabet.letter(position)),
        )
        for position in range(min(rows, len(alphabet)))
    ]
    table = _table(("SN", "D", "DC", "R", "C", "T"), cells, flush_left=("R", "C"))
    if len(alphabet) > rows:
        table.append(f"... and {counted(len(alphabet) - rows, 'more letter')}.")
    return [legend, table]


def _search_part(
    problem: ProblemData, alphabet: Alphabet, rows: int, known: PricedPlan | None, arrays: bool
) -> list[list[str]]:
    legend = [
        f"Search table: a plan is a word of {counted(alphabet.word_length, 'letter')}",
        "V: the word's cost. LB: V plus the next letters, as many as the word still needs.",
        "VT: the cost of the best plan so far. "
        + ("There is none at first." if known is None else f"It starts at {figure(known.cost)}."),
    ]
    search = Search(problem, alphabet, first_goal(problem, alphabet, known))
    cells: list[Sequence[str]] = []
    below: dict[int, list[str]] = {}
    while search.word and len(cells) < rows:
        row = search.try_word()
        if arrays and row.verdict in (Verdict.ACCEPTED, Verdict.NEW_TRIAL_VALUE):
            below[len(cells) + 1] = working_arrays(problem, alphabet, row.word)
        cells.append(
            (
                str(len(cells) + 1),
                _spelling(row.word),
                _figure(alphabet, row.value),
                _figure(alphabet, row.bound),
                *_indices(problem, alphabet.letter(row.word[-1])),
                _remark(problem, alphabet, row, search.trial_value),
            )
        )
    headings = ("Row", "Word", "V", "LB", "R", "C", "T", "Remark")
    table = []
    for number, line in enumerate(_table(headings, cells, ("Word", "R", "C", "Remark"))):
        table += [line, *(_INDENT + own for own in below.get(number, ()))]
    limit = "the row limit, which --rows sets" if search.word else None
    outcome = _outcome(problem, alphabet, search.best_word, known, limit)
    return [legend, table, *_arrays_part(problem, alphabet, search), outcome]


def _arrays_part(problem: ProblemData, alphabet: Alphabet, search: Search) -> list[list[str]]:
    """Show them as they stand where the table is cut, or else as they stood at the best word."""
    word = search.word[:-1] if search.word else search.best_word
    if not word or len(problem.cities) > MOST_CITIES_SHOWN:
        return []
    moment = "before the next word is tried" if search.word else "at the best word"
    return [
        [f"Working arrays {moment}", *array_legend(problem)],
        working_arrays(problem, alphabet, word),
    ]


def _remark(problem: ProblemData, alphabet: Alphabet, row: Row, trial_value: int | None) -> str:
    letter = alphabet.letter(row.word[-1])
    origin, target, _ = _indices(problem, letter)
    layer, taker = f"{problem.by} {letter.layer}", "any free salesman"
    clash = "the legs that it joins are not numbered in turn"
    if problem.cost_kind.has_layer_for_each_salesman:
        layer = taker = short_name(salesman_label(problem, letter.layer))
        clash = "it joins a leg of another salesman"

    city = letter.origin if row.verdict is Verdict.ORIGIN_ALREADY_LEFT else letter.target
    by_whom = ""
    if city == problem.depot and len(problem.salesmen) > 1:
        by_whom = (
            f" by {taker}"
            if problem.cost_kind.has_layer_for_each_salesman
            else " by every salesman"
        )

    bound = "LB"
    if problem.objective == "longest" and row.bound is not None:
        routes = len(problem.salesmen)
        bound = f"LB / {routes}, rounded up, is {_figure(alphabet, least_cost(row.bound, routes))}"

    return _REMARKS[row.verdict].format(
        origin=origin,
        target=target,
        by_whom=by_whom,
        layer=layer,
        taker=taker,
        clash=clash,
        bound=bound,
        trial_value=_figure(alphabet, trial_value),
    )


def _outcome(
    problem: ProblemData,
    alphabet: Alphabet,
    word: Word,
    known: PricedPlan | None,
    limit: str | None,
) -> list[str]:
    """`word` is the best that was found, and `limit` names what cut the search short."""
    best = price(problem, spelled_plan(problem, alphabet, word)) if word else known
    if limit:
        state = f"The search goes on past {limit}."
        verdict = "It has no plan yet." if best is None else f"So far VT = {figure(best.cost)}."
    else:
        state = "The search is complete."
        verdict = "No plan exists." if best is None else f"VT = {figure(best.cost)} is optimal."
    if best is None:
        return [f"{state} {verdict}"]
    source = f"the word {_spelling(word)}" if word else "the start plan"
    lines = [f"{state} {verdict}", f"It is the cost of {source}:"]
    for salesman, stops in enumerate(best.plan.routes):
        names = (problem.cities[city] for city in (problem.depot, *stops, problem.depot))
        path = " -> ".join(map(short_name, names))
        route = f"{path}, cost {figure(best.route_costs[salesman])}" if stops else "stays home"
        lines.append(f"  {short_name(salesman_label(problem, salesman))}: {route}")
    return lines


def _indices(problem: ProblemData, letter: Letter) -> tuple[str, str, str]:
    has_layer = problem.cost_kind.has_layer_for_each_salesman or (
        problem.by is not None and not letter.stays_home
    )
    origin, target = (short_name(problem.cities[city]) for city in (letter.origin, letter.target))
    return origin, target, str(letter.layer) if has_layer else "-"


def _spelling(word: Word) -> str:
    numbers = [str(position + 1) for position in word[-_MOST_LETTERS_SHOWN:]]
    if len(word) > _MOST_LETTERS_SHOWN:
        numbers[0] = f"({len(word) - _MOST_LETTERS_SHOWN + 1} letters)"
    return " ".join(numbers)


def _figure(alphabet: Alphabet, value: int | None) -> str:
    return "-" if value is None else figure(alphabet.unscaled(value))


def _table(
    headings: Sequence[str], cells: Sequence[Sequence[str]], flush_left: Collection[str]
) -> list[str]:
    return aligned([headings, *cells], list(map(headings.index, flush_left)))
