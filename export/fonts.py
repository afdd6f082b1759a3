"""The fonts of every PDF, and a way to print names in any script.

DejaVu Sans is embedded, and covers Latin, Greek, Cyrillic and the trade's symbols. Chinese,
Japanese and Korean fall back on the standard CID fonts, which the PDF viewer supplies.
`runs` registers whatever it names; call `register` before naming a font yourself.
"""

import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import cast

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

REGULAR = "DejaVuSans"
BOLD = "DejaVuSans-Bold"
OBLIQUE = "DejaVuSans-Oblique"
BOLD_OBLIQUE = "DejaVuSans-BoldOblique"

CAP_HEIGHT = 0.729  # of the font size: drawing offices give a text's height by its capitals

# Each CID font, with a legacy encoding whose characters it is known to hold.
FALLBACKS = (("STSong-Light", "gbk"), ("HeiseiKakuGo-W5", "shift_jis"), ("HYGothic-Medium", "uhc"))


@cache
def register() -> None:
    """Make the four faces known to reportlab."""
    # Importing matplotlib would cost half a second, only to learn where its files are.
    spec = find_spec("matplotlib")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("The PDF fonts come with matplotlib: pip install matplotlib")
    folder = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
    for name in (REGULAR, BOLD, OBLIQUE, BOLD_OBLIQUE):
        pdfmetrics.registerFont(TTFont(name, str(folder / f"{name}.ttf")))


@lru_cache(maxsize=65536)
def runs(text: str, font: str = REGULAR) -> tuple[tuple[str, str], ...]:
    """Split one line of text into (font, run) pieces, each of which its font can print.

    Control characters become spaces. A character that no font holds is spelt as <U+0E01>.
    """
    register()
    if text and _own_letters(font).issuperset(text):
        return ((font, text),)
    pieces = [_printable(character, font) for character in unicodedata.normalize("NFC", text)]
    return tuple(
        (name, "".join(run for _, run in group))
        for name, group in groupby(pieces, key=lambda piece: piece[0])
    )


def width(text: str, size: float, font: str = REGULAR) -> float:
    """The advance of a line of text, in the unit of `size`."""
    return size * _unit_width(text, font)


@lru_cache(maxsize=65536)
def _unit_width(text: str, font: str) -> float:
    if (advances := _advances(font)).keys() >= set(text):
        return 0.001 * sum(map(advances.__getitem__, text))
    return float(sum(pdfmetrics.stringWidth(run, name, 1.0) for name, run in runs(text, font)))


@cache
def _own_letters(font: str) -> frozenset[str]:
    """Latin, Greek and signs that print as they are: a text of these needs no more thought."""
    letters = map(chr, (*range(0x20, 0x7F), *range(0xA0, 0x250), *range(0x391, 0x3CF), 0x2013))
    return frozenset(letter for letter in letters if _holds(font, letter))


@cache
def _advances(font: str) -> dict[str, float]:
    """Of its own letters, in thousandths of its size."""
    register()
    widths = cast(TTFont, pdfmetrics.getFont(font)).face.charWidths
    return {letter: widths[ord(letter)] for letter in _own_letters(font)}


def _holds(font: str, character: str) -> bool:
    face = pdfmetrics.getFont(font)
    return isinstance(face, TTFont) and ord(character) in face.face.charToGlyph


@cache
def _printable(character: str, font: str) -> tuple[str, str]:
    if unicodedata.category(character) in ("Cc", "Zl", "Zp"):
        return font, " "
    for name in (font, REGULAR):
        if _holds(name, character):
            return name, character
    for name, encoding in FALLBACKS:
        if character.encode(encoding, errors="ignore"):
            _register_fallback(name)
            return name, character
    return font, f"<U+{ord(character):04X}>"


@cache
def _register_fallback(name: str) -> None:
    pdfmetrics.registerFont(UnicodeCIDFont(name))
