"""The state of the proofs as checkpoint format 1 has it. Its keys are fixed by the stored files."""

from collections.abc import Mapping
from typing import Any

from lexitour.model.search_state import Cap, SearchState, TreeState

_KEYS = {"lagrangian": "layered", "branch-and-price": "lp"}


def to_json(state: SearchState | None) -> dict[str, Any]:
    if state is None:
        return {}
    return {
        "steps": state.steps,
        "unit": state.unit,
        "assignment_bound": state.assignment_bound,
        "rise": state.rise,
        **{_KEYS[proof]: _tree_to_json(tree) for proof, tree in state.trees.items()},
    }


def from_json(saved: Mapping[str, Any]) -> SearchState | None:
    if not saved:
        return None
    trees = {proof: _tree_from_json(saved[key]) for proof, key in _KEYS.items() if key in saved}
    steps = tuple(Cap(*step) if isinstance(step, list) else step for step in saved["steps"])
    return SearchState(steps, saved["unit"], saved["assignment_bound"], saved["rise"], trees)


def _tree_to_json(tree: TreeState) -> dict[str, Any]:
    return {
        "bound": tree.bound,
        "trial": tree.cutoff,
        "closed_bound": tree.closed_bound,
        "blocks": tree.nodes,
    }


def _tree_from_json(saved: Mapping[str, Any]) -> TreeState:
    return TreeState(saved["bound"], saved["trial"], saved["closed_bound"], saved["blocks"])
