"""The table among some places: from the answers that were kept, and the rest from the router."""

from typing import NamedTuple

import numpy as np

from lexitour.model.arrays import Flags, Numbers
from lexitour.model.errors import InputError
from lexitour.roads.blocks import Block, blocks_for
from lexitour.roads.overlap import answers
from lexitour.roads.router import Router, Table, TooBigError
from lexitour.roads.store import Store
from lexitour.services.progress import report_progress

_TASK = "Asking for travel times"
_SAME_SNAP_METRES = 1


class Answers(NamedTuple):
    table: Table
    kept_share: float  # of the legs, those that earlier runs had asked for


def table_among(keys: Numbers, router: Router, store: Store) -> Answers:
    """Return the table with a row and a column for each key, in their order."""
    distinct, positions = np.unique(keys, return_inverse=True)
    draft = _Draft(distinct)
    for block in store.blocks_among(distinct):
        draft.enter_kept(*block)
    kept_share = 1 - float(draft.missing.mean())
    if not _complete(draft, router, store):
        store.forget()
        draft, kept_share = _Draft(distinct), 0
        _complete(draft, router, store)
    cells = np.ix_(positions, positions)
    table = Table(draft.seconds[cells], draft.metres[cells], draft.snaps[positions])
    return Answers(table, kept_share)


class _Draft:
    """`keys` are sorted."""

    def __init__(self, keys: Numbers) -> None:
        self.keys, size = keys, len(keys)
        self.seconds, self.metres = np.zeros((size, size)), np.zeros((size, size))
        self.snaps = np.zeros(size)
        self.missing: Flags = np.ones((size, size), dtype=np.bool_)
        self._kept_snaps = np.full(size, np.nan)

    def enter(self, rows: Numbers, columns: Numbers, table: Table) -> None:
        cells = np.ix_(rows, columns)
        self.seconds[cells], self.metres[cells], self.snaps[rows] = table
        self.missing[cells] = False

    def enter_kept(self, sources: Numbers, destinations: Numbers, table: Table) -> None:
        (rows, own_rows), (columns, own_columns) = map(self._find, (sources, destinations))
        cells = np.ix_(own_rows, own_columns)
        table = Table(table.seconds[cells], table.metres[cells], table.snaps[own_rows])
        self.enter(rows, columns, table)
        self._kept_snaps[rows] = table.snaps

    def contradicts_kept(self, rows: Numbers, table: Table) -> bool:
        """A place that now meets its road elsewhere shows that the server has another map."""
        return bool((np.abs(self._kept_snaps[rows] - table.snaps) > _SAME_SNAP_METRES).any())

    def _find(self, keys: Numbers) -> tuple[Numbers, Numbers]:
        """Return the positions of the keys that both have: here, and among those given."""
        here = np.searchsorted(self.keys, keys).clip(max=len(self.keys) - 1)
        found = np.flatnonzero(self.keys[here] == keys)
        return here[found], found


def _complete(draft: _Draft, router: Router, store: Store) -> bool:
    """Ask for the missing legs. Stop, and return False, if the kept ones prove outdated."""

    def ask(block: Block) -> Table:
        return router.table(draft.keys[block.rows].tolist(), draft.keys[block.columns].tolist())

    side = router.table_side
    while blocks := blocks_for(draft.missing, side):
        report_progress(_TASK, 0, len(blocks))
        try:
            for done, (block, table) in enumerate(answers(ask, blocks, router.at_once), 1):
                if draft.contradicts_kept(block.rows, table):
                    return False
                store.keep_block(draft.keys[block.rows], draft.keys[block.columns], table)
                draft.enter(*block, table)
                report_progress(_TASK, done, len(blocks))
        except TooBigError:
            longest = max(len(axis) for block in blocks for axis in block)
            side = max(1, min(side, longest) // 2)
        except InputError as error:
            if draft.missing.all() or not store.is_working:
                raise
            kept = "The answers so far are kept, and the next run asks only for the rest."
            raise InputError(f"{error} {kept}") from None
    return True
