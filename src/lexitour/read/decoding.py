"""From bytes to text, in whatever encoding an editor or a spreadsheet saved them."""

import codecs
import re
from typing import NamedTuple

from lexitour.model.errors import InputError, shown
from lexitour.model.warning import InputWarning

# UTF-32 comes first, as its little-endian mark begins with UTF-16's.
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_DOS_END_OF_FILE = "\x1a"
_NOT_TEXT = "this is neither text, nor a workbook, nor a NumPy array."
_OTHER_FILES = {
    b"\x1f\x8b": "the file is compressed. Unpack it first, with gunzip.",
    b"%PDF-": "this is a PDF. Save the table in it as CSV or .xlsx.",
}
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


class Text(NamedTuple):
    """`content` has "\\n" line ends. `guessed` is the encoding, if the bytes did not show it."""

    content: str
    guessed: str | None

    def warnings(self) -> list[InputWarning]:
        if self.guessed is None:
            return []
        from lexitour.read.code_pages import doubt_about

        doubt = doubt_about(self.content.encode(self.guessed, "replace"), self.guessed)
        if doubt is None:
            return []
        message = (
            f"The text's encoding is a guess. {shown(doubt.word)} may be "
            f"{shown(doubt.rivals_word)}, or something else. Say which: --encoding {self.guessed} "
            f"for the first, or --encoding {doubt.rival} for the second."
        )
        return [InputWarning("guessed_encoding", message)]


def text_of(data: bytes | str, encoding: str | None = None) -> Text:
    text, guessed = (data, None) if isinstance(data, str) else _decoded(data, encoding)
    text = text.lstrip("\ufeff").rstrip(_DOS_END_OF_FILE + "\0")
    if "\0" in text:
        raise InputError(_NOT_TEXT)
    if not text or text.isspace():
        raise InputError("the file is empty.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Text(text, guessed)


def _decoded(data: bytes, encoding: str | None) -> Text:
    for start, refusal in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(refusal)
    if (wide := _wide_text(data)) is not None:
        return Text(wide, None)
    if encoding is not None and not data.startswith(codecs.BOM_UTF8):
        return Text(_as_told(data, encoding), None)
    try:
        return Text(data.decode("utf-8"), None)
    except UnicodeDecodeError as error:
        line = _line(data, error.start)
    if b"\0" in data.rstrip(b"\0"):
        raise InputError(_NOT_TEXT)
    if _is_mostly_utf8(data):
        raise InputError(
            f"line {line}: the text is not UTF-8, though the rest of the file is. Type that line's "
            "special characters again, or name the encoding with --encoding."
        )
    from lexitour.read.code_pages import likeliest

    data = data.removeprefix(codecs.BOM_UTF8)
    guessed = likeliest(data)
    return Text(data.decode(guessed), guessed)


def _wide_text(data: bytes) -> str | None:
    start = data[:400]
    if b"\0" not in start:
        return None
    for encoding in _WIDE_ENCODINGS:
        # Without a byte-order mark, the digits and separators show the order.
        opening = start.decode(encoding, "replace")
        if opening[0] == "\ufeff" or 2 * sum("\t" <= c <= "~" for c in opening) > len(opening):
            try:
                return data.decode(encoding)
            except UnicodeDecodeError:
                continue
    return None


def _as_told(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(
            f"line {_line(data, error.start)}: the text is not {encoding}. Try another --encoding."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"encoding: {shown(encoding)} is not known. Some are utf-8, cp1252, cp1250 and cp932."
        ) from None


def _is_mostly_utf8(data: bytes) -> bool:
    """Text in a code page seldom holds UTF-8 by chance."""
    text = data.removeprefix(codecs.BOM_UTF8).decode("utf-8", "surrogateescape")
    stray = _STRAY_BYTE.subn("", text)[1]
    return len(text) - len(text.encode("ascii", "ignore")) - stray > max(1, stray)


def _line(data: bytes, position: int) -> int:
    return 1 + max(data.count(b"\n", 0, position), data.count(b"\r", 0, position))
