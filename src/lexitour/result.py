"""The public `Result`, which can show itself. It imports the reports late, for a quick start."""

import os
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING, Any

from lexitour.model.result import ResultData, origin_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True)
class Result(ResultData):
    """The outcome of a solve.

    `status` is "optimal" (proved), "feasible" (a plan and a gap), "infeasible" (proved, and
    `reason` says why) or "unknown" (stopped with neither, and `reason` says what to try). `bound`
    is never above the optimum. `routes` has one entry a salesman, or none without a plan.
    `skipped` has the optional cities that the plan leaves out, and `charges` the sums `skipped`,
    `fixed` and `moved` that `cost` includes beside the routes. `interrupted` tells that Ctrl-C or
    `stop` ended the run. Without a plan, `partial` has the best valid `routes` that were found, and
    in `left_out` the `city`, `name` and `reason` of each city that they lack.

    `check` gives "feasible", or "invalid" with `violations`. `replan` adds `changes`.
    """

    def save(
        self,
        path: str | os.PathLike[str] | IO[Any],
        *,
        format: str | None = None,
        tiles: str | None = None,
        partial: bool = False,
    ) -> None:
        """Write the result, whole or not at all, in the format of the path's extension.

        That is .json, .csv, .xlsx, .html, .geojson, .gpx, .png, .svg or .sol, or .zip for a
        hand-out for each person. `tiles` is the address of the page's street tiles, with {z}, {x}
        and {y}, in place of OpenStreetMap's.
        JSON and the page always show a partial plan, and the other formats only with `partial`.
        `path` may be an open file, which stays open. `format`, such as "xlsx", names the format
        where there is no extension to go by.

        Raises:
            InputError: If it cannot be written, or would replace a file that was read.
        """
        from lexitour.report.saving import save

        save(self, path, tiles, partial, format)

    def to_frame(self, *, partial: bool = False) -> Any:
        """Return a pandas DataFrame with a row for each stop, and the columns of the CSV."""
        from lexitour.report.frame import stops_frame

        return stops_frame(self, partial)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the routes on Matplotlib axes, by default new ones. Needs the extra `plot`."""
        from lexitour.report.picture import plot

        return plot(self, ax)

    def _repr_html_(self) -> str | None:
        from lexitour.report.page import notebook_view

        return None if origin_of(self) is None else notebook_view(self)


def public_result(data: ResultData) -> Result:
    """Return the same result, with what it knows of its problem."""
    result = Result.__new__(Result)
    vars(result).update(vars(data))
    return result
