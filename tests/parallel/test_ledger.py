"""Whatever its holders do, the ledger has each block once, and a true bound."""

from random import Random

import pytest

from lexitour.parallel.ledger import Ledger, Round


def block(bound, name):
    return bound, [[name]]


def test_blocks_are_given_away_only_when_another_has_none():
    blocks = [block(5, name) for name in "abc"]
    ledger = Ledger(Round(0, 9, 9, blocks))
    assert ledger.lend("one") == blocks
    assert ledger.lend("two") == []
    assert ledger.lend("one") == blocks[1:]
    assert ledger.lend("two") == blocks[:1]


def test_a_recalled_block_waits_again_and_its_late_report_is_ignored():
    ledger = Ledger(Round(0, 9, 9, [block(5, "a")]))
    ledger.lend("lost")
    ledger.recall("lost")
    ledger.file("lost", [], 9)
    assert ledger.round == Round(5, 9, 9, [block(5, "a")])


def test_a_block_that_was_given_up_caps_the_bound():
    ledger = Ledger(Round(0, 9, 9, [block(5, "a")]))
    ledger.lend("one")
    ledger.file("one", [], 7)
    assert ledger.round.bound == 7


def test_a_holder_without_blocks_cannot_cap_the_next_round():
    ledger = Ledger(Round(4, 4, 4, []))
    ledger.lend("idle")
    ledger.begin_round(9)
    ledger.file("idle", [], 4)
    ledger.lend("busy")
    ledger.file("busy", [], 9)
    assert ledger.round.bound == 9


@pytest.mark.parametrize("seed", range(30))
def test_every_leaf_is_searched_once(seed):
    random, depth = Random(seed), 6
    ledger, searched = Ledger(Round(0, 9, 9, [(0, ())])), []
    while ledger.round.blocks:
        assert ledger.round.bound <= depth
        holder = random.randrange(5)
        *left, (_, leader) = ledger.lend(holder, random.randrange(3)) or [(0, None)]
        if random.random() < 0.2:
            ledger.recall(holder)
        elif leader is not None and len(leader) == depth:
            searched.append(leader)
            ledger.file(holder, left, 9)
        elif leader is not None:
            ledger.file(holder, left + [(len(leader), (*leader, side)) for side in (0, 1)], 9)
    assert len(searched) == len(set(searched)) == 2**depth
    assert ledger.round.bound == 9
