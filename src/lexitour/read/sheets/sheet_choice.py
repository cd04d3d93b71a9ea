"""Chooses which sheets of a workbook hold the places, the costs and the team."""

from dataclasses import replace
from typing import cast

from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning
from lexitour.read.files import naming
from lexitour.read.hints import HOW_TO_LOOK_UP, PLACE_COLUMNS, Hints
from lexitour.read.parts import Depots, Legs, Orders, Part, Places, Roster, has_costs_by_salesman
from lexitour.read.sheets.cost_sheets import layered, take_units_from_names, with_durations
from lexitour.read.sheets.further_sheets import further_part, further_sheets
from lexitour.read.sheets.grid import Grid
from lexitour.read.sheets.joined_sheets import have_same_headings, joined_grid
from lexitour.read.sheets.layouts import Layout, layout_of
from lexitour.read.sheets.one_table import accounted_part, only_part, without_strays
from lexitour.read.sheets.sheet_evidence import KINDS, Sheet, judged, likeliest_places
from lexitour.read.sheets.sheet_names import sheet_options, sheets_called


def parts_in(grids: list[Grid], hints: Hints, wanted: type[Part] | None) -> list[Part]:
    """Read one table, or those sheets of a workbook that hold part of a problem."""
    if grids[0].sheet is None:
        return [only_part(without_strays(grids[0]), hints, wanted)]
    grids = list(map(without_strays, grids))
    offered = sheets_called(hints.sheets, grids) or [
        grid for grid in grids if grid.rows and not grid.is_hidden
    ]
    others = [grid for grid in grids if grid.rows and all(grid is not own for own in offered)]
    passed_over = judged(others, replace(hints, layout=None, found=set()), None)
    if len(offered) > 1:
        sheets = judged(offered, hints, wanted)
        parts, used = _parts_of_sheets(sheets, hints, wanted)
        passed_over[:0] = [sheet for sheet in sheets if sheet not in used]
    elif offered:
        parts, used = [only_part(offered[0], hints, wanted)], [Sheet(offered[0])]
    else:
        raise InputError(f"every sheet is hidden. Name one, as in {sheet_options(others[:1])}.")
    # Other files may replace the team, and the places beside costs.
    lasting = min(parts, key=lambda part: [Legs, Places, Roster, Depots, Orders].index(type(part)))
    lasting.notes += _notes_on(passed_over, wanted)
    if wanted is None:
        lasting.warnings += _warnings_on(passed_over, used, offered if hints.sheets else None)
    return parts


def _parts_of_sheets(
    sheets: list[Sheet], hints: Hints, wanted: type[Part] | None
) -> tuple[list[Part], list[Sheet]]:
    """Return the parts, and the sheets that they came from."""
    further = further_sheets(sheets, hints) if wanted is None else {}
    parts, used = _main_parts([sheet for sheet in sheets if sheet not in further], hints, wanted)
    used += further
    for sheet in list(further) + [own for own in parts if own.kind is Roster and not wanted]:
        rest = [own for own in used if own is not sheet]
        way_round = f"To do without the {sheet.place}, use {_options(rest)}."
        if sheet in further:
            try:
                parts[sheet] = further_part(sheet, further[sheet], hints, way_round)
            except InputError as error:
                raise InputError(f"{error} {way_round}") from None
        parts[sheet].way_round = way_round
    return [parts[sheet] for sheet in sheets if sheet in parts], used


def _main_parts(
    sheets: list[Sheet], hints: Hints, wanted: type[Part] | None
) -> tuple[dict[Sheet, Part], list[Sheet]]:
    for sheet in sheets:
        if sheet.error and hints.layout is None and wanted is None:
            raise _with_way_round(sheet.error, [sheet], sheets, hints)
    parts: dict[Sheet, Part] = {}
    used: list[Sheet] = []
    for kind in (Legs, Places, Roster) if wanted is None else (wanted,):
        own = [sheet for sheet in sheets if sheet.kind is kind]
        legs = next((part for part in parts.values() if isinstance(part, Legs)), None)
        if kind is Places and not hints.sheets:
            own = likeliest_places(own, legs, hints)
        if not own:
            continue
        if kind is Legs and len(own) > 1:
            rivalry = _rivalry(kind, own, _likeliest(sheets, hints, but=own))
            parts[own[0]] = _several_tables(own, hints, rivalry)
            used += own
            continue
        if len(own) > 1 and not (hints.sheets and have_same_headings(own)):
            raise _rivalry(kind, own, _likeliest(sheets, hints, but=own) if not wanted else None)
        own_hints = hints.without_numbers(PLACE_COLUMNS) if kind is Legs else hints
        if has_costs_by_salesman(parts.values()):
            own_hints = own_hints.without_numbers(["salesman"])
        try:
            parts[own[0]] = _part(kind, own, own_hints, legs is not None or wanted is Places)
        except InputError as error:
            raise _with_way_round(error, own, [] if wanted else sheets, hints) from None
        used += own
    if not parts:
        hint = f" {HOW_TO_LOOK_UP}" if wanted is not Roster and hints.geocoder is None else ""
        raise InputError(f"no sheet holds {KINDS.get(wanted or Part, 'places or costs')}.{hint}")
    return parts, used


