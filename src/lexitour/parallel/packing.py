"""Values as bytes, on their way to another process of the same run. Nothing is stored this way."""

import io
import pickle

from lexitour.model.source import Source


def packed(value: object) -> bytes:
    """A problem goes without its file's name and the user's own columns."""
    pickler = pickle.Pickler(stream := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
    pickler.dispatch_table = {Source: lambda _: (Source, ())}
    pickler.dump(value)
    return stream.getvalue()
