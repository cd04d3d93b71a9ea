"""Saves the list of places with the coordinates that were looked up."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from os.path import realpath
from typing import Any

from lexitour.cli.streams import complain
from lexitour.geocode.geocoder import geocoder_for
from lexitour.model.errors import InputError
from lexitour.report.csv_text import csv_of
from lexitour.report.saving import check_writable, extension_of, write


@contextmanager
def saving_places(options: Namespace) -> Iterator[dict[str, Any]]:
    """Yield arguments for `read`. The list is saved even if it is refused, to be corrected."""
    path = options.save_places
    geocoder = geocoder_for(options.geocode, options.country, options.refresh_geocode)
    _check_path(path, options)

    def save() -> None:
        credit = [[], [f"Source: {geocoder.credit}"]] if geocoder.credit else []
        write(path, lambda: csv_of([*geocoder.located, *credit]))

    try:
        yield {"geocode": geocoder}
    except InputError as error:
        if not geocoder.located:
            raise
        save()
        raise InputError(f"{error} The list is saved as {path}.") from None
    if geocoder.located:
        save()
    else:
        complain(f"{path} is not written, as there is no list of places to look up.")


def _check_path(path: str, options: Namespace) -> None:
    if extension_of(path) != ".csv":
        raise InputError(f"{path}: --save-places writes CSV, so the name must end in .csv.")
    outputs = getattr(options, "summary", getattr(options, "out", []))
    others = filter(None, [options.file, options.team, options.places, *outputs])
    if realpath(path) in map(realpath, others):
        raise InputError(f"{path}: --save-places needs a file of its own. Choose another name.")
    check_writable(path, None)
