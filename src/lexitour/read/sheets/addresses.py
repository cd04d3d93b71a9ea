"""Finds a list of names or addresses in a grid, and which columns make up each address."""

import re
from collections.abc import Sequence
from dataclasses import replace

from lexitour.geocode.matches import Query
from lexitour.read.hints import ADDRESS_COLUMNS, Hints
from lexitour.read.names import name_key
from lexitour.read.sheets.coordinates import has_named_axes, holds_degrees, shared_columns
from lexitour.read.sheets.extent import body_of
from lexitour.read.sheets.grid import SAMPLED_ROWS, Cell, Grid, is_blank, is_number, text_in
from lexitour.read.sheets.headings import fits, fits_whole, folded, words_of
from lexitour.read.sheets.listing import Listing

# A phrase has its words run together.
_HEADINGS = {
    "address": "address addresses addr street streetaddress road adresse adressen anschrift "
    "lieferadresse strasse str strassehausnummer strassenr rue voie direccion domicilio calle "
    "indirizzo via endereco morada rua adres straat ulica adress osoite адрес улица 地址 住所",
    "house_number": "housenumber houseno housenr house streetnumber streetno hausnummer hausnr "
    "huisnummer civico numerocivico",
    "postcode": "postcode postalcode postal zip zipcode plz postleitzahl codepostal cp cap cep "
    "codigopostal postnummer kodpocztowy индекс",
    "town": "town towns towncity citytown posttown village locality municipality commune gemeinde "
    "localidad municipio poblacion comune localita woonplaats suburb orte stadte villes",
    "region": "state county region province stateprovince provincia bundesland kanton canton "
    "departement provincie estado regione",
    "country": "country countrycode land pays pais paese nazione kraj страна",
}
_ROLES = {word: role for role, words in _HEADINGS.items() for word in folded(words).split()}
# These may stand beside the word for a role, as in "Delivery address line 1".
_FILLERS = {
    *("customer", "client", "delivery", "shipping", "ship", "site", "store", "shop", "visit"),
    *("home", "stop", "job", "patient", "full", "name", "line", "and", "or", "und", "de"),
    *("livraison", "billing", "invoice", "mailing", "physical", "property"),
}
_NOT_VISITED = {"billing", "invoice", "mailing"}
_BARE_NUMBER = ("no", "nr", "num", "number", "numero", "n")
_NAME = re.compile(r"(?=.*[^\W\d_])[^{}<>=]{1,200}")
_LONGEST_HEADING = 4  # words


def address_listing(grid: Grid, hints: Hints) -> Listing | None:
    """Return the grid as a list of names or addresses, if it may be one."""
    top = range(min(len(grid.rows), SAMPLED_ROWS))
    told = {name_key(name) for name in hints.columns.values() if not name.isdecimal()}
    scores = [_known_headings(_cells(grid, row), told) for row in top]
    header = scores.index(max(scores))
    # One such word far down, such as the town of Street, is a place.
    is_alone = scores[header] == 1 and header and not _is_below_titles(grid, header)
    if not scores[header] or is_alone:
        header = 0 if grid.has_header else -1
    if header >= 0:
        return Listing(grid, header, body_of(grid, header, header + 1), hints)
    lines = [line_of(grid, grid.rows[row]) for row in top]
    if all(_NAME.fullmatch(line) and not _is_prose(line) for line in lines):
        return Listing(grid, None, body_of(grid, None, 0), hints)
    return None


def listing_to_look_up(listing: Listing) -> Listing | None:
    """With --geocode, find the header anew, as there may be no figures below it to show it."""
    hints = listing.hints
    if hints.geocoder is None or hints.of_orders or has_named_axes(listing) or has_degrees(listing):
        return None
    return address_listing(listing.grid, hints)


def has_degrees(listing: Listing) -> bool:
    degrees = [at for at in listing.open_columns if holds_degrees(listing, at)]
    return len(degrees) > 1 or bool(shared_columns(listing))


def has_addresses_to_visit(listing: Listing) -> bool:
    """Tell whether a column has streets, towns or postcodes, and these are not a team's homes."""
    has_names = any(
        fits_whole(own, "own_name") or fits(own, "premises") for own in listing.headings
    )
    is_team = listing.candidates("capacity") or (listing.candidates("salesman") and not has_names)
    columns = (at for role in ("address", "town", "postcode") for at in columns_for(listing, role))
    return not is_team and any("home" not in words_of(listing.headings[at]) for at in columns)


def is_one_column(listing: Listing) -> bool:
    """Tell whether each row is one text, which its commas or spaces may have cut into cells."""
    grid, header = listing.grid, listing.header
    if header is None:
        return not any(map(listing.is_told, ("name", *ADDRESS_COLUMNS)))
    return grid.separator == " "


def line_of(grid: Grid, cells: Sequence[Cell]) -> str:
    return (" " if grid.separator == " " else ", ").join(filter(None, map(text_in, cells)))


def columns_for(listing: Listing, role: str) -> list[int]:
    if listing.is_told(role):
        return listing.candidates(role)
    headings = listing.headings
    columns = [at for at in listing.open_columns if role_of(headings[at]) == role]
    if role == "house_number" and not columns:
        # Under No or Nr stands a house's number only right after its street.
        after = [at + 1 for at in columns_for(listing, "address") if at + 1 in listing.open_columns]
        return [at for at in after if "".join(words_of(headings[at])) in _BARE_NUMBER][:1]
    return [at for at in columns if _NOT_VISITED.isdisjoint(words_of(headings[at]))] or columns


