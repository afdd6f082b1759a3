"""The report's fixed words, from a language file.

In a phrase, {name} stands for a value and $V_Ed$ for a symbol. Values are put in as they are.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from ...model.building import Building
from ..languages import language_file, translator
from .typesetting.formulas import symbol
from .typesetting.text import NEW_LINE, Rich, Text, rich

MARKS = re.compile(r"(\{\w+\}|\$\w+\$|\n)")
SYMBOL = re.compile(r"\b(\w_\w+)")
LETTERS = re.compile(r"[A-Za-z]+")


class Wording:
    def __init__(self, language: str = "en", building: Building | None = None) -> None:
        tables = {
            key: table for key, table in language_file(language).items() if key != "sentences"
        }
        self.language, self.entries = language, dict(_flattened(tables))
        self.translated = translator(language, building)
        self.term = cache(self._term)

    def __call__(self, key: str, /, **values: Text | int) -> Rich:
        return _filled(self.entries[key], values)

    def __contains__(self, key: str) -> bool:
        return key in self.entries

    def each(self, key: str, /, **values: Text | int) -> list[Rich]:
        return [_filled(phrase, values) for phrase in self.entries[key]]

    def _term(self, english: str) -> Rich:
        """A word from the design's records, such as a rule's name, or a setting's value."""
        key = f"terms.{english}"
        return self(key) if key in self else rich(_with_psi(self.translated(english)))

    def sentence(self, english: str) -> Rich:
        """A sentence of the design's own, never a user's, with symbols such as a_l typeset."""
        parts = SYMBOL.split(self.translated(english))
        return rich(*(symbol(part) if index % 2 else part for index, part in enumerate(parts)))

    def symbols(self, formula: str) -> str:
        """With the whole words in its symbols translated, as in A_needed."""
        return LETTERS.sub(lambda word: self.entries.get(f"symbols.{word[0]}", word[0]), formula)

    def storey(self, building: Building, storey: int) -> str:
        return self.translated(building.storey_name(storey))


def _with_psi(combination: str) -> str:
    return combination.replace("ψ0 ", "ψ₀ ").replace("ψ2 ", "ψ₂ ")


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _filled(phrase: str, values: Mapping[str, Text | int]) -> Rich:
    pieces = (values[piece] if isinstance(piece, str) else piece for piece in _pieces(phrase))
    return rich(*[str(piece) if isinstance(piece, int) else piece for piece in pieces])


@cache
def _pieces(phrase: str) -> tuple[str | Rich, ...]:
    """Its fixed parts as they are typeset, and between them the names of its values."""

    def piece(part: str) -> str | Rich:
        if part == "\n":
            return NEW_LINE
        if not MARKS.fullmatch(part):
            return rich(part)
        return symbol(part[1:-1]) if part[0] == "$" else part[1:-1]

    return tuple(map(piece, filter(None, MARKS.split(phrase))))
