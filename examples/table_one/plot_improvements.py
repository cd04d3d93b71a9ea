"""Plots how the paper's trial value falls on row_4.json, as improvements.png. Needs Matplotlib."""

import re
import subprocess
import sys
from pathlib import Path

from matplotlib.figure import Figure

import lexitour

PROBLEM = Path(__file__).with_name("row_4.json")
WORDS = 20_000_000


def improvements() -> list[tuple[int, int]]:
    """Return the row and the VT of each."""
    options = ["--improvements", "--rows", "1000", "--words", str(WORDS)]
    command = [sys.executable, "-m", "lexitour", "explain", str(PROBLEM), *options]
    text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    rows = re.findall(r"^ *([\d,]+) +(\d+)  ", text, re.MULTILINE)
    return [(int(row.replace(",", "")), int(value)) for row, value in rows]


def main() -> None:
    rows, values = zip(*improvements(), strict=True)
    optimum = lexitour.solve(lexitour.read(PROBLEM)).cost
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="Words tried", ylabel="Cost")
    axes.step([*rows, WORDS], [*values, values[-1]], where="post", label="The paper's VT")
    axes.plot(rows, values, "o", color="C0")
    axes.axhline(optimum, color="C1", linestyle="--", label=f"The optimum, {optimum}")
    axes.legend()
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig("improvements.png", dpi=120)


if __name__ == "__main__":
    main()
