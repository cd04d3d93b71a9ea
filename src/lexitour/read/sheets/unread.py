"""Names the columns that are not read, and warns of those that look like a rule."""

import re
from collections.abc import Sequence

from lexitour.model.warning import InputWarning
from lexitour.read.bases import says_depot
from lexitour.read.hints import CLOCK_ROLES
from lexitour.read.names import listed
from lexitour.read.notation import NO, YES
from lexitour.read.raw_columns import Unread
from lexitour.read.sheets.frame import is_null
from lexitour.read.sheets.grid import Cell, is_blank, is_cost, is_moment, is_number, text_in
from lexitour.read.sheets.headings import fits, words_of
from lexitour.read.sheets.late_columns import may_count_types
from lexitour.read.sheets.listing import Listing
from lexitour.read.sheets.time_columns import is_of_breaks

_FEWEST_IN_A_TABLE = 4
_CLOCK = r"\d\d?(?:[:h]\d\d){1,2}(?: ?[ap]m)?|\d\d?(?:\.\d\d)? ?[ap]m"
_HOURS = re.compile(
    rf"(?:{_CLOCK})|(?:{_CLOCK}|\d\d?) ?(?:-|\u2013|to) ?(?:{_CLOCK}).{{0,40}}", re.IGNORECASE
)
_HOUR = r"(?:[01]?\d|2[0-4])(?:\.?[0-5]\d)?"
_BARE_HOURS = re.compile(rf"{_HOUR} ?(?:-|\u2013|to) ?{_HOUR}(?:$|[;,])")
_PARTS_OF_THE_DAY = ("am", "pm", "morning", "afternoon", "evening")
# Each of these matches the words of a heading.
_WINDOW = re.compile(
    r"\b(?:(?:time ?|delivery )windows?|window|tw\d?|time ?slot|zeitfenster|creneau|ventana"
    r"|(?:opening|business) (?:hours|times?)|offnungszeiten|horaires?|horario|shift)\b"
)
_LIMIT_IN_TIME = re.compile(
    r"\b(?:earliest|latest|early|late|(?:ready|due|open|close|start|end) ?time|due ?date|deadline"
    r"|appointment|not (?:before|after)|opens|closes)\b|^(?:ready|due)$"
)
_LIMIT_IN_FIGURES = re.compile(
    r"^(?:(?:time|visit|delivery|available|service) )?(?:open|opening|close|closing|from|to|until"
    r"|start|end|begin|arrive|arrival|von|bis)(?: (?:at|by|from|until|to|min|h|s|hour|hours))?$"
)
_STAY = re.compile(r"\b(?:duration|dwell|service|stay|minutes|mins?|dauer|duree|time(?! zone))\b")
_OTHER_RULE = re.compile(
    r"\b(?:skills?|qualifications?|priority|pick ?up|precedence|allowed|mandatory|optional)\b"
)
_TEAM_RULE = re.compile(
    r"\b(?:max\w*|min|minimum|limit|hours|minutes|range|speed|breaks?|payload|load|capa\w*|cap"
    r"|weight|volume|cost|start\w*|end|depot|base|stops|lat|latitude)\b"
)
_OF_TIMES = re.compile(r"\b(?:slots?|(?<!lead )times?|when|appointment|availability)(?:\b|\d)")
_OF_DEPOTS = re.compile(r"\b(?:(?:is)?(?:depot|warehouse|hub|base)|start|origin|lager)\b")


def note_on_unread(listing: Listing, columns: Sequence[int]) -> list[str]:
    return Unread(tuple(map(listing.name_of, columns))).notes


def doubts_about_places(
    listing: Listing, has_service: bool, may_be_times: bool
) -> list[InputWarning]:
    columns = _filled_columns(listing)
    windows = [at for at in columns if _is_window(listing, at)]
    others = [
        at for at in sorted(set(columns) - set(windows)) if _OTHER_RULE.search(_words(listing, at))
    ]
    stays = [
        at
        for at in sorted(set(columns) - {*windows, *others})
        if not has_service and _STAY.search(_words(listing, at)) and listing.is_numeric(at)
    ]
    use = "".join(
        f"If it is that, use --columns service_time={listing.typed_name_of(at)}."
        + may_be_times
        * f" To add it to costs that are times, use service={listing.typed_name_of(at)}."
        for at in stays[:1]
    )
    return [
        *_warning(listing, windows, "time windows", _way_to_read(listing, windows, "windows")),
        *_warning(listing, stays, "the time spent at a stop", use),
        *_warning(listing, others, "a rule", ""),
    ]


