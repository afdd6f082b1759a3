"""The fixed words on the sheets, from one file a language. In a phrase, {name} is a value."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib import resources
from typing import Any

from ...model.notices import Refusal

FILES = resources.files(f"{__package__}.languages")
LANGUAGES = tuple(sorted(f.name[:-5] for f in FILES.iterdir() if f.name.endswith(".toml")))


class Wording:
    """`words.name` is a phrase, `words.lines("name")` a list, and `words.of("name")` a table."""

    def __init__(self, entries: Mapping[str, Any], language: str) -> None:
        self.entries, self.language = entries, language

    def __getattr__(self, key: str) -> str:
        if key not in vars(self).get("entries", ()):
            raise AttributeError(key)
        phrase = vars(self)[key] = self[key]  # next time it is found without this call
        return phrase

    def __getitem__(self, key: str) -> str:
        return str(self.entries[key])

    def lines(self, key: str) -> tuple[str, ...]:
        return tuple(self.entries[key])

    def of(self, table: str) -> "Wording":
        return Wording(self.entries[table], self.language)


@cache
def wording(language: str) -> Wording:
    if language not in LANGUAGES:
        message = f'There are no drawings in "{language}". Choose {" or ".join(LANGUAGES)}.'
        raise Refusal("unknown-language", message)
    return Wording(tomllib.loads(FILES.joinpath(f"{language}.toml").read_text("utf-8")), language)


ENGLISH = wording("en")
