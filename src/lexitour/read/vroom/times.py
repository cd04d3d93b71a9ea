"""VROOM's windows, services and breaks as the keys of the clock."""

from datetime import UTC, datetime
from typing import Any

from lexitour.model.costs import Cost
from lexitour.model.warning import InputWarning
from lexitour.read.parts import Whole
from lexitour.read.vroom.cities import Cities
from lexitour.read.vroom.entry import Window
from lexitour.read.vroom.records import Job, Vehicle

DIFFERS = "differs_from_vroom"

_DAY = 86_400
# Timestamps, from 1973 to 2286.
_FIRST_STAMP, _LAST_STAMP = 10**8, 10**10


def has_time_limits(jobs: list[Job], vehicles: list[Vehicle]) -> bool:
    return any(job.windows for job in jobs) or any(own.window or own.breaks for own in vehicles)


def enter_clock(whole: Whole, jobs: list[Job], vehicles: list[Vehicle], cities: Cities) -> None:
    windows = [window for job in jobs for window in job.windows]
    windows += [window for own in vehicles for window, _ in own.breaks]
    origin = _origin(windows, vehicles)

    def moved(window: Window) -> list[Cost]:
        return [max(0, time - origin) for time in window]

    stated = whole.arguments
    stated["service_times"] = cities.by_city([job.setup + job.service for job in jobs])
    if any(job.windows for job in jobs):
        stated["windows"] = cities.by_city([list(map(moved, job.windows)) or None for job in jobs])
    for salesman, vehicle in zip(stated["salesmen"], vehicles, strict=True):
        hours: dict[str, Any] = {
            "speed": 1 / vehicle.slowness,
            "shift": vehicle.window and moved(vehicle.window),
            "breaks": [{"window": moved(own), "duration": rest} for own, rest in vehicle.breaks],
        }
        salesman |= {key: value for key, value in hours.items() if value}
    stated["time_unit"] = "seconds"
    if origin:
        day = datetime.fromtimestamp(origin, UTC).date()
        whole.notes.append(f"times count from the timestamp {origin}, which is 00:00 UTC on {day}")
    whole.warnings += _differences(jobs, vehicles, cities)


def _origin(windows: list[Window], vehicles: list[Vehicle]) -> int:
    """Return the midnight from which times count, so that timestamps show as times of day."""
    starts = [own.window[0] if own.window else 0 for own in vehicles]
    first = min([*starts, *(end for _, end in windows)])
    return int(first // _DAY * _DAY) if _FIRST_STAMP <= first < _LAST_STAMP else 0


def _differences(jobs: list[Job], vehicles: list[Vehicle], cities: Cities) -> list[InputWarning]:
    messages = []
    if resting := next((own for own in vehicles if own.breaks), None):
        messages.append(
            f"Breaks, such as those of {resting.place}, differ from VROOM's. VROOM takes every "
            "break, if need be on the road. Lexitour takes one at the start or at a stop, and only "
            "if its window ends within the vehicle's day."
        )
    if job := next((own for own in jobs if own.setup and cities.is_shared(own.location)), None):
        messages.append(
            f"The setup of {job.place} and of others like it is always spent. VROOM saves it when "
            "the vehicle is at that location already, so its plan may fit more in."
        )
    return [InputWarning(DIFFERS, message) for message in messages]