def doubts_about_a_table(listing: Listing) -> list[InputWarning]:
    """A table of costs has a column for each place, and in each row a 0 or blank for its own."""
    size, columns = len(listing.rows), listing.open_columns
    if listing.hints.layout == "places" or not _FEWEST_IN_A_TABLE <= size <= len(columns):
        return []
    columns = [at for at in columns if listing.holds(at, is_cost)]
    rows = (listing.grid.rows[row] for row in listing.rows)
    if len(columns) < size or not all(any(is_null(row[at]) for at in columns) for row in rows):
        return []
    message = (
        f"{listing.name_of(columns[0])} to {listing.name_of(columns[-1])} look like a table of "
        "costs, but are not read. Save the table by itself, with the places' names on both edges, "
        "and give this list with --places. If they are no costs, use --layout places."
    )
    return [InputWarning("unread_table", message)]


def doubts_about_team(listing: Listing) -> list[InputWarning]:
    def is_rule(at: int) -> bool:
        words = _words(listing, at)
        return bool(_TEAM_RULE.search(words) or _OTHER_RULE.search(words)) or _is_window(
            listing, at
        )

    advice = "If it is one that Lexitour knows, such as start or max_cost, head it with that word."
    columns = list(filter(is_rule, _filled_columns(listing)))
    breaks = [at for at in columns if is_of_breaks(listing.headings[at])]
    if hours := [at for at in columns if at not in breaks and listing.holds(at, _is_hours)]:
        advice = _way_to_read(listing, hours, "shift")
    elif breaks:
        advice = "Write each break in one cell below Break, as in '30 min at 12:00-13:30'."
    counts = [at for at in listing.open_columns if may_count_types(listing, at)]
    return [
        *_warning(listing, columns, "a rule", advice),
        *_warning(listing, counts, "how many there are of each", "If it is, head it Count."),
    ]


def _way_to_read(listing: Listing, columns: list[int], key: str) -> str:
    if any(listing.holds(at, _is_part_of_the_day) for at in columns):
        return "To plan by times of day, write hours such as 08:00-12:00 below the heading Slot."
    whole, first, last = CLOCK_ROLES[key]
    roles = (first, last) if columns[1:] else (whole,)
    told = ",".join(
        f"{role}={listing.typed_name_of(at)}" for role, at in zip(roles, columns, strict=False)
    )
    return f"To plan by times of day, name their columns, as in --columns {told}."


def depot_marks(listing: Listing) -> dict[int, str]:
    """Return the places that a column seems to mark as a depot, each with the reason."""
    for column in _filled_columns(listing):
        texts = listing.texts(column)
        spellings = set(texts)
        if _OF_DEPOTS.search(_words(listing, column)) and all(
            text.lower() in YES + NO for text in spellings
        ):
            marks = {text for text in spellings if text.lower() in YES}
        else:
            marks = set(filter(says_depot, spellings))
        marked = [at for at, text in enumerate(texts) if text in marks]
        if 0 < 2 * len(marked) <= len(texts):
            return dict.fromkeys(marked, f"is marked as a depot in {listing.name_of(column)}")
    return {}


def _filled_columns(listing: Listing) -> list[int]:
    rows = listing.grid.rows
    return [
        at
        for at in listing.open_columns
        if not all(is_blank(rows[row][at]) for row in listing.rows)
    ]


def _words(listing: Listing, column: int) -> str:
    return " ".join(words_of(listing.headings[column]))


def _is_hours(cell: Cell) -> bool:
    return _HOURS.fullmatch(text_in(cell)) is not None


def _is_part_of_the_day(cell: Cell) -> bool:
    return text_in(cell).lower().replace(".", "") in _PARTS_OF_THE_DAY


def _may_be_a_slot(cell: Cell) -> bool:
    """Only a heading tells 9-12 from a range of house numbers, and PM from initials."""
    return _is_part_of_the_day(cell) or _BARE_HOURS.match(text_in(cell)) is not None


def _is_window(listing: Listing, column: int) -> bool:
    words = _words(listing, column)
    if _WINDOW.search(words):
        return True
    if _OF_TIMES.search(words) and listing.holds(column, _may_be_a_slot):
        return True
    if _LIMIT_IN_TIME.search(words):
        return listing.holds(column, lambda cell: is_number(cell) or is_moment(cell))
    if _LIMIT_IN_FIGURES.search(words) and listing.is_numeric(column):
        return not {text.lower() for text in listing.texts(column)} <= {*YES, *NO}
    is_other = fits(listing.headings[column], "remark") or re.search("duration|dwell", words)
    return not is_other and listing.holds(column, _is_hours)


def _warning(listing: Listing, columns: list[int], guise: str, advice: str) -> list[InputWarning]:
    if not columns:
        return []
    names = listed([listing.name_of(at) for at in columns])
    ignore = ",".join(f"ignore={listing.typed_name_of(at)}" for at in columns)
    doubt = (
        f"{names} look like {guise}, but are not read, so the plan does not heed them."
        if columns[1:]
        else f"{names} looks like {guise}, but is not read, so the plan does not heed it."
    )
    sentences = [doubt, advice, f"To accept that, use --columns {ignore}."]
    return [InputWarning("unread_rule", " ".join(filter(None, sentences)))]
