"""A column of priorities: Must, and then words, letters or numbers from the highest."""

import re

from lexitour.model.errors import InputError, shown
from lexitour.read.parts import Assembly, Places
from lexitour.read.raw_columns import RawColumn, reading, with_role
from lexitour.read.sheets.headings import words_of
from lexitour.read.teams.cells import only

_MUST = ("must", "mustvisit", "mustdo", "mandatory", "required", "compulsory", "muss", "pflicht")
# Each scale runs from the highest. Words that are parted by a slash are one class.
_SCALES = (
    "emergency critical highest/top/veryhigh/vip urgent high/h/hoch/haute/alta "
    "medium/med/mid/m/normal/standard/routine/mittel/moyenne/media low/l/niedrig/basse/baja "
    "lowest/verylow optional",
    "platinum gold silver bronze",
    "a b c d e f g",
    "yes/y/x/true no/n/false",
)
_RANKS = {
    word: (scale, rank)
    for scale, classes in enumerate(_SCALES)
    for rank, words in enumerate(classes.split())
    for word in words.split("/")
}
_NUMBERED = re.compile(r"(p|prio|priority|class|tier)? ?(\d{1,6})(?: ?[-:(] ?[^\W\d].*)?", re.I)
_NUMBERS = len(_SCALES)
_MOST_SHOWN = 6


def enter_priorities(assembly: Assembly, places: Places, bases: int) -> None:
    """`bases` is how many of the places are likely to be no stops."""
    if not (columns := with_role(places.raw, "priority")):
        return
    with reading(assembly, "priority", columns):
        if "skip_costs" in assembly.arguments:
            raise InputError("the skip costs already say which places may be left out.")
        column = only(columns, "priority")
        texts = column.texts()
        ranks = _ranks(column, texts)
        assembly.arguments["priorities"] = [ranks[text] for text in texts]
        if texts.count("") <= bases:
            ranks.pop("", None)
        assembly.notes.append(_note(ranks))
        names = {rank: text or "blank" for text, rank in reversed(ranks.items()) if rank}
        assembly.priority_names = tuple(names.items())


def _ranks(column: RawColumn, texts: list[str]) -> dict[str, int | None]:
    """Return the class of each text, with None for Must. A blank comes last."""
    found: dict[str, tuple[int, int]] = {}
    musts = {text for text in set(texts) if _plain(text) in _MUST}
    for text in (text for text in dict.fromkeys(texts) if text and text not in musts):
        number = _NUMBERED.fullmatch(text)
        rank = (_NUMBERS, int(number[2])) if number else _RANKS.get(_plain(text))
        if rank is None:
            cause = "is no priority. Write Must, High, Medium and Low, or A, B, C, or 1, 2, 3"
            raise column.fault(texts.index(text), cause)
        if number and not number[1] and not rank[1]:
            cause = "may be the highest priority or none. Number them from 1 for the highest"
            raise column.fault(texts.index(text), cause)
        if found and rank[0] != found[first := next(iter(found))][0]:
            raise column.fault(texts.index(text), f"cannot be ranked beside {shown(first)}")
        found[text] = rank
    order = sorted(set(found.values()))
    is_from_one = all(scale == _NUMBERS and rank for scale, rank in order)
    classes = {own: own[1] if is_from_one else at for at, own in enumerate(order, 1)}
    ranks: dict[str, int | None] = dict.fromkeys(musts)
    ranks |= {text: classes[found[text]] for text in sorted(found, key=found.__getitem__)}
    return ranks | ({"": max(classes.values(), default=0) + 1} if "" in texts else {})


def _plain(text: str) -> str:
    return "".join(word for word in words_of(text.lower()) if word not in ("priority", "class"))


def _note(ranks: dict[str, int | None]) -> str:
    classes: dict[int | None, str] = {}
    for text, rank in ranks.items():
        classes.setdefault(rank, shown(text) if text else "a blank")
    names = list(classes.values())
    names = names if len(names) <= _MOST_SHOWN else [*names[:3], "so on to " + names[-1]]
    return f"from the highest it runs {', '.join(names)}"
