"""The user's folder for answers and indexes that are worth keeping."""

import os
from pathlib import Path

from lexitour.model.errors import InputError


def cache_folder(name: str) -> Path:
    """Return a folder in the cache, made if need be. Only its owner may read it, as it tells
    where customers are."""
    from platformdirs import user_cache_path

    chosen = os.environ.get("LEXITOUR_CACHE")
    root = Path(chosen).expanduser() if chosen else user_cache_path("lexitour", appauthor=False)
    folder = root.absolute() / name
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"the cache folder {folder} cannot be made: {error.strerror}. "
            "Set LEXITOUR_CACHE to another folder."
        ) from None
    return folder
