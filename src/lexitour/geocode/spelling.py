"""What the spellings of one name have in common."""

import re
from unicodedata import normalize

_WORD = re.compile(r"[^\W_]+")
_ACCENTS = re.compile("[\u0300-\u036f]")
_APOSTROPHES = re.compile("['`\u2018\u2019\u02bb\u02bc]")
_PLAIN_LETTERS = str.maketrans(
    {"\u0131": "i", "ł": "l", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe"}
)
_SHORT_FORMS = {
    **dict.fromkeys(("saint", "sankt", "sint"), "st"),
    **{"sainte": "ste", "fort": "ft", "mount": "mt", "upon": "on", "and": ""},
}


def words_in(name: str) -> list[str]:
    """Return the words without case, accents or punctuation, and with Saint as St."""
    text = name.casefold()
    if not text.isascii():
        text = _ACCENTS.sub("", normalize("NFKD", text)).translate(_PLAIN_LETTERS)
    if text.isalpha():
        return [_SHORT_FORMS.get(text) or text]
    words = (_SHORT_FORMS.get(word, word) for word in _WORD.findall(_APOSTROPHES.sub("", text)))
    return list(filter(None, words))


def key_of(name: str) -> str:
    return "".join(words_in(name))
