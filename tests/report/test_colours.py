"""The routes' colours stay apart for colour-blind readers."""

from itertools import combinations

import numpy as np
import pytest

from lexitour.report.styles import COLOURS, route_styles

# On linear RGB, at full severity (Machado, Oliveira and Fernandes 2009).
VISIONS = {
    "usual": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
RGB_TO_XYZ = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])


def lab(colour, vision):
    rgb = np.frombuffer(bytes.fromhex(colour[1:]), np.uint8) / 255
    linear = np.where(rgb < 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    x, y, z = np.cbrt(RGB_TO_XYZ @ np.clip(np.array(vision) @ linear, 0, 1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def least_difference(colours, vision):
    return min(np.linalg.norm(lab(a, vision) - lab(b, vision)) for a, b in combinations(colours, 2))


@pytest.mark.parametrize("vision", VISIONS.values(), ids=VISIONS)
def test_any_two_colours_differ_plainly(vision):
    assert least_difference([*COLOURS, "#ffffff"], vision) > 15


def test_the_measure_sees_red_and_green_merge():
    assert least_difference(["#d62728", "#2ca02c"], VISIONS["deuteranopia"]) < 15


def test_dashes_tell_a_larger_team_apart():
    assert len(set(route_styles([[at] for at in range(28)], [None] * 28).values())) == 28
