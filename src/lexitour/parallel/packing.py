"""Values as bytes, on their way to another process of the same run. Nothing is stored this way."""

import copy
import pickle

from lexitour.model.problem import Problem


def packed(value: object) -> bytes:
    """A problem goes without its file's name and the user's own columns."""
    if isinstance(value, Problem):
        value = copy.copy(value)
        vars(value).pop("_source", None)
    return pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
