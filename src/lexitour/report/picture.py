"""The routes on Matplotlib axes, and as PNG and SVG."""

import io
import math
import textwrap
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError, counted
from lexitour.model.quiet import ignoring_warnings
from lexitour.model.result import ResultData
from lexitour.report.handout import PARTIAL_MARK, Handout
from lexitour.report.marks import INVALID_MARK
from lexitour.report.positions import LAID_OUT, Positions, positions_of
from lexitour.report.streets import CREDIT, streets_along
from lexitour.report.styles import COLOURS
from lexitour.report.text import percent, rounded, shortened
from lexitour.report.verdicts import leaves_out_classes
from lexitour.report.wording import capitalised

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NAMED_CITIES = 150
_MOST_IN_LEGEND = 28
_LONGEST_LABEL = 40
_CAPTION_WIDTH = 75
_NAME_SIZE = 8
_INK = "#222222"
_FALLBACK_FONTS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "Yu Gothic", "Malgun Gothic"),
    *("PingFang SC", "Hiragino Sans", "Arial Unicode MS", "WenQuanYi Micro Hei"),
)


def check_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InputError(
            "pictures need Matplotlib, which the extra 'plot' brings: pip install matplotlib"
        )


def axes_or_new(axes: "Axes | None", size: tuple[float, float]) -> "Axes":
    check_matplotlib()
    if axes is not None:
        return axes
    from matplotlib import pyplot

    return pyplot.figure(figsize=size, layout="constrained").add_subplot()


def plot(result: ResultData, axes: "Axes | None") -> "Axes":
    handout = Handout(result)
    axes = axes_or_new(axes, (9, 7))
    _draw(axes, handout, positions_of(handout.problem))
    return axes


def picture(handout: Handout, kind: str) -> bytes:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    positions, file = positions_of(handout.problem), io.BytesIO()
    across, up = np.ptp(positions.points, axis=0)
    shape = up * _aspect(positions) / across if across else 1
    figure = Figure(figsize=(10, 1.2 + 7.5 * min(1.2, max(0.4, shape))), layout="constrained")
    settings: Any = {"svg.fonttype": "none", "agg.path.chunksize": 10_000, "text.usetex": False}
    # A letter that no font has is drawn as a box. The lock also guards Matplotlib's settings.
    with ignoring_warnings("Glyph|Matplotlib currently does not support"), rc_context(settings):
        _draw(figure.add_subplot(), handout, positions)
        figure.savefig(file, format=kind, dpi=160, facecolor="white")
    return file.getvalue()


def _draw(axes: "Axes", handout: Handout, positions: Positions) -> None:
    points, font = positions.points, _font()
    thickness = min(2.0, max(0.4, 25 / math.sqrt(len(points))))
    dot = 2.6 * thickness if len(points) <= 3000 else 0
    streets = streets_along(handout.problem, [own.path for own in handout.itineraries], points)
    lines = []
    for salesman, itinerary in enumerate(handout.itineraries):
        colour, dashes = itinerary.style
        legs = streets.legs[salesman] if streets else []
        line = (np.concatenate(legs) if legs else points[itinerary.path]).T
        # Dots go on the cities alone, and not on each bend.
        cities = [0, *(np.cumsum(list(map(len, legs))) - 1).tolist()] if legs else None
        pattern = (0, dashes) if dashes else "-"
        lines += axes.plot(
            *line,
            color=colour,
            lw=thickness,
            ls=pattern,
            marker="o",
            ms=dot,
            mew=0,
            markevery=cities,
        )
        if len(points) <= _MOST_NAMED_CITIES and itinerary.visits[1:]:
            start, end = _middle_stretch(legs[0]) if legs else line.T[:2]
            _draw_direction(axes, start, end, colour)
    unvisited = [own.city for own in handout.unvisited] if lines else list(range(len(points)))
    axes.plot(*points[unvisited].T, "o", ms=max(dot, 2), mfc="white", mec="#777777")
    axes.plot(*points[list(handout.problem.bases)].T, "s", ms=9, mfc="white", mec=_INK, mew=2)
    _frame(axes, positions)
    notes = [handout.problem.source.credit]
    if streets is not None:
        notes.append(f"{streets.note} {CREDIT}" if streets.straight else CREDIT)
    if note := "\n".join(filter(None, notes)):
        axes.text(
            0.99,
            0.01,
            note,
            transform=axes.transAxes,
            ha="right",
            va="bottom",
            fontsize=8,
            color="#555555",
        )
    axes.set_title(_caption(handout), loc="left", fontsize=12, **font)
    _draw_legend(axes, handout, lines, font)
    if len(points) <= _MOST_NAMED_CITIES:
        _draw_names(axes, handout, positions, font)


