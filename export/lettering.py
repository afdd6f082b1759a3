"""Text in a PDF: the operators that show it, and the fonts that they name.

A letter's code follows from its code point alone. So a page can be made without its file, and by
another process. reportlab gives codes in the order in which a file first uses the letters.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import Any

from reportlab.pdfbase import pdfdoc, pdfmetrics, ttfonts

from . import fonts

CODES = 255  # letters in one subset of an embedded font: code 0 is kept for a missing one


@lru_cache(maxsize=65536)
def shown(text: str, font: str, size: float) -> str:
    """Operators that set the font, show the text and move on by its width."""
    return " ".join(
        [f"/{name} {size:.6g} Tf <{codes.hex()}> Tj" for name, codes in _encoded(text, font)]
    )


def add_fonts(document: Any, lines: Iterable[tuple[str, str]]) -> None:
    """Give a reportlab document all that `shown` names for these texts, each with its font."""
    letters: dict[str, set[str]] = defaultdict(set)
    for text, font in lines:
        for name, run in _runs(text, font):
            letters[name].update(run)
    resources = document.idToObject[pdfdoc.BasicFonts].dict
    for name in sorted(letters):
        if not _is_embedded(name):
            resources[name] = resources[document.getInternalFontName(name).removeprefix("/")]
            continue
        for subset, held in groupby(sorted(letters[name]), _subset):
            by_code = {_code(letter): ord(letter) for letter in held}
            points = [by_code.get(code, 0) for code in range(max(by_code) + 1)]
            resources[f"{name}+{subset}"] = _embedded(document, name, subset, points)


def _encoded(text: str, font: str) -> Iterator[tuple[str, bytes]]:
    for name, run in _runs(text, font):
        if run.isascii():
            yield f"{name}+0", run.encode()
        elif _is_embedded(name):
            for subset, letters in groupby(run, _subset):
                yield f"{name}+{subset}", bytes(map(_code, letters))
        else:
            yield name, run.encode("utf-16-be")


def _runs(text: str, font: str) -> tuple[tuple[str, str], ...]:
    """A no-break space has done its work by now, and a search must find it as a space."""
    return fonts.runs(text.replace("\N{NO-BREAK SPACE}", " "), font)


def _is_embedded(font: str) -> bool:
    return all(font != name for name, _ in fonts.FALLBACKS)


def _subset(letter: str) -> int:
    return (ord(letter) - 1) // CODES


def _code(letter: str) -> int:
    return (ord(letter) - 1) % CODES + 1


def _embedded(document: Any, font: str, subset: int, points: list[int]) -> Any:
    registered: Any = pdfmetrics.getFont(font)
    face = registered.face
    name = f"{ttfonts.SUBSETN(subset).decode()}+{font}"
    to_unicode = ttfonts.makeToUnicodeCMap(name, points)
    entries = {
        "Type": "/Font",
        "Subtype": "/TrueType",
        "BaseFont": f"/{name}",
        "FirstChar": 0,
        "LastChar": len(points) - 1,
        "Widths": pdfdoc.PDFArray([face.getCharWidth(point) for point in points]),
        "ToUnicode": pdfdoc.PDFStream(content=to_unicode, filters=[pdfdoc.PDFZCompress]),
        "FontDescriptor": face.addSubsetObjects(document, name, points),
    }
    return document.Reference(pdfdoc.PDFDictionary(entries))