def _part(kind: type[Part], sheets: list[Sheet], hints: Hints, beside_costs: bool) -> Part:
    if len(sheets) == 1:
        grid, layout = sheets[0].grid, sheets[0].layout or Layout(kind)
        with naming(sheets[0].place):
            part = accounted_part(grid, layout, hints, beside_costs=beside_costs)
        part.notes[0] += f" in {sheets[0].place}"
        return part
    grid = joined_grid(sheets)
    layout = layout_of(grid, hints, Places) or Layout(kind)
    part = accounted_part(grid, layout, hints, beside_costs=beside_costs)
    part.notes[0] += f" in the sheets {_names(sheets)}"
    return part


def _several_tables(sheets: list[Sheet], hints: Hints, rivalry: InputError) -> Legs:
    """They are costs and their durations, or layers. What the other tables hold confirms it."""
    names = [sheet.grid.sheet or "" for sheet in sheets]
    own_hints = replace(hints.without_numbers(PLACE_COLUMNS), by=None)
    try:
        tables = [cast(Legs, _part(Legs, [own], own_hints, beside_costs=False)) for own in sheets]
        take_units_from_names(tables, names)
        if hints.by is None and (both := with_durations(tables, names)):
            both.without_clock = rivalry
            return both
        layers = layered(tables, names, hints.by or "salesman")
    except InputError as error:
        raise (rivalry if hints.by is None else error) from None
    if hints.by is None:
        layers.without_team = InputError(
            f"{rivalry} If each is for one salesman, give a team with those names, or use "
            "--by salesman."
        )
    return layers


def _likeliest(sheets: list[Sheet], hints: Hints, but: list[Sheet]) -> list[Sheet]:
    """Return at most one sheet of each kind that is not that of `but`, to suggest."""
    chosen = []
    for kind in KINDS.keys() - {sheet.kind for sheet in but}:
        own = [sheet for sheet in sheets if sheet.kind is kind]
        if kind is Places:
            own = [sheet for sheet in likeliest_places(own, None, hints) if sheet.seeming_content]
        chosen += own if have_same_headings(own) else own[:1]
    return [sheet for sheet in sheets if sheet in chosen]


def _with_way_round(
    error: InputError, faulty: list[Sheet], sheets: list[Sheet], hints: Hints
) -> InputError:
    rest = _likeliest(sheets, hints, but=faulty)
    if len(faulty) > 1 or all(sheet.kind is Roster for sheet in rest):
        return error
    return InputError(f"{error} To do without this sheet, use {_options(rest)}.")


def _rivalry(kind: type[Part], rivals: list[Sheet], rest: list[Sheet] | None) -> InputError:
    """`rest` is None in a further file, to which --sheet does not apply."""
    cause = f"the sheets {_names(rivals)} each hold {KINDS[kind]}"
    if rest is None:
        return InputError(f"{cause}. Save the one to read as a file of its own.")
    one = f"Choose one, as in {_options([rivals[0], *rest])}"
    if have_same_headings(rivals):
        return InputError(f"{cause}. {one}, or join them: {_options([*rivals, *rest])}.")
    joining = " Lists with the same headings can be joined." if kind is Places else ""
    return InputError(f"{cause}, and only one can be read. {one}.{joining}")


def _notes_on(unread: list[Sheet], wanted: type[Part] | None) -> list[str]:
    whose = f" of the file with {KINDS[wanted]}" if wanted else ""
    groups = {
        "sheet": [sheet for sheet in unread if not sheet.grid.is_hidden],
        "hidden sheet": [sheet for sheet in unread if sheet.grid.is_hidden],
    }
    return [
        f"nothing is read from the {noun}{'s' * (len(own) > 1)} {_names(own)}{whose}"
        for noun, own in groups.items()
        if own
    ]


def _warnings_on(
    unread: list[Sheet], used: list[Sheet], named: list[Grid] | None
) -> list[InputWarning]:
    """Once the user has named the sheets, only one that is named and not read is a doubt."""
    remedy = f"If it is not needed, name the sheets that are: {_options(used)}."
    messages = []
    for sheet in unread:
        name = shown(sheet.grid.sheet)
        if named is None and (content := sheet.seeming_content):
            messages.append(
                f"The {'hidden ' * sheet.grid.is_hidden}sheet {name} is not read, though it looks "
                f"like {content}. To read it, name it with --sheet beside the others. {remedy}"
            )
        elif any(sheet.grid is grid for grid in named or ()):
            messages.append(
                f"The sheet {name} is not read, as it has no places, costs or team that can be "
                f"made out. {remedy}"
            )
    return [InputWarning("unread_sheet", message) for message in messages]


def _names(sheets: list[Sheet]) -> str:
    return joined([shown(sheet.grid.sheet) for sheet in sheets], most=None)


def _options(sheets: list[Sheet]) -> str:
    return sheet_options(sheet.grid for sheet in sheets)
