"""What can become of a word that the search tries."""

from enum import Enum, auto


class Verdict(Enum):
    ACCEPTED = auto()
    NEW_TRIAL_VALUE = auto()

    # These drop the word and all later words of its length under the same leader.
    TOO_FEW_LETTERS = auto()
    BOUND_TOO_HIGH = auto()

    # These reject the word alone.
    ORIGIN_ALREADY_LEFT = auto()
    TARGET_ALREADY_ENTERED = auto()
    HOME_OUT_OF_TURN = auto()
    LAYER_USED_UP = auto()
    LOOP = auto()
    LAYERS_CLASH = auto()
    SECOND_ROUTE = auto()
    TOO_MANY_STOPS = auto()
    COUNT_FITS_NOBODY = auto()
    ROUTE_TOO_DEAR = auto()
