"""The depot is never a stop, so if no route starts or ends there, nobody goes there at all."""

from lexitour.model.data import ProblemData
from lexitour.model.errors import shown
from lexitour.model.names import typed
from lexitour.model.warning import InputWarning


def doubt_about_depot(problem: ProblemData) -> tuple[InputWarning, ...]:
    if any(problem.depot in ends for ends in problem.ends):
        return ()
    if len(problem.bases) == 1:
        message = (
            f"Nobody goes to {shown(problem.cities[problem.depot])}: it is the depot, and so no "
            "stop, but every route is open at both ends. To have it visited, list it a second time."
        )
        return (InputWarning("unused_depot", message),)
    base = problem.cities[next(base for ends in problem.ends for base in ends if base is not None)]
    message = (
        f"Nobody goes to {shown(problem.cities[problem.depot])}: it is the depot, and so no stop, "
        "but no route starts or ends there. To have it visited, make a base the depot, as with "
        f"--depot {typed(base)}. If it is not needed, take it out as well."
    )
    return (InputWarning("unused_depot", message),)
