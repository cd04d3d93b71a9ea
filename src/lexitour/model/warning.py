"""A doubt about the input that does not stop a solve."""

from dataclasses import dataclass


@dataclass(frozen=True)
class InputWarning:
    """`kind` is a short word for programs. `message` names the place, the doubt and a remedy."""

    kind: str
    message: str
