"""The table of a batch or a sweep, and its verdict in plain words."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lexitour.model.costs import Cost
from lexitour.model.errors import counted
from lexitour.model.figures import added
from lexitour.model.result import origin_of
from lexitour.model.summary import EntryData, SummaryData, remarks_of
from lexitour.report.cheapest_team import cheapest_team, left_out_by_class
from lexitour.report.text import (
    aligned,
    brief,
    duration,
    note_on_long_names,
    paragraphs,
    percent,
    plain,
    short_name,
)
from lexitour.report.wording import headed, unit_of_routes

_CHARGE_HEADINGS = {"skipped": "skip_charges", "fixed": "fixed_charges", "moved": "move_charges"}


class Row(NamedTuple):
    name: str
    status: str
    cost: Cost | None = None
    bound: Cost | None = None
    gap: float | None = None
    total: Cost | None = None
    longest_route: Cost | None = None
    seconds: float | None = None
    note: str | None = None


def further_columns(summary: SummaryData) -> dict[str, list[Cost | None]]:
    """Return each kind of charge that any plan pays, and the stops that priorities leave out."""
    results = [own.result if own.result and own.result.routes else None for own in summary.entries]
    columns: dict[str, list[Cost | None]] = {
        heading: [None if own is None else getattr(own.charges, kind) for own in results]
        for kind, heading in _CHARGE_HEADINGS.items()
    }
    columns["skipped"] = [None if own is None else sum(left_out_by_class(own)) for own in results]
    return {heading: cells for heading, cells in columns.items() if any(cells)}


def row_of(entry: EntryData) -> Row:
    if (result := entry.result) is None:
        return Row(entry.name, "error" if entry.error else "not run", note=entry.error)
    costs = [route.cost for route in result.routes]
    total = added(costs, isinstance(result.cost, int)) if costs else None
    figures = (result.cost, result.bound, result.gap, total, max(costs, default=None))
    is_cut_short = result.interrupted and result.status in ("feasible", "unknown")
    note = entry.error or ("Stopped early." if is_cut_short else result.reason)
    return Row(entry.name, result.status, *figures, result.seconds, note)


def is_sweep(summary: SummaryData) -> bool:
    return all(entry.salesmen is not None for entry in summary.entries)


def summary_report(summary: SummaryData) -> str:
    rows = list(map(row_of, summary.entries))
    further = further_columns(summary)
    is_charged = bool(further.keys() - {"skipped"})
    unit = _unit_of_routes(summary)
    columns = [
        ["Team" if is_sweep(summary) else "Problem", *(short_name(row.name) for row in rows)],
        ["Status", *(row.status for row in rows)],
        _figures("Cost", (row.cost for row in rows)),
        ["Gap", *map(_gap, rows)],
        _figures(headed("Routes" if is_charged else "Total", unit), (row.total for row in rows)),
        _figures("Longest" if further else "Longest route", (row.longest_route for row in rows)),
        *(
            _figures(name.replace("_charges", " costs").capitalize(), own)
            for name, own in further.items()
        ),
        ["Time", *("" if row.seconds is None else duration(row.seconds) for row in rows)],
    ]
    shown = [own for own in columns if any(own[1:]) or not further]
    table = "\n".join(aligned(list(zip(*shown, strict=True)), flush_left=[0, 1]))
    notes = [f"{plain(row.name)}: {plain(_note_without_path(row))}" for row in rows if row.note]
    notes += map(plain, remarks_of(summary))
    notes += filter(None, [note_on_long_names(row.name for row in rows)])
    verdict = _smallest_team(rows) if is_sweep(summary) else _counts(summary, rows)
    if is_sweep(summary) and (cheapest := cheapest_team(summary)):
        verdict += f"\n{cheapest}"
    ending = " Interrupted." if summary.interrupted else ""
    reading = "\n".join(map(plain, reading_notes(summary)))
    return paragraphs(table, "\n".join(notes), reading, verdict + ending)


def reading_notes(summary: SummaryData) -> list[str]:
    """Say how each file was understood, and give each warning once."""
    results = [(entry.name, entry.result) for entry in summary.entries if entry.result]
    if is_sweep(summary):
        warnings = dict.fromkeys(own for _, result in results for own in result.warnings)
        return [f"Warning: {warning.message}" for warning in warnings]
    understood = [
        f"{name}: read {origin.problem.source.understood}."
        for name, result in results
        if (origin := origin_of(result)) and origin.problem.source.understood
    ]
    return understood + [
        f"Warning for {name}: {warning.message}"
        for name, result in results
        for warning in result.warnings
    ]


def _note_without_path(row: Row) -> str:
    """A reader's message starts with the file's path."""
    return (row.note or "").split(f"{row.name}: ", 1)[-1]


def _figures(heading: str, figures: Iterable[Cost | None]) -> list[str]:
    return [heading, *("" if own is None else brief(own) for own in figures)]


def _gap(row: Row) -> str:
    return "" if row.gap is None or row.status == "optimal" else percent(row.gap)


def _unit_of_routes(summary: SummaryData) -> str | None:
    origins = (origin_of(entry.result) for entry in summary.entries if entry.result)
    units = {unit_of_routes(origin.problem) for origin in origins if origin}
    return units.pop() if len(units) == 1 else None


def _counts(summary: SummaryData, rows: Sequence[Row]) -> str:
    counts = Counter(row.status for row in rows)
    parts = [
        counted(count, status) if status == "error" else f"{count} {status}"
        for status, count in counts.most_common()
    ]
    reused = sum(entry.reused for entry in summary.entries)
    earlier = f" Skipped as done before: {reused}." if reused else ""
    return f"{counted(len(rows), 'problem')}: {', '.join(parts)}.{earlier}"


def _smallest_team(rows: Sequence[Row]) -> str:
    first = next((at for at, row in enumerate(rows) if row.cost is not None), None)
    if first is None:
        return "None of these teams has a plan." if _all_infeasible(rows) else "No plan was found."
    verdict = f"The smallest of these teams with a plan has {rows[first].name}."
    if first == 0:
        return verdict
    if _all_infeasible(rows[:first]):
        return f"{verdict} The smaller ones are proved too small."
    return f"{verdict} A smaller one may have a plan that was not found."


def _all_infeasible(rows: Sequence[Row]) -> bool:
    return all(row.status == "infeasible" for row in rows)
