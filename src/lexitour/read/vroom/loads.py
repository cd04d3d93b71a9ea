"""VROOM's deliveries, pickups and capacities as demands and capacities."""

from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, counted
from lexitour.read.vroom.entry import not_honoured
from lexitour.read.vroom.records import Job, Vehicle

Load = Cost | list[Cost]


def loads_of(jobs: list[Job], vehicles: list[Vehicle]) -> tuple[list[Load], list[Load]] | None:
    """Return the jobs' demands and the vehicles' capacities, or None if there are no amounts."""
    amounts = [(own.place, "capacity", own.capacity) for own in vehicles]
    amounts += [(job.place, "delivery", job.delivery) for job in jobs if job.delivery]
    amounts += [(job.place, "pickup", job.pickup) for job in jobs if job.pickup]
    kinds = len(vehicles[0].capacity)
    for place, key, figures in amounts:
        if len(figures) != kinds:
            raise InputError(
                f"{place}: '{key}' has {counted(len(figures), 'figure')}, but the 'capacity' of "
                f"{vehicles[0].place} has {kinds}."
            )
    if not kinds:
        return None
    deliveries = [job.delivery or [0] * kinds for job in jobs]
    pickups = [job.pickup or [0] * kinds for job in jobs]
    for kind in range(kinds):
        brought, fetched = (sum(own[kind] for own in each) for each in (deliveries, pickups))
        if brought and fetched and brought + fetched > min(own.capacity[kind] for own in vehicles):
            job = next(job for job, own in zip(jobs, pickups, strict=True) if own[kind])
            cause = "it frees no room on the way, and this load is both delivered and picked up"
            raise not_honoured(job.place, "pickup", cause)
    demands = [
        list(map(sum, zip(*pair, strict=True))) for pair in zip(deliveries, pickups, strict=True)
    ]
    return list(map(_shaped, demands)), [_shaped(own.capacity) for own in vehicles]


def _shaped(figures: list[Cost]) -> Load:
    return figures if len(figures) > 1 else figures[0]