def _draw_legend(axes: "Axes", handout: Handout, lines: list[Any], font: dict[str, Any]) -> None:
    """It has each route. If each person has a colour, it has their totals and the days' dashes."""
    from matplotlib.lines import Line2D

    entries = [
        (lines[own.salesman], own.title, handout.workload(own) + _mark(handout, own.salesman))
        for own in handout.in_order
    ]
    dashes = {(own.day_name or "", own.style.dashes): None for own in handout.in_order}
    is_by_day = len(handout.people) <= len(COLOURS) and len(dashes) == len(handout.day_names)
    if handout.is_by_person and is_by_day:
        entries = [
            (Line2D([], [], color=own.itineraries[0].style.colour), own.name, handout.workload(own))
            for own in handout.people
        ]
        entries += (
            (Line2D([], [], color="#777777", ls=(0, pattern) if pattern else "-"), day, "")
            for day, pattern in dashes
        )
    if not 0 < len(entries) <= _MOST_IN_LEGEND:
        return
    handles = [handle for handle, _, _ in entries]
    legend = axes.legend(
        handles, ["route"] * len(entries), loc="upper left", bbox_to_anchor=(1, 1), frameon=False
    )
    between = "\n" if 2 * len(entries) <= _MOST_IN_LEGEND else ": "
    for text, (_, name, workload) in zip(legend.get_texts(), entries, strict=True):
        parts = shortened(name, _LONGEST_LABEL), shortened(workload, 2 * _LONGEST_LABEL)
        text.set(text=between.join(filter(None, parts)), fontsize=9, **font)


def _font() -> dict[str, Any]:
    """Users' text is never read as mathematics."""
    from matplotlib.font_manager import fontManager

    installed = {font.name for font in fontManager.ttflist}
    families = ["sans-serif", *(name for name in _FALLBACK_FONTS if name in installed)]
    return {"parse_math": False, "usetex": False, "family": families}


def _mark(handout: Handout, salesman: int) -> str:
    return ", changed" if handout.changes and handout.changes.of_route(salesman) else ""


def _caption(handout: Handout) -> str:
    result = handout.result
    if handout.partial_note:
        missing = counted(len(handout.left_out), "city", "cities")
        return f"{PARTIAL_MARK.capitalize()}: {missing} left out"
    if handout.totals is None:
        return "No plan exists" if result.status == "infeasible" else "No plan was found"
    # A caption has no room to say for which plans the bound of priorities holds.
    gap = None if leaves_out_classes(result) else result.gap
    proof = "not proved best" if gap is None else f"gap {percent(gap)}"
    proof = INVALID_MARK if handout.violations else proof
    proof = "proved best" if result.status == "optimal" else proof
    totals = handout.totals
    caption = f"{totals.cost.name} {totals.cost.text(rounded)}, {proof}"
    parts = [f"{part.name} {part.text(rounded)}" for part in totals.parts]
    parts += (
        f"{len(cities)} of priority {shortened(priority, _LONGEST_LABEL)} skipped"
        for priority, cities in handout.skipped_by_priority.items()
        if priority
    )
    notes = [capitalised(", ".join(parts)), handout.changes.brief if handout.changes else ""]
    return "\n".join(
        [caption, *(line for own in notes for line in textwrap.wrap(own, _CAPTION_WIDTH))]
    )


def _aspect(positions: Positions) -> float:
    if positions.kind != "globe":
        return 1.0
    return 1 / max(0.05, math.cos(math.radians(positions.points[:, 1].mean())))


def _frame(axes: "Axes", positions: Positions) -> None:
    axes.set_aspect(_aspect(positions), adjustable="datalim")
    axes.margins(0.08)
    axes.tick_params(colors="#777777", labelsize=8, length=0)
    for spine in axes.spines.values():
        spine.set_color("#dddddd")
    if positions.kind == "laid out":
        axes.set(xticks=[], yticks=[])
        axes.set_xlabel(LAID_OUT, color="#555555", fontsize=9)
    else:
        axes.grid(color="#f0f0f0")
    if positions.kind == "globe":
        axes.set_xlabel("longitude", color="#777777", fontsize=8)
        axes.set_ylabel("latitude", color="#777777", fontsize=8)


def _middle_stretch(line: Numbers) -> Numbers:
    lengths = np.hypot(*np.diff(line, axis=0).T).cumsum()
    at = np.searchsorted(lengths, lengths[-1] / 2)
    return line[at : at + 2]


def _draw_direction(axes: "Axes", start: Numbers, end: Numbers, colour: str) -> None:
    head, tail = (tuple(start + share * (end - start)) for share in (0.6, 0.5))
    arrow = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0, "lw": 0}
    if head != tail:
        axes.annotate("", head, tail, arrowprops=arrow | {"mutation_scale": 18})


def _draw_names(axes: "Axes", handout: Handout, positions: Positions, font: dict[str, Any]) -> None:
    """Name the bases, and then each city whose name would cover no other."""
    points = positions.points * (1, _aspect(positions))
    box = axes.get_window_extent()
    room = 0.8 * 72 / axes.figure.dpi * np.array([box.width, box.height])
    spots = points / ((np.ptp(points, axis=0) / room).max() or 1)
    taken: list[tuple[float, float, float]] = []
    for city in dict.fromkeys([*handout.problem.bases, *range(len(points))]):
        name, (left, y) = shortened(handout.labels[city], _LONGEST_LABEL), spots[city]
        right = left + 0.62 * _NAME_SIZE * len(name) + 4
        is_free = all(abs(y - row) > _NAME_SIZE + 1 or right < a or b < left for a, b, row in taken)
        covered = (spots > (left + 3, y + 2)) & (spots < (right, y + 6 + _NAME_SIZE))
        if is_free and (city in handout.problem.bases or not covered.all(1).any()):
            taken.append((left, right, y))
            label = axes.annotate(
                name, tuple(positions.points[city]), (5, 5), textcoords="offset points", **font
            )
            label.set(fontsize=_NAME_SIZE, color=_INK, in_layout=False)
            label.set_bbox({"facecolor": "white", "alpha": 0.7, "lw": 0, "pad": 0.6})
