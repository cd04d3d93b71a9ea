"""Pairs the places' columns of weight, volume and the like with the team's limits on them."""

from collections.abc import Collection
from dataclasses import dataclass

from lexitour.model.costs import Cost
from lexitour.model.errors import InputError
from lexitour.model.names import joined
from lexitour.read.hints import LOAD, LOAD_LIMIT, RULE_KEYS
from lexitour.read.parts import Assembly, Places, Roster
from lexitour.read.raw_columns import RawColumn, left_unread, reading, with_role
from lexitour.read.sheets.load_headings import MASS, VOLUME, kind_of_limit, kind_of_load
from lexitour.read.units import converted

_TOLD_KINDS = {"weight": MASS, "max_weight": MASS, "volume": VOLUME, "max_volume": VOLUME}
_MOSTS = (LOAD_LIMIT, "max_weight", "max_volume", "max_load")
_LEASTS = ("min_load",)


@dataclass
class _Load:
    column: RawColumn
    most: RawColumn | None = None
    least: RawColumn | None = None

    @property
    def columns(self) -> list[RawColumn]:
        return [own for own in (self.column, self.most, self.least) if own]


def enter_loads(
    assembly: Assembly, places: Places | None, roster: Roster | None, overridden: Collection[str]
) -> None:
    """A demand and a capacity are in the arguments already. They are the first kind of load."""
    raw = places.raw if places else []
    limits = with_role(roster.raw if roster else (), *_MOSTS, *_LEASTS)
    loads = [_Load(column) for column in with_role(raw, LOAD)[:1]]
    loads += [_Load(column) for column in with_role(raw, "weight", "volume")]
    spare = [column for column in raw if column.is_spare and _kind(column) is not None]
    if RULE_KEYS[LOAD] in assembly.arguments and not with_role(raw, LOAD):
        loads, spare = [], []
    unpaired = _pair(limits, loads, spare)
    if LOAD_LIMIT in overridden and not loads and (sole := _sole_measure(spare)):
        loads.append(_Load(sole))
    for limit in unpaired:
        if loads or limit.role != LOAD_LIMIT:
            _leave_unpaired(assembly, limit, spare)
    loads.sort(
        key=lambda own: (own.column.role != LOAD, not _has_capacity(own), raw.index(own.column))
    )
    if [own.role for load in loads for own in load.columns] in ([], [LOAD], [LOAD, LOAD_LIMIT]):
        assembly.load_names += [load.column.heading for load in loads]
        return
    members = roster.members if roster else []
    if not (read := list(filter(None, (_read(assembly, load, len(members)) for load in loads)))):
        return
    demands, mosts, leasts = zip(*read, strict=True)
    assembly.arguments[RULE_KEYS[LOAD]] = list(map(_entry, zip(*demands, strict=True)))
    for key, kinds in ((LOAD_LIMIT, mosts), ("min_load", leasts)):
        for member, own in zip(members, zip(*kinds, strict=True), strict=True):
            member.pop(key, None)
            # An option replaces the first of a salesman's limits, so the list has to be there.
            if any(limit is not None for limit in own) or (own[1:] and key in overridden):
                member[key] = list(own) if own[1:] else own[0]
    if roster is not None:
        roster.columns.pop(LOAD_LIMIT, None)


def _read(assembly: Assembly, load: _Load, team_size: int) -> list[list[Cost | None]] | None:
    """Return the demands, the mosts and the leasts."""
    late = [own for own in load.columns if own.role != LOAD] or load.columns
    with reading(assembly, None, late, is_needed=_has_capacity(load)):
        figures = [load.column.amounts().values]
        figures += [
            _limits(assembly, own, load.column) if own else [None] * team_size
            for own in (load.most, load.least)
        ]
        assembly.load_names.append(load.column.heading)
        assembly.notes += [_note(load), *load.column.notes_on_sums]
        return figures
    is_demand = load.column.role == LOAD and load.columns[1:]
    return _read(assembly, _Load(load.column), team_size) if is_demand else None


def _entry(figures: tuple[Cost | None, ...]) -> object:
    return [figure or 0 for figure in figures] if figures[1:] else figures[0]


def _has_capacity(load: _Load) -> bool:
    return load.most is not None and load.most.role == LOAD_LIMIT


