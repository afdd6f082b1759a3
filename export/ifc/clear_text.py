"""Entities of IFC4 as the lines of an exchange file, ISO 10303-21.

ifcopenshell gives the schema. It takes eight times as long as this to make an entity, and keeps
them all in memory, where a tall building has millions.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple, TextIO

from ifcopenshell import ifcopenshell_wrapper as express

SCHEMA = "IFC4"
WRITTEN = "2000-01-01T00:00:00"  # fixed, so that a rerun gives the same file
NOT_PLAIN = re.compile(r"[^ -~]")


class Entity(str):
    """What stands for one in an attribute: "#12", or a typed value such as "IFCREAL(1.)"."""

    __slots__ = ()


class Writer:
    def __init__(self, file: TextIO) -> None:
        self._file, self._count = file, 0

    def new(self, ifc_class: str, *values: Any, **attributes: Any) -> Entity:
        """Write an entity. Attributes that are left out, or None, are unset."""
        name, blank, places, enumerated = _layout(ifc_class)
        fields = blank.copy()
        given: list[tuple[Any, Any]] = [*enumerate(values), *attributes.items()]
        for key, value in given:
            if value is None:
                continue
            if type(value) is not Entity:
                value = f".{value}." if key in enumerated else encoded(value)
            fields[places[key]] = value
        return self.line(f"{name}({','.join(fields)})")

    def line(self, text: str) -> Entity:
        """Write an entity that is encoded already."""
        self._count += 1
        entity = Entity(f"#{self._count}")
        self._file.write(f"{entity}={text};\n")
        return entity

    def reserve(self, count: int) -> int:
        """The first of so many numbers, for entities that the caller will `write` as text."""
        self._count += count
        return self._count - count + 1

    def write(self, lines: str) -> None:
        self._file.write(lines)


@contextmanager
def exchange_file(path: Path, program: str) -> Iterator[TextIO]:
    name, system = encoded(path.name), encoded(program)
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write(
            "ISO-10303-21;\nHEADER;\n"
            "FILE_DESCRIPTION(('ViewDefinition [CoordinationView]'),'2;1');\n"
            f"FILE_NAME({name},'{WRITTEN}',(''),(''),{system},{system},'');\n"
            f"FILE_SCHEMA(('{SCHEMA}'));\nENDSEC;\nDATA;\n"
        )
        yield file
        file.write("ENDSEC;\nEND-ISO-10303-21;\n")


def typed(ifc_type: str, value: str | bool | float) -> Entity:
    return Entity(f"{ifc_type.upper()}({encoded(value)})")


def encoded(value: Any) -> str:
    """A length must be a float, since the file tells reals from integers."""
    kind: type = type(value)
    return _encoder(kind)(value)


@cache
def _encoder(kind: type) -> Callable[[Any], str]:
    encoders: dict[type, Callable[[Any], str]] = {
        Entity: str,
        str: _string,
        bool: lambda value: ".T." if value else ".F.",
        int: str,
        float: real,
        list: _list,
    }
    return next(encoders[base] for base in kind.__mro__ if base in encoders)


def _list(values: list[Any]) -> str:
    return f"({','.join([v if type(v) is Entity else encoded(v) for v in values])})"


@lru_cache(maxsize=4096)
def real(value: float) -> str:
    text = f"{value + 0.0:.15G}"
    if "." in text:
        return text
    digits, exponent, power = text.partition("E")
    return f"{digits}.{exponent}{power}"


@lru_cache(maxsize=4096)
def _string(text: str) -> str:
    return "'" + NOT_PLAIN.sub(_escaped, text.replace("\\", "\\\\").replace("'", "''")) + "'"


def _escaped(letter: re.Match[str]) -> str:
    code = ord(letter[0].encode(errors="replace").decode())  # half a surrogate pair becomes "?"
    return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"


class _Layout(NamedTuple):
    name: str
    blank: list[str]
    places: dict[str | int, int]  # of an attribute, by its name or its index
    enumerated: frozenset[str | int]


@cache
def _layout(ifc_class: str) -> _Layout:
    entity: Any = express.schema_by_name(SCHEMA).declaration_by_name(ifc_class)
    attributes = entity.all_attributes()
    named = [each.type_of_attribute().as_named_type() for each in attributes]
    is_enumerated = [bool(t and t.declared_type().as_enumeration_type()) for t in named]
    places = {key: index for index, each in enumerate(attributes) for key in (index, each.name())}
    return _Layout(
        ifc_class.upper(),
        ["*" if is_derived else "$" for is_derived in entity.derived()],
        places,
        frozenset(key for key, index in places.items() if is_enumerated[index]),
    )
