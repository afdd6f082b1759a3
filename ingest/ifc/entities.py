"""What every part of the IFC reader needs to know about the library's entities."""

import operator
from typing import Any, TypeAlias

import ifcopenshell
from shapely.errors import ShapelyError

Entity: TypeAlias = Any  # they have their attributes only at run time

EXPORT_AGAIN = "Export the model again as IFC2X3 or IFC4."


class NotPlain(Exception):
    """The shape needs the mesher."""


# What the library and a malformed entity raise
FAULTS = (
    RuntimeError, AttributeError, TypeError, ValueError, LookupError, ArithmeticError,
    AssertionError, ShapelyError,
)  # fmt: skip


# Version 0.9 has a quicker way to an attribute than indexing.
_argument = getattr(ifcopenshell.entity_instance, "get_argument", operator.getitem)
_positions: dict[tuple[str, tuple[str, ...]], list[int]] = {}


def fields(entity: Entity, *names: str) -> list[Any]:
    """Attributes that are not inverse ones, for what is read by the thousand.

    The library looks a name up in the schema at each use, which takes longer than the reading.
    """
    key = entity.is_a(True), names
    if (positions := _positions.get(key)) is None:
        for name in names:
            getattr(entity, name)  # which says so if this class has no such attribute
        known = [entity.attribute_name(position) for position in range(len(entity))]
        positions = _positions[key] = [known.index(name) for name in names]
    return [_argument(entity, position) for position in positions]


def text(value: object) -> str:
    """A name as text, whatever the file has in its place."""
    return "" if value is None else str(value)
