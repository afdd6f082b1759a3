"""Text as spans, broken into lines and put on the page.

A plain string is never parsed, so a name from the model cannot turn into markup.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from reportlab.lib.colors import Color
from reportlab.pdfgen.canvas import Canvas

from ... import fonts
from ...pdf import Lettering, ink
from .style import Style

SCRIPT_SIZE = 0.74  # of the type size, for subscripts and superscripts
RISE = {-1: -0.2, 0: 0.0, 1: 0.38}  # of the type size, by script
SLACK = 0.01  # pt: a line measured to fit must not break on round-off


class Span(NamedTuple):
    text: str
    font: str | None = None  # None takes the style's
    script: int = 0  # -1 below the line, 1 above it
    colour: Color | None = None


Rich: TypeAlias = tuple[Span, ...]
Text: TypeAlias = str | Rich

WORD = re.compile(r"[^ ]* +|[^ ]+")  # with the spaces that follow it
NEW_LINE: Rich = (Span("", script=1),)  # an empty superscript, which no text can contain


def rich(*parts: Text) -> Rich:
    spans: Rich = ()
    for part in parts:
        spans += (Span(part),) if isinstance(part, str) else part
    return spans


def joined(separator: Text, parts: Iterable[Text]) -> Rich:
    between, spans = rich(separator), list[Span]()
    for part in parts:
        spans += between
        spans += (Span(part),) if isinstance(part, str) else part
    return tuple(spans[len(between) :])


def stacked(*lines: Text) -> Rich:
    return joined(NEW_LINE, filter(None, lines))


def bold(text: Text, colour: Color | None = None) -> Rich:
    return tuple([Span(span.text, fonts.BOLD, span.script, colour) for span in rich(text)])


def tinted(text: Text, colour: Color) -> Rich:
    return tuple([Span(span.text, span.font, span.script, colour) for span in rich(text)])


def plain(text: Text) -> str:
    return "".join(span.text for span in rich(text))


def width(line: Text, style: Style) -> float:
    if isinstance(line, str):
        return fonts.width(line, style.size, style.font)
    size, font, _ = style
    total = 0.0
    for text, own, script, _ in line:
        total += fonts.width(text, size * SCRIPT_SIZE if script else size, own or font)
    return total


def extent(texts: Iterable[Text], style: Style) -> tuple[float, float]:
    """The width of the longest word, and of the longest line if none is wrapped."""
    lines = [(width(line, style), line) for text in texts for line in _paragraphs(text)]
    word = longest = 0.0
    for length, line in lines:
        longest = max(longest, length)
        if length > word:  # else none of its words can be the longest
            word = max([word, *(width(_trimmed(each), style) for each in _words(line))])
    return word, longest


def wrap(text: Text, style: Style, room: float) -> list[Rich]:
    """Break at spaces, and inside a word only where it is wider than a whole line."""
    lines: list[Rich] = []
    for paragraph in _paragraphs(text):
        if width(paragraph, style) <= room + SLACK:
            lines.append(paragraph)
            continue
        line: Rich = ()
        used = 0.0
        for word, length in _fitting(_words(paragraph), style, room):
            used += length
            if line and used > room + SLACK and used - _tail(word, style) > room + SLACK:
                lines.append(_merged(_trimmed(line)))
                line, used = (), length
            line += word
        lines.append(_merged(_trimmed(line)))
    return lines


def shortened(text: Text, style: Style, room: float, most: int = 1) -> list[Rich]:
    """At most so many lines, with an ellipsis if some are left out."""
    lines = wrap(text, style, room)
    if len(lines) <= most:
        return lines
    last = wrap(lines[most - 1], style, room - width("…", style))[0]
    return [*lines[: most - 1], rich(last, "…")]


class Typist:
    """Puts many lines into one text object, which is several times faster than one each."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas, self._lettering = canvas, Lettering(canvas)
        self._operators: list[str] = []
        self._colour: Color | None = None

    def __enter__(self) -> "Typist":
        return self

    def __exit__(self, *_: object) -> None:
        self._canvas.addLiteral(f"BT {' '.join(self._operators)} ET")
        self._operators, self._colour = [], None

    def line(self, x: float, y: float, line: Text, style: Style, align: float = 0.0) -> None:
        """`y` is the baseline. `align` is 0 to start at `x`, 0.5 to centre and 1 to end there."""
        add, (size, font, usual) = self._operators.append, style
        add(f"1 0 0 1 {x - align * width(line, style) if align else x:.2f} {y:.2f} Tm")
        for text, own, script, colour in (Span(line),) if isinstance(line, str) else line:
            if (colour := colour or usual) is not self._colour:
                add(f"{ink(colour)} rg")
                self._colour = colour
            if script:
                shown = self._lettering(text, own or font, size * SCRIPT_SIZE)
                add(f"{RISE[script] * size:.3f} Ts {shown} 0 Ts")
            else:
                add(self._lettering(text, own or font, size))

    def lines(
        self, x: float, top: float, lines: Iterable[Rich], style: Style, align: float = 0.0
    ) -> None:
        first, leading = top - style.size, style.leading
        for index, line in enumerate(lines):
            self.line(x, first - index * leading, line, style, align)


def _paragraphs(text: Text) -> list[Rich]:
    if isinstance(text, str):
        return [(Span(text),)]
    paragraphs, start = [], 0
    for index, span in enumerate(text):
        if span.script and not span.text:
            paragraphs.append(text[start:index])
            start = index + 1
    return [*paragraphs, text[start:]]


def _words(spans: Rich) -> Iterator[Rich]:
    """Each with the spaces that follow it."""
    word: Rich = ()
    for text, font, script, colour in spans:
        for piece in WORD.findall(text):
            word += (Span(piece, font, script, colour),)
            if piece[-1] == " ":
                yield word
                word = ()
    if word:
        yield word


def _fitting(words: Iterable[Rich], style: Style, room: float) -> Iterator[tuple[Rich, float]]:
    """Each word with its width, or each of its letters if it is too wide."""
    for word in words:
        length = width(word, style)
        if length <= room or length - _tail(word, style) <= room + SLACK:
            yield word, length
        else:
            letters = [(span._replace(text=letter),) for span in word for letter in span.text]
            yield from ((letter, width(letter, style)) for letter in letters)


def _tail(word: Rich, style: Style) -> float:
    """The width of the spaces at its end, which may hang over the end of a line."""
    return width(word, style) - width(_trimmed(word), style)


def _trimmed(line: Rich) -> Rich:
    return (*line[:-1], Span(line[-1].text.rstrip(" "), *line[-1][1:])) if line else line


def _merged(line: Rich) -> Rich:
    runs = groupby(line, key=itemgetter(1, 2, 3))
    return tuple([Span("".join([span.text for span in run]), *look) for look, run in runs])
