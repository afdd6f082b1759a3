"""TOML files as people save them, with mistakes reported by line, cause and cure."""

import os
import re
import tomllib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self, TypeVar

from pydantic import BaseModel, ValidationError

from ..ingest.encodings import decoded, page_assumed
from ..model.notices import Notice, Refusal
from .mistakes import POINT, explained, keys_of

Model = TypeVar("Model", bound=BaseModel)
Location = tuple[int | str, ...]

# What a line that TOML rejects probably meant.
HINTS = (
    (r"[=\[]\s*-?\d+,\d", POINT),
    (r"[“”‘’]", 'Use straight quotes (").'),
    (r'=\s*"[^"]*\\', "Put text with a backslash between single quotes."),
    (r"=\s*-?[\d.]+\s*[^\W\d]", "Give the number alone, or put text between quotes."),
    (r"=\s*-?\.\d", "Put a 0 before the point."),
    (
        r"=\s*\[?\s*[^\s\"'\[{\d+-]",
        "Put text between quotes, and write true and false in lower case.",
    ),
    (r"^\w+\s*:", "Write key = value."),
)
TWICE = "It is given twice: keep one."
PATH = re.compile(r'(\b(?:source|names|annex|title_block|file)\s*=\s*")([^"\n]*)"')
ESCAPE = re.compile(r"\\\\|\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}")
# Text and comments, or else a blank that a word processor or a web page has left.
STRAY_BLANK = re.compile(
    r"""("{3}[\s\S]*?"{3}|'{3}[\s\S]*?'{3}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*)"""
    r"|[\xa0\u2000-\u200b\u202f\ufeff]"
)
HEADER = re.compile(r"\s*(\[\[?)\s*([A-Za-z_\"'][^\]=,]*)\]\]?\s*(#.*)?$")


@dataclass(frozen=True)
class TomlFile:
    name: str
    lines: list[str]  # valid TOML, after any repair
    values: dict[str, Any]
    notices: tuple[Notice, ...] = ()

    @classmethod
    def read(cls, path: Path) -> Self:
        text, page = _text_of(path)
        text = STRAY_BLANK.sub(lambda found: found[1] or " ", PATH.sub(_with_backslashes, text))
        lines = text.split("\n")
        try:
            return cls(path.name, lines, tomllib.loads(text), _assumed(path.name, lines, page))
        except (ValueError, RecursionError) as error:
            found = re.search(r" \(at line (\d+)", str(error))
            number = int(found[1]) if found else len(text.rstrip().split("\n"))
            line, cause = lines[number - 1].strip(), str(error).split(" (at ")[0]
            cures = (hint for form, hint in HINTS if re.search(form, line))
            cure = TWICE if cause.startswith("Cannot") else next(cures, "Correct the line.")
            message = f"{path.name}, line {number}: {cause} in `{line:.120}`. {cure}"
            raise Refusal("project-file", message) from error

    def validated(self, build: Callable[[dict[str, Any]], Model], model: type[Model]) -> Model:
        try:
            return build(self.values)
        except ValidationError as error:
            # A key of several types fails as each. The deepest failure is nearest to the intent.
            problems = {tuple(keys_of(p["loc"], self.values)): p for p in error.errors()[::-1]}
            messages = []
            for path, problem in reversed(problems.items()):
                deeper = any(other != path == other[: len(path)] for other in problems)
                if not deeper or problem["type"] == "missing":
                    keys = [part for part in path if isinstance(part, str)]
                    line = self.lines[number - 1] if (number := self._line_of(path)) else ""
                    messages.append(f"{self.place(path)}: {explained(problem, keys, line, model)}")
            raise Refusal("project-file", " ".join([*dict.fromkeys(messages)][:3])) from error

    def place(self, location: Sequence[int | str]) -> str:
        number = self._line_of(location)
        return f"{self.name}, line {number}" if number else self.name

    @cached_property
    def _headers(self) -> dict[Location, int]:
        """The index of the line of each [table], and of each [[table]] by its count."""
        headers: dict[Location, int] = {}
        counts: dict[Location, int] = {}
        for index, line in enumerate(self.lines):
            if found := HEADER.match(line):
                *parents, last = (key.strip(" \"'") for key in found[2].split("."))
                path: Location = ()
                for key in parents:
                    path = (*path, key, *([counts[*path, key]] if (*path, key) in counts else []))
                path = (*path, last)
                headers.setdefault(path, index)
                if found[1] == "[[":
                    counts[path] = counts.get(path, -1) + 1
                    headers[*path, counts[path]] = index
        return headers

    def _line_of(self, location: Sequence[int | str]) -> int | None:
        """From the nearest table's header, follow the remaining keys down the file."""
        depth = len(location)
        while depth and tuple(location[:depth]) not in self._headers:
            depth -= 1
        found = self._headers.get(tuple(location[:depth]))
        for key in (part for part in location[depth:] if isinstance(part, str)):
            pattern = re.compile(rf"""(^|[\[.{{,])\s*["']?{re.escape(key)}["']?\s*[=\].]""")
            hits = (i for i in range(found or 0, len(self.lines)) if pattern.search(self.lines[i]))
            found = next(hits, found)
        return None if found is None else found + 1


def _text_of(path: Path) -> tuple[str, str]:
    def names_a_file(text: str) -> bool:
        written = re.findall(r"""=\s*["']([^"'\n\0]{1,200}\.\w{3,6})["']""", text)
        paths = (path.parent / name.replace("\\", "/") for name in written if not name.isascii())
        return any(map(os.path.isfile, paths))

    try:
        data = path.read_bytes()
        text, page = decoded(data, names_a_file)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        message = f"{path.name}, line {line}: the text is damaged or in more than one encoding."
        raise Refusal("project-file", f"{message} Save the file as UTF-8.") from error
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        message = f"Cannot read {path}: {cause}. Check the name and the folder."
        raise Refusal("project-file", message) from error
    return re.sub(r"\r+\n?", "\n", text).rstrip("\x1a\0"), page


def _with_backslashes(found: re.Match[str]) -> str:
    """In a path that is pasted from Windows, the \\n of "plans\\new.dxf" is no new line."""
    path = found[2]
    return found[1] + (path.replace("\\", "\\\\") if "\\" in ESCAPE.sub("", path) else path) + '"'


def _assumed(name: str, lines: Sequence[str], page: str) -> tuple[Notice, ...]:
    if not page:
        return ()
    foreign = [(number, line) for number, line in enumerate(lines, 1) if not line.isascii()]
    values = [(n, line) for n, line in foreign if not line.partition("#")[0].isascii()]
    number, line = (values or foreign or [(1, "")])[0]
    message = page_assumed(name, page, number, line)
    return (Notice("code-page", "warning" if values else "info", message),)
