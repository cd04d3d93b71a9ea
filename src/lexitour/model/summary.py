"""The figures of a `lexitour.Summary` and its entries, which the reports work from."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from lexitour.model.result import ResultData


@dataclass(frozen=True, kw_only=True)
class EntryData:
    name: str
    result: ResultData | None = None
    error: str | None = None
    reused: bool = False
    salesmen: int | None = None


@dataclass(frozen=True, kw_only=True)
class SummaryData:
    entries: Sequence[EntryData]
    interrupted: bool = False
    _remarks: tuple[str, ...] = field(default=(), repr=False, compare=False)


def remarks_of(summary: SummaryData) -> tuple[str, ...]:
    return summary._remarks
