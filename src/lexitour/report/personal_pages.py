"""The hand-outs: a ZIP file with a page for each person, which holds only that person's stops."""

import io
import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple
from unicodedata import normalize
from zipfile import ZIP_DEFLATED, ZipFile

from lexitour.model.data import latitudes_and_longitudes
from lexitour.report.handout import PARTIAL_MARK, Handout
from lexitour.report.itinerary import Visit
from lexitour.report.links import Link, address_link, call_links, navigation_links
from lexitour.report.place_details import Detail
from lexitour.report.templating import filled

_UNFIT_FOR_FILE_NAMES = re.compile(r'[<>:"/\\|?*]')
_DEVICE_OF_WINDOWS = re.compile(r"(?i)^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))")
_LONGEST_FILE_NAME = 60


class _Card(NamedTuple):
    """What a hand-out says of one visit."""

    time: str
    facts: list[tuple[str, str]]
    address: str
    details: list[Detail]
    links: list[Link]


def personal_pages(handout: Handout) -> bytes:
    degrees = latitudes_and_longitudes(handout.problem)
    card_of = partial(_card, handout, None if degrees is None else degrees.tolist())
    mark = PARTIAL_MARK if handout.partial_note else None
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        names = _file_names(person.name for person in handout.people)
        for name, person in zip(names, handout.people, strict=True):
            page = filled("personal.html", handout=handout, person=person, card=card_of, mark=mark)
            is_same = handout.changes is not None and handout.changes.is_same(person)
            archive.writestr(f"{'unchanged/' * is_same}{name}.html", page)
        if not handout.people:
            archive.writestr("No plan.txt", f"{handout.status}\n")
    return file.getvalue()


def _card(handout: Handout, degrees: list[list[float]] | None, visit: Visit) -> _Card:
    time, facts = "", {}
    if (text := handout.time_text) is not None:
        slot, arrive, wait, service, breaks = text.cells(visit.city, visit.times)
        time = service or f"arrive {arrive}"
        is_early = service and arrive and not service.startswith(arrive)
        facts = {"Slot": slot, "Arrive": arrive if is_early else "", "Wait": wait, "Break": breaks}
    if visit.road is not None:
        facts["Leg"] = str(visit.road)
    elif visit.leg_cost is not None and handout.unit:
        facts["Leg"] = f"{handout.part(visit.leg_cost)} {handout.unit}"
    facts["By"] = visit.facility or ""
    address = handout.details.address(visit.city)
    details = handout.details.others(visit.city) if visit.kind == "stop" else []
    links = []
    if visit.kind != "start":
        links = navigation_links(None if degrees is None else degrees[visit.city], address)
        if degrees is not None and handout.details.is_short_of_the_door(visit.city):
            links.insert(0, address_link(address))
    links[-1:-1] = (link for own in details if own.is_phone for link in call_links(own.text))
    return _Card(time, [fact for fact in facts.items() if fact[1]], address, details, links)


def _file_names(names: Iterable[str]) -> Iterator[str]:
    """Each is a name of its own on any system, and leads into no other folder."""
    copies: dict[str, int] = {}
    for name in names:
        stem = _UNFIT_FOR_FILE_NAMES.sub("_", normalize("NFC", name))[:_LONGEST_FILE_NAME]
        free = stem = _DEVICE_OF_WINDOWS.sub("_", stem.strip(". ")) or "_"
        while free.casefold() in copies:
            copies[stem.casefold()] += 1
            free = f"{stem} ({copies[stem.casefold()]})"
        copies[free.casefold()] = 1
        yield free
