"""Random damage to a file: to its bytes, its words, its cells, its JSON or its zipped XML."""

import io
import re
import zipfile

from tests.helpers.sheet_files import zipped

SCRAPS = [
    *(b"", b'"', b",", b";", b"\n", b"-", b"\0", b"\xff", b"x", b" ", b"\t", b":", b"#", b"&"),
    *(b"[", b"]", b"{", b"(", b"<", b">", "\u00b2".encode(), "\u0663".encode(), b"\xed\xa0\x80"),
]
FIGURES = [
    *(b"0", b"1", b"-1", b"2", b"0.5", b"1e999", b"1e308", b"1e-320", b"nan", b"inf", b"65536"),
    *(b"1048576", b"4999999", b"4294967296", b"9" * 19, b"9" * 400, b"9" * 5000),
]
CELLS = [
    *("", "", "-", "x", "0", 0, 1, 2, 3, -1, 2.5, 1e308, "1,234", "A", "B", "C", "#N/A", "=A1"),
    *("name", "lat", "lon", "x", "y", "from", "to", "cost", "stops", "leg", "demand", "allowed"),
    *("start", "end", "capacity", "depot", "service", "salesman", "facility", "limit", "address"),
    *("51.5 N", "1.5, 2.5", "Total", "1:30", "2 h", "3 km", "2-5", "open", "yes", "inf", "[1"),
]
VALUES = [None, True, -1, 0, 1e308, 10**9, 10**400, float("nan"), "", "x", "\ud800", "5s"]


def with_odd_bytes(draw, content):
    data = bytearray(content)
    for _ in range(draw.randint(1, 4)):
        at = draw.randrange(len(data) + 1)
        earlier = data[draw.randrange(at + 1) : at]
        scrap = draw.choice([*SCRAPS, draw.choice(FIGURES), draw.randbytes(2), earlier])
        scrap *= draw.choice([1] * 30 + [100_000 // (len(scrap) + 1)])
        length = draw.choice([0, 1, len(scrap), len(scrap), 9, 10**6 * (draw.random() < 0.2)])
        data[at : at + length] = scrap
    return bytes(data)


def with_odd_words(draw, content):
    """Change whole numbers, words, tags or lines, so that more of the file is still read."""
    for _ in range(draw.randint(1, 3)):
        pattern = draw.choice([rb"\d+(?:\.\d+)?"] * 2 + [rb"[A-Za-z_]+", rb"<[^<>]*>", rb".*\n"])
        if found := list(re.finditer(pattern, content[:20_000])):
            old = draw.choice(found)
            others = [b"", old[0] * 2, draw.choice(found)[0]]
            new = draw.choice(FIGURES if old[0][:1].isdigit() else others)
            content = content[: old.start()] + new + content[old.end() :]
    return content


def mangled(draw, content):
    return draw.choice([with_odd_bytes, with_odd_words])(draw, content)


def with_odd_cells(draw, rows):
    rows = [list(row) for row in rows]
    for _ in range(draw.randint(0, 4)):
        row, at = draw.choice(rows), draw.randrange(6)
        match draw.randrange(4):
            case 0:
                rows.insert(draw.randrange(len(rows) + 1), draw.choice([[], row[:], row[:1]]))
            case 1:
                rows = [own[:at] + own[at + 1 :] for own in rows]
            case 2:
                rows = [[*own[:at], draw.choice(CELLS), *own[at:]] for own in rows]
            case 3:
                row[at : at + 1] = [draw.choice(CELLS)]
    return rows


def with_odd_value(draw, value):
    if isinstance(value, dict | list) and value and draw.random() < 0.85:
        key = draw.choice(list(value) if isinstance(value, dict) else range(len(value)))
        if draw.random() < 0.1:
            del value[key]
        else:
            value[key] = with_odd_value(draw, value[key])
        return value
    return draw.choice([*VALUES, [], [[]], {}, [1], {"a": 1}, [value]])


def with_odd_member(draw, archive):
    """Damage the XML inside, as the checksums would give away any damage to the archive."""
    with zipfile.ZipFile(io.BytesIO(archive)) as source:
        members = {name: source.read(name) for name in source.namelist()}
    name = draw.choice([own for own in members if re.search("sheet|content.xml|workbook|Str", own)])
    return zipped(members | {name: mangled(draw, members[name])})
