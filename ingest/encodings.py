"""Decode a text file that a person saved, judging a Windows code page by the words in it.

General detectors need a page of prose. A project file may have one word that is not ASCII.
"""

import codecs
import re
from collections.abc import Callable
from itertools import pairwise

# The letters of each language, the commonest first. A word is all in one of these scripts.
SCRIPTS = {
    "cp1253": ("αοιετνσρκπςμλυηάίόέγδωήύχθφώβξζψϊϋΐΰ",),
    "cp1251": ("оаеинтрсвлкдмпуяыгзбьчйіжхшюцщфэъїєёјљњћђџўґ",),
}
# The letters that each language adds to ASCII.
LATIN = {
    "cp1252": ("äöüß", "éèàçêôâîûùëïœ", "áéíóúñüºª", "ãçáéíóõúâêôàºª", "àèéìòù", "åæøé", "åäöé"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
}
NAMES = {
    "cp1253": "Greek",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
}
SIGNS = "–—‘’“”„«»…°±·×€§\xa0"  # these say nothing of the language
DIAMETER = re.compile(r"(?<![^\W\d])[ØøΦφФф] ?\d")
ODD_GREEK = re.compile(r"ς\w|σ$|[άέήίόύώ]\w*[άέήίόύώ]|^[^άέήίόύώ]{6,}$")
ODD_WESTERN = re.compile(r"õ(?!e)|ã(?![oes]|$)|^[ªº]\w|æ([aeiou]|$)|ø[aeiíáì]|è[aiíko]")


def decoded(data: bytes, confirms: Callable[[str], bool] = lambda _: False) -> tuple[str, str]:
    """The text, and the code page if one had to be assumed. Raises `UnicodeDecodeError`.

    `confirms` may know the right text when it sees it, such as by a file that it names.
    """
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    try:
        return data.decode(encoding).lstrip("\ufeff"), ""
    except UnicodeDecodeError:
        # A file that is UTF-8 in part is damaged, and a code page would garble the rest.
        partly = sum(not c.isascii() for c in data.decode("utf-8", "ignore"))
        most = 4 * partly > sum(byte > 127 for byte in data) > 8
        if encoding != "utf-8-sig" or data.startswith(codecs.BOM_UTF8) or most:
            raise
        texts = {page: data.decode(page, "replace") for page in NAMES}
        if not (texts := {page: text for page, text in texts.items() if "\ufffd" not in text}):
            raise
    page = max(texts, key=lambda page: (confirms(texts[page]), _likeness(texts[page], page)))
    return texts[page], page


def page_assumed(name: str, page: str, number: int, line: str) -> str:
    """For a notice. It shows a line as it was read, since one short word can mislead."""
    return (
        f"{name} is not UTF-8, and is read in the code page {page} ({NAMES[page]}). Line {number} "
        f"then reads `{line.strip():.60}`. If that is wrong, save the file as UTF-8."
    )


def _likeness(text: str, page: str) -> float:
    diameters = len(DIAMETER.findall(text))
    text = re.sub(r"m[²³]", " ", DIAMETER.sub(" ", text))
    strays = sum(not (c.isascii() or c.isalpha() or c in SIGNS) for c in text)
    words = [word for word in re.findall(r"[^\W\d_]+", text) if not word.isascii()]
    jumbled = sum(a.islower() and b.isupper() for w in words for a, b in pairwise(w))
    fit = _in_script if page in SCRIPTS else _in_latin
    best = max(sum(fit(word, letters) for word in words) for letters in (SCRIPTS | LATIN)[page])
    return best + 3 * diameters - 3 * (strays + jumbled)


def _in_script(word: str, letters: str) -> float:
    own = [c for c in word.lower() if not c.isascii()]
    if len(own) < len(word):
        return -2.0 * len(own)
    odd = "α" in letters and not word.isupper() and bool(ODD_GREEK.search(word.lower()))
    ranks = [letters.index(c) if c in letters else len(letters) for c in own]
    return sum(1.5 - 2 * rank / len(letters) for rank in ranks) - 2 * odd - (len(word) == 1)


def _in_latin(word: str, letters: str) -> float:
    own = [c for c in word.lower() if not c.isascii()]
    if len(own) == len(word) > 1:
        return -2.0 * len(own)
    odd = len(ODD_WESTERN.findall(word.lower()))
    return sum(1.0 if c in letters else -1.0 for c in own) - 2 * odd