def _kind(column: RawColumn) -> str | None:
    """Return what a column measures. That is "" for a plain demand or capacity."""
    if column.role in _TOLD_KINDS and (column.is_told or column.role.startswith("max")):
        return _TOLD_KINDS[column.role]
    if column.role in (*_MOSTS, *_LEASTS):
        kind = kind_of_limit(column.heading)
    else:
        kind = kind_of_load(column.heading)
    return kind or "" if column.role else kind


def _pair(limits: list[RawColumn], loads: list[_Load], spare: list[RawColumn]) -> list[RawColumn]:
    """Give each limit to its load, which may be a new one, and return the limits that have none."""

    def give(limit: RawColumn, columns: list[RawColumn]) -> bool:
        if len(columns) != 1:
            return False
        load = next((own for own in loads if own.column is columns[0]), None)
        if load is None:
            loads.append(load := _Load(columns[0]))
        key = "least" if limit.role in _LEASTS else "most"
        if getattr(load, key) is not None:
            return False
        setattr(load, key, limit)
        return True

    def by_kind(limit: RawColumn) -> list[RawColumn]:
        known = [own.column for own in loads]
        demand = with_role(known, LOAD) if limit.role == LOAD_LIMIT else []
        if demand and not (_kind(limit) and _kind(demand[0])):
            return demand
        alike = [own for own in known if _kind(own) == _kind(limit)]
        return alike or [own for own in spare if _kind(own) == _kind(limit)] or demand

    def by_elimination(limit: RawColumn) -> list[RawColumn]:
        is_least = limit.role in _LEASTS
        vacant = [own.column for own in loads if not (own.least if is_least else own.most)]
        if _kind(limit):
            return [own for own in vacant if not _kind(own)]
        others = [own for own in spare if all(own is not load.column for load in loads)]
        return vacant or ([sole] if not is_least and (sole := _sole_measure(others)) else [])

    limits = sorted(limits, key=lambda own: (own.role != LOAD_LIMIT, own.role in _LEASTS))
    rest = [limit for limit in limits if not give(limit, by_kind(limit))]
    mosts = [limit for limit in rest if limit.role not in _LEASTS]
    return [
        limit
        for limit in rest
        if (mosts[1:] and limit in mosts)
        or _is_bare(limit)
        or not give(limit, by_elimination(limit))
    ]


def _sole_measure(spare: list[RawColumn]) -> RawColumn | None:
    measures = [column for column in spare if _kind(column) in (MASS, VOLUME)]
    return measures[0] if len(measures) == 1 else None


def _is_bare(limit: RawColumn) -> bool:
    """In a team's table, Pallets is a limit only if the places have pallets."""
    return limit.role == "max_load" and kind_of_load(limit.heading) is not None


def _leave_unpaired(assembly: Assembly, limit: RawColumn, spare: list[RawColumn]) -> None:
    if _is_bare(limit) and _kind(limit) not in (MASS, VOLUME):
        return
    role = {MASS: "weight", VOLUME: "volume"}.get(_kind(limit) or "", LOAD)
    alike = [own for own in spare if _kind(own) == _kind(limit)]
    cause = "no column of the places is known to hold what it limits"
    if alike[1:]:
        cause = f"{joined([own.name for own in alike])} could each be what it limits"
    cause += f". Name one, as in --columns {role}={alike[0].typed_name if alike else 'HEADING'}."
    if limit.is_told or limit.role == LOAD_LIMIT:
        raise InputError(f"{limit.place}: {limit.name}: {cause}")
    assembly.warnings.append(left_unread([limit], cause))


def _limits(assembly: Assembly, limit: RawColumn, load: RawColumn) -> list[Cost | None]:
    """Return the limits in the unit of the load."""
    values, unit = limit.amounts() if limit.role in _LEASTS else limit.figures()
    target = load.figures().unit
    if unit is None or target is None or unit == target:
        return values
    if unit.quantity != target.quantity or not unit.size or not target.size:
        raise InputError(
            f"{limit.name} is in {unit.name}, but the places' {load.name} is in {target.name}. "
            "Give both in one unit."
        )
    if unit.size != target.size:
        assembly.notes.append(f"{limit.name} is converted from {unit.name} to {target.name}")
    return converted(values, unit.size / target.size)


def _note(load: _Load) -> str:
    limits = [
        f"at {word} {own.name}" for word, own in (("least", load.least), ("most", load.most)) if own
    ]
    return f"{load.column.name} is a load, also copied" + "".join(f", {own}" for own in limits)