def role_of(heading: str) -> str | None:
    words = words_of(re.sub(r"\d", " ", heading))
    for phrase in ("".join(words), "".join(word for word in words if word not in _FILLERS)):
        if phrase in _ROLES or fits_whole(phrase, "town"):
            return _ROLES.get(phrase, "town")
    # As in "Address city", or "Postal address".
    roles = [role_of(word) for word in words if word not in _FILLERS] if words[1:] else []
    if len(roles) == 2 and "address" in roles and all(roles):
        return "address" if words[-1] == "address" else roles[-1]
    return None


def address_columns(listing: Listing) -> dict[str, list[int]]:
    """Return the columns of each role. Only an address may have several, as its lines."""
    listing = listing.with_hints(listing.hints)
    columns = {role: columns_for(listing, role) for role in ADDRESS_COLUMNS}
    lines = [listing.headings[at] for at in columns["address"]]
    are_lines = sum(not re.search(r"\d", line) for line in lines) <= 1
    for role, own in columns.items():
        if role != "address" or not are_lines:
            # Of a suburb and its city, or a county and its state, the first is the more exact.
            is_nested = len({_last_word(listing.headings[at]) for at in own}) == len(own)
            columns[role] = own = own[:1] if is_nested and role in ("town", "region") else own
            listing.take_one_of(own, role)
    return {role: own for role, own in columns.items() if own}


def queries_in(listing: Listing, columns: dict[str, list[int]]) -> list[Query]:
    def texts(role: str) -> list[str]:
        rows = (listing.grid.rows[row] for row in listing.rows)
        return [_joined([row[at] for at in columns.get(role, ())]) for row in rows]

    streets, numbers = texts("address"), texts("house_number")
    is_first = columns.get("house_number", [0]) < columns.get("address", [0])
    addresses = [
        street and " ".join([number, street] if is_first else [street, number]).strip()
        for street, number in zip(streets, numbers, strict=True)
    ]
    return list(map(Query, addresses, *map(texts, ("postcode", "town", "region", "country"))))


def with_whole_addresses(listing: Listing) -> Listing:
    """Return the list with a header, and with each address in one cell again."""
    grid, header = listing.grid, listing.header
    if is_one_column(listing):
        rows: list[Sequence[Cell]] = [[line_of(grid, row)] for row in grid.rows]
        grid = replace(grid, rows=rows, column_numbers=[1])
    elif header is not None and (last := _overflowing_column(listing)) is not None:
        rows = [[*row[:last], line_of(grid, row[last:])] for row in grid.rows]
        grid = replace(grid, rows=rows, column_numbers=grid.column_numbers[: last + 1])
    grid = replace(grid, typed_widths=[grid.width] * len(grid.rows))
    if header is not None:
        return Listing(grid, header, listing.rows, listing.hints)
    headings = ["Name"] if grid.width == 1 else [""] * grid.width
    grid.rows, grid.row_numbers = [headings, *grid.rows], [0, *grid.row_numbers]
    grid.typed_widths.append(grid.width)
    return Listing(grid, 0, [row + 1 for row in listing.rows], listing.hints)


def _overflowing_column(listing: Listing) -> int | None:
    """Commas without quotes do no harm in an address that is the last column."""
    grid, headings = listing.grid, listing.headings
    last = max((at for at, heading in enumerate(headings) if heading), default=grid.width - 1)
    if grid.separator != "," or last + 1 == grid.width or listing.header is None:
        return None
    if last == 0 or role_of(headings[last]) == "address":
        return last
    typed = grid.typed_widths[listing.header]
    for row in listing.rows:
        if grid.typed_widths[row] > typed and any(map(text_in, grid.rows[row][last + 1 :])):
            raise grid.fault(
                row,
                f"there are {grid.typed_widths[row]} cells, but {typed} headings. Put quotes "
                "around an address that has a comma in it.",
            )
    return None


def _cells(grid: Grid, row: int) -> list[str]:
    cells = grid.rows[row]
    return [line_of(grid, cells)] if grid.separator == " " else list(map(text_in, cells))


def _known_headings(cells: list[str], told: set[str]) -> int:
    def is_known(text: str) -> bool:
        words = words_of(text)
        if name_key(text) in told or fits_whole(text.removesuffix("s"), "name"):
            return True
        if len(words) > _LONGEST_HEADING or text[0].isdigit():
            return False
        return role_of(text) is not None or (fits(text, "own_name") and len(words) == 2)

    known = [text for text in cells if text and not is_number(text) and is_known(text)]
    # With no other heading beside it, this is one of the many towns of that name.
    is_town = known == cells[:1] and list(map(name_key, known)) == ["canton"]
    return 0 if is_town and "canton" not in told else len(known)


def _is_below_titles(grid: Grid, row: int) -> bool:
    if grid.row_numbers[row] > grid.row_numbers[row - 1] + 1:
        return row <= 3
    is_wider = grid.filled(row) > max(map(grid.filled, range(row)))
    return is_wider or (row <= 2 and name_key(grid.first_text(row)) not in ("street", "rue"))


def _is_prose(line: str) -> bool:
    return line[0].islower() and line[-1] in ".!?"


def _joined(cells: list[Cell]) -> str:
    texts = [text_in(cell) for cell in cells if not is_blank(cell)]
    lines = (" ".join(line.split()).strip(" ,") for text in texts for line in text.splitlines())
    return ", ".join(filter(None, lines))


def _last_word(heading: str) -> str:
    return "".join(words_of(re.sub(r"\d", " ", heading))[-1:])
