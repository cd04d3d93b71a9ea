"""The most that a reader takes in. Each limit is checked before the memory for it is taken."""

from lexitour.model.errors import InputError

MOST_BYTES = 1_000_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
MOST_CELLS = 110_000_000
MOST_CITIES = 5_000_000
MOST_NESTING = 100
# A workbook's parser is stopped after this long, and a second more for each megabyte.
LEAST_PARSING_SECONDS = 15
PARSED_BYTES_A_SECOND = 1_000_000


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"the file is larger than the limit of {MOST_BYTES / 1e6:,g} MB.")


def check_unpacked(size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise InputError(
            f"the workbook unpacks to more than the limit of {MOST_UNPACKED_BYTES / 1e6:,g} MB."
        )


def check_cells(count: int, what: str = "the table", advice: str = "") -> None:
    if count > MOST_CELLS:
        raise InputError(f"{what} has {count:,} cells, above the limit of {MOST_CELLS:,}.{advice}")


def check_sheet_rows(count: int) -> None:
    """No spreadsheet program makes so long a sheet, so its layout is not waited for."""
    if count > MOST_CITIES:
        raise InputError(f"a sheet has more rows than the limit of {MOST_CITIES:,}.")


def check_cities(count: int) -> None:
    if count > MOST_CITIES:
        raise InputError(f"there are {count:,} cities, above the limit of {MOST_CITIES:,}.")
