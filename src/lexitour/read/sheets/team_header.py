"""Where a team's table begins. Its rows may have no figure at all to mark them as data."""

from lexitour.model.team import stops_in
from lexitour.read.hints import TEAM_COLUMNS, TEAM_RULES
from lexitour.read.sheets.extent import roles_in, start_of
from lexitour.read.sheets.grid import SAMPLED_ROWS, Cell, Grid, is_number, is_word, text_in
from lexitour.read.sheets.headings import fits, fits_whole, words_of

TEAM_HEADER_ROLES = (*TEAM_RULES, "salesman", "name")

_TEAM_WORDS = {
    *("team", "salesmen", "salespeople", "drivers", "vehicles", "fleet", "vans", "employees"),
    *("staff", "reps", "crew", "fahrer", "equipe"),
}
_HEADING_ROLES = (*TEAM_HEADER_ROLES, "id", "contact", "shift", "shift_start", "shift_end")
_LONGEST_NAME = 4  # words


def speaks_of_a_team(text: str) -> bool:
    return not _TEAM_WORDS.isdisjoint(words_of(text))


def is_just_a_team(text: str) -> bool:
    """Sales team is, but Team North may head that team's places."""
    return speaks_of_a_team(text) and set(words_of(text)) <= {*_TEAM_WORDS, "our", "the", "sales"}


def is_count(cell: Cell) -> bool:
    return is_number(cell) or stops_in(text_in(cell)) is not None


def start_of_team(grid: Grid) -> tuple[int | None, int]:
    """Return the header, if there is one, and the first salesman's row."""
    header, first = start_of(grid, TEAM_HEADER_ROLES)
    if header is not None and roles_in(grid, header, TEAM_COLUMNS) and grid.filled(header) > 1:
        return header, first
    if grid.has_header:
        return 0, 1
    top = range(min(len(grid.rows) - 1, SAMPLED_ROWS))
    first = next((row for row in top if not _is_title(grid, row)), len(top))
    return (first, first + 1) if _is_header(grid, first) else (None, first)


def _is_title(grid: Grid, row: int) -> bool:
    """A lone cell may as well be a salesman whose figures are blank."""
    if grid.filled(row) > 1:
        return False
    text, following = grid.first_text(row), row + 1
    if _is_header(grid, following) and (grid.filled(following) > 1 or not _is_header(grid, row)):
        return True
    if _is_header(grid, row) and grid.filled(following) == 1:
        return False
    gaps = [
        grid.row_numbers[at + 1] - grid.row_numbers[at] for at in range(len(grid.rows))[row:-1][:2]
    ]
    return (
        (speaks_of_a_team(text) and not speaks_of_a_team(grid.first_text(following)))
        or (len(gaps) == 2 and gaps[0] > gaps[1])
        or text.endswith(":")
        or text.startswith("#")
        or len(text.split()) > _LONGEST_NAME
    )


def _is_header(grid: Grid, row: int) -> bool:
    cells = grid.rows[row][grid.has_row_ids :]
    if any(map(is_count, cells)):
        return False
    below = range(row + 1, min(len(grid.rows), row + SAMPLED_ROWS))
    for at, cell in enumerate(cells, grid.has_row_ids):
        if not is_word(cell):
            continue
        text, others = text_in(cell), [own for own in grid.column(at, below) if own != ""]
        if others and all(map(is_count, others)):
            return True
        if fits(text, "vehicle_kind"):
            # Van heads Van 1 and Van 2, but is one of Van, Bike and Car.
            if others and all(text_in(own).lower().startswith(text.lower()) for own in others):
                return True
        elif _is_heading(text):
            return True
    return False


def _is_heading(text: str) -> bool:
    """Max is a first name, and Depot a base."""
    if text.lower() in ("max", "min", "depot", "home", "base") or "@" in text:
        return False
    return fits(text, "own_name") or any(fits_whole(text, role) for role in _HEADING_ROLES)
