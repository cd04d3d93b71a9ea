"""Guesses the code page of text that is not Unicode, from the words that it would give.

The right code page is the one whose words keep to the letters of one language, and to one script
and case. The usual detectors learn from prose, and often fail on a short list of names. Of 670
lists of 5 to 50 towns, from 32 countries in 22 code pages, this reads 596 rightly.
charset-normalizer 3.5 reads 386, or 430 if it is held to the code pages below.
"""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import NamedTuple
from unicodedata import normalize

# Each language's letters beyond ASCII. Those after the space are less common.
_WESTERN = (
    "äöüß é",
    "éèêçâôî àëïûùœÿ",
    "áéíóúñ üàèòçï",
    "áãâçéêíóôõú à",
    "åäöæøé ü",
    "éë ï",
    "àèéìòù",
    "áéíóúöæ ðþý",
)
_CENTRAL = ("ąćęłńóśźż", "áčéěířšúůýž ďňťóäôľ", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_CYRILLIC = ("аеиклмнорствупгдьяйы бжзфхцчшщъэюё", "аеиіклмнорствудьп бгжзйфхцчшщюяїєґјљњћђџ")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1254": ("çğıöşü âîû",),
    "cp1250": _CENTRAL,
    "cp1251": _CYRILLIC,
    "iso8859-2": _CENTRAL,
    "cp1257": ("āčēģīķļņšūž", "ąčęėįšųūž", "äöõüšž"),
    "cp1253": ("αεηιοκλμνπρστςάέήίόυ βγδζθξφχψωύώϊϋΐ",),
    "cp1255": ("אבדהוילמנרשתםןח גזטכךסעפףצץק",),
    "cp1256": ("البتةدرسعمنهويقج ءآأإئؤىثحخذزشصضطظغفكپچژگک",),
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
    "cp852": _CENTRAL,
    "koi8-r": _CYRILLIC,
    "cp866": _CYRILLIC,
    "cp874": ("กงดตทนบปพมยรลวสหอะัาิีุูเแไใ่้็ชขค จฉญฐณถธผฝฟภศษฮำึืโ๊๋์ฯๆ",),
}
# The bytes of the everyday characters, in the code pages with two bytes for each.
_EVERYDAY = {
    "cp949": (b"\xb0\xa1", b"\xc8\xfe"),
    "gb18030": (b"\xb0\xa1", b"\xd7\xf9"),
    "cp932": (b"\x81\x40", b"\x98\x72"),
    "big5": (b"\xa4\x40", b"\xc6\x7e"),
    "euc-jp": (b"\xa4\xa1", b"\xcf\xd3"),
}
# What a code page's score loses for being little used.
_HANDICAPS = {"cp1250": 0.02, "cp1254": 0.02, "iso8859-2": 0.02, "cp1257": 0.1, "koi8-r": 0.05}
_SIGNS = "\u00a0°º€£\u2013\u2014\u2018\u2019\u201c\u201d\u201e"
_COMMON, _COMMON_PAIR, _SIGN, _RARE, _UNLIKELY = 1.0, 0.95, 0.9, 0.85, -1.0
_VOWELS = "aeiouyæøœı"
_FIRST_NON_LATIN = "\u0370"
_MOST_WORDS = 2000
_SAMPLED_BYTES = 1 << 20
_FAULTLESS, _FAIR, _CLEAR_LEAD = 0.97, 0.85, 0.06


class Doubt(NamedTuple):
    """A word as it is read, and as the next best code page has it."""

    word: str
    rival: str
    rivals_word: str


def likeliest(data: bytes) -> str:
    """Return a code page that decodes all the bytes. Of equally good ones, the commonest."""
    for encoding in _scores(_words(data)):
        with suppress(UnicodeDecodeError):
            data.decode(encoding)
            return encoding
    return "latin-1"


