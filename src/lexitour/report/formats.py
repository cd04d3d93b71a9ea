"""The formats that a result can be saved in. Writers are imported late, for a quick start."""

from collections.abc import Callable

from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, shown, suggestion
from lexitour.model.result import ResultData
from lexitour.report.result_json import result_json
from lexitour.report.tiles import TileServer
from lexitour.report.vrplib_solution import vrplib_solution

PICTURE_FORMATS = (".png", ".svg")
FORMATS = (".json", ".html", ".zip", ".xlsx", ".csv", ".geojson", ".gpx", *PICTURE_FORMATS, ".sol")
FORMATS_WITH_STREETS = (".html", ".geojson", ".gpx", *PICTURE_FORMATS)
# The others show a partial plan only on request, as a program might take it for a full one.
ALWAYS_WITH_PARTIAL = (".json", ".html")

_MOST_ROWS_IN_A_SHEET = 1_048_576


def check_extension(extension: str, problem: ProblemData | None) -> None:
    """Refuse a format that no result of this problem could be saved in."""
    if extension not in FORMATS:
        fault = f"{shown(extension)} is not supported" if extension else "the extension is missing"
        hint = suggestion(extension, FORMATS, closeness=0.8)
        raise InputError(f"{fault}.{hint} The formats are {', '.join(FORMATS)}.")
    if extension in PICTURE_FORMATS:
        from lexitour.report.picture import check_matplotlib

        check_matplotlib()
    if problem is not None and extension in (".geojson", ".gpx"):
        from lexitour.report.geo_files import required_degrees

        required_degrees(problem)
    rows = 0 if problem is None else len(problem.cities) + 2 * len(problem.salesmen)
    if extension == ".xlsx" and rows > _MOST_ROWS_IN_A_SHEET:
        raise InputError(f"a sheet holds only {_MOST_ROWS_IN_A_SHEET:,} rows. Save as .csv.")


def rendered(result: ResultData, extension: str, tiles: TileServer, partial: bool) -> bytes:
    if extension == ".json":
        return f"{result_json(result)}\n".encode()
    if extension == ".sol":
        return vrplib_solution(result, partial=partial).encode()
    from lexitour.report import geo_files, handout, page, personal_pages, picture, stop_table, xlsx

    shown = handout.Handout(result, partial=partial or extension in ALWAYS_WITH_PARTIAL)
    if extension in PICTURE_FORMATS:
        return picture.picture(shown, extension[1:])
    writers: dict[str, Callable[[handout.Handout], bytes]] = {
        ".html": lambda own: page.page(own, tiles),
        ".zip": personal_pages.personal_pages,
        ".xlsx": xlsx.stops_xlsx,
        ".csv": stop_table.stops_csv,
        ".geojson": geo_files.routes_geojson,
        ".gpx": geo_files.routes_gpx,
    }
    return writers[extension](shown)
