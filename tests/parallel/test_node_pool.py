"""Whatever its holders do, the pool has each node once, and a true bound."""

from random import Random

import pytest

from lexitour.model.search_state import TreeState
from lexitour.parallel.node_pool import NodePool


def node(bound, name):
    return bound, [[name]]


def test_nodes_are_given_away_only_when_another_has_none():
    nodes = [node(5, name) for name in "abc"]
    pool = NodePool(TreeState(0, 9, 9, nodes))
    assert pool.lend("one") == nodes
    assert pool.lend("two") == []
    assert pool.lend("one") == nodes[1:]
    assert pool.lend("two") == nodes[:1]


def test_a_recalled_node_waits_again_and_its_late_report_is_ignored():
    pool = NodePool(TreeState(0, 9, 9, [node(5, "a")]))
    pool.lend("lost")
    pool.recall("lost")
    pool.report("lost", [], 9)
    assert pool.state == TreeState(5, 9, 9, [node(5, "a")])


def test_a_node_that_was_given_up_caps_the_bound():
    pool = NodePool(TreeState(0, 9, 9, [node(5, "a")]))
    pool.lend("one")
    pool.report("one", [], 7)
    assert pool.state.bound == 7


def test_a_holder_without_nodes_cannot_cap_the_bound_after_a_restart():
    pool = NodePool(TreeState(4, 4, 4, []))
    pool.lend("idle")
    pool.restart(9)
    pool.report("idle", [], 4)
    pool.lend("busy")
    pool.report("busy", [], 9)
    assert pool.state.bound == 9


@pytest.mark.parametrize("seed", range(30))
def test_every_leaf_is_searched_once(seed):
    random, depth = Random(seed), 6
    pool, searched = NodePool(TreeState(0, 9, 9, [(0, ())])), []
    while pool.state.nodes:
        assert pool.state.bound <= depth
        holder = random.randrange(5)
        *left, (_, path) = pool.lend(holder, random.randrange(3)) or [(0, None)]
        if random.random() < 0.2:
            pool.recall(holder)
        elif path is not None and len(path) == depth:
            searched.append(path)
            pool.report(holder, left, 9)
        elif path is not None:
            pool.report(holder, left + [(len(path), (*path, side)) for side in (0, 1)], 9)
    assert len(searched) == len(set(searched)) == 2**depth
    assert pool.state.bound == 9