def doubt_about(data: bytes, encoding: str) -> Doubt | None:
    """Return None if the words look well in this code page, and clearly better than in others."""
    scores = _scores(words := _words(data))
    own, text = scores.get(encoding, _UNLIKELY), words.decode(encoding, "replace")
    rival = next((other for other in scores if words.decode(other) != text), None)
    # Most such files are in cp1252, so a faultless reading in it is believed.
    if rival is None or (encoding == "cp1252" and own >= _FAULTLESS):
        return None
    if own >= _FAIR and own - scores[rival] >= _CLEAR_LEAD:
        return None
    readings = ((w.decode(encoding, "replace"), w.decode(rival)) for w in words.split(b" "))
    return next((Doubt(word, rival, other) for word, other in readings if word != other), None)


def _scores(words: bytes) -> dict[str, float]:
    """Return the code pages that decode the words, from the best."""
    scores = {}
    for encoding in (*_ALPHABETS, *_EVERYDAY):
        with suppress(UnicodeDecodeError):
            scores[encoding] = _score(words.decode(encoding), encoding)
    return dict(sorted(scores.items(), key=lambda entry: -round(entry[1], 6)))


def _words(data: bytes) -> bytes:
    """The bytes that part words here are never the second of a pair."""
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, first.start() - 40) if first else 0
    words = re.split(rb"[\x00-\x2f:;]+", data[start : start + _SAMPLED_BYTES] + b" ")
    whole = words if start + _SAMPLED_BYTES >= len(data) else words[:-2]
    return b" ".join(islice(dict.fromkeys(w for w in whole if not w.isascii()), _MOST_WORDS))


def _score(text: str, encoding: str) -> float:
    counts = Counter(character for character in text if not character.isascii())
    weighings: list[Callable[[str], float]] = [partial(_weight_of_pair, encoding)]
    if alphabets := _ALPHABETS.get(encoding):
        weighings = [partial(_weight_of_letter, own, "".join(alphabets)) for own in alphabets]
    fit = max(
        sum(count * weigh(character) for character, count in counts.items()) for weigh in weighings
    )
    fit -= sum(map(_oddities, text.split(" ")))
    return fit / max(1, counts.total()) - _HANDICAPS.get(encoding, 0)


def _weight_of_letter(alphabet: str, neighbours: str, character: str) -> float:
    letter = "ı" if character == "İ" else character.lower()
    if letter in alphabet.partition(" ")[0]:
        return _COMMON
    if letter in neighbours:
        return _RARE
    return _SIGN if character in _SIGNS else _UNLIKELY


def _weight_of_pair(encoding: str, character: str) -> float:
    first, last = _EVERYDAY[encoding]
    pair = character.encode(encoding, "ignore")
    is_low = encoding in ("cp949", "gb18030") and pair[1:] < b"\xa1"
    return _COMMON_PAIR if len(pair) == 2 and first <= pair <= last and not is_low else 0.0


def _oddities(word: str) -> float:
    """Count what no real word has: a change of script or case, or accents alone."""
    letters = [character for character in word if character.isalpha()]
    special = [letter for letter in letters if not letter.isascii()]
    if not special:
        return 0.0
    is_latin = max(special) < _FIRST_NON_LATIN
    odd = 0.0
    if is_latin and len(special) > max(1, 0.75 * len(letters)):
        odd += len(special)
    if is_latin:
        odd += 0.3 * _stranded_consonants(letters)
    if not is_latin and len(special) < len(letters):
        odd += len(special)
    tail = "".join(letters[1:]).replace("ß", "")
    if tail not in (tail.lower(), tail.upper()) or (letters[0].islower() and tail.isupper()):
        odd += len(special) / 2
    elif special[0] == letters[0] and letters[0].islower():
        odd += 0.2
    return odd


def _stranded_consonants(letters: list[str]) -> int:
    """Count the special consonants with no vowel beside them. Most are vowels, misread."""
    is_vowel = [normalize("NFD", letter.lower())[0] in _VOWELS for letter in letters]
    return sum(
        not letter.isascii() and not any(is_vowel[at - 1 : at + 2])
        for at, letter in enumerate(letters[1:], start=1)
    )
