"""Tells what a look-up found: how exact each match is, what is in doubt, and what is missing."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple, get_args

from lexitour.geocode.matches import Match, Point, Precision, Query, Source
from lexitour.model.errors import InputError, counted, shown
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning

_MOST_EXPLAINED = 20
_MOST_SETTLED_NAMES = 5
_TO_CORRECT = "save the list with --save-places located.csv, correct it, and use that"


class Row(NamedTuple):
    place: str  # such as "row 3"
    name: str
    query: Query
    match: Match

    @property
    def label(self) -> str:
        text = str(self.query)
        is_in_text = f"{text},".startswith(f"{self.name},") or self.name == self.query.town
        own_name = f", {shown(self.name)}" if self.name and not is_in_text else ""
        return f"{shown(text)} ({self.place}{own_name})" if text else f"{self.place}{own_name},"


def match_cells(match: Match) -> tuple[str, str]:
    """Return how exact a match is, and what was found."""
    if match.candidate is None:
        return "none", f"It {match.doubt}."
    if match.doubt:
        return f"{match.candidate.precision}, in doubt", f"It {match.doubt}."
    reason = f", by {match.settled_by}" if match.settled_by else ""
    return match.candidate.precision + reason, match.candidate.label


def refusal(rows: Sequence[Row], source: Source) -> InputError | None:
    lost = [row for row in rows if row.match.candidate is None]
    if not lost:
        return None
    return InputError(
        f"{counted(len(lost), 'place')} cannot be located by {source.name}. {explained(lost)} "
        f"{_ways_to_mend(lost, source)} Or leave such places out with --unlocated skip."
    )


def notes_on(rows: Sequence[Row], source: Source, headings: Sequence[str]) -> list[str]:
    counts = Counter(row.match.candidate.precision for row in rows if row.match.candidate)
    kinds = [counted(counts[kind], kind) for kind in get_args(Precision) if counts[kind]]
    asked = f" by {joined(headings, None)}" if headings else ""
    notes = [f"looked up{asked} in {source.name}: {joined(kinds or ['none'], None)}"]
    settled = defaultdict(list)
    for row in rows:
        if row.match.settled_by and not row.match.doubt:
            settled[row.match.settled_by].append(shown(row.query.town or row.query.address))
    reasons = [
        f"by {reason} for {joined(list(dict.fromkeys(names)), _MOST_SETTLED_NAMES)}"
        for reason, names in settled.items()
    ]
    if reasons:
        notes.append(f"among places of one name, the choice is {', and '.join(reasons)}")
    return [*notes, source.credit]


def doubts_about(rows: Sequence[Row], source: Source) -> list[InputWarning]:
    warnings = []
    if lost := [row for row in rows if row.match.candidate is None]:
        message = f"The plan leaves out what cannot be located. {explained(lost)}"
        warnings.append(InputWarning("unlocated_place", f"{message} {_ways_to_mend(lost, source)}"))
    if doubtful := [row for row in rows if row.match.candidate and row.match.doubt]:
        message = f"{explained(doubtful)} If that is wrong, {_TO_CORRECT}."
        warnings.append(InputWarning("doubtful_place", message))
    if crowded := _at_one_middle(rows):
        advice = "" if source.knows_streets else " Streets need a Nominatim server for --geocode."
        message = (
            f"{joined([shown(row.name) for row in crowded])} are all put in the middle of their "
            f"town or district, so the legs between them cost nothing.{advice}"
        )
        warnings.append(InputWarning("coarse_place", message))
    return warnings


def explained(rows: Sequence[Row]) -> str:
    sentences = [f"{row.label} {row.match.doubt}." for row in rows[:_MOST_EXPLAINED]]
    if rest := [row.label for row in rows[_MOST_EXPLAINED:]]:
        sentences.append(f"The others are {joined(rest, 10 * _MOST_EXPLAINED)}.")
    return " ".join(own[0].upper() + own[1:] for own in sentences)


def _ways_to_mend(lost: Sequence[Row], source: Source) -> str:
    advice = f"Mend the spelling, add a region or --country, or {_TO_CORRECT}."
    has_streets = any(row.query.address[:1].isdigit() and not row.query.town for row in lost)
    if has_streets and not source.knows_streets:
        return f"Streets need a Nominatim server for --geocode. {advice}"
    return advice


def _at_one_middle(rows: Sequence[Row]) -> list[Row]:
    """Return the places that differ, but share the one point of a town."""
    groups: dict[Point, list[Row]] = defaultdict(list)
    for row in rows:
        if (found := row.match.candidate) and found.precision in ("district", "town"):
            groups[found.point].append(row)
    crowds = [own for own in groups.values() if len({(row.name, row.query) for row in own}) > 1]
    return [row for own in crowds for row in own]
