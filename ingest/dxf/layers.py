"""What each layer holds: as the project file says, as its name says, or by its shapes."""

from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Literal, NamedTuple

import shapely

from ..finder import Finder
from ..options import LayerRole
from .drawing import Drawing, Shell, Stroke, Text
from .text.words import is_joinery, layer_role, role_despite_name


class Layer(NamedTuple):
    role: LayerRole
    basis: Literal["project file", "name", "shape", "switched off", "unsure"]


def name_layers(
    drawing: Drawing, chosen: Mapping[str, LayerRole], hidden: frozenset[str]
) -> dict[str, Layer]:
    items: list[Stroke | Text | Shell] = [*drawing.strokes, *drawing.texts, *drawing.shells]
    lettered = {text.layer for text in drawing.texts}
    layers = {}
    for name in sorted({item.layer for item in items}):
        given = [role for key, role in chosen.items() if key.casefold() == name.casefold()]
        given += [role for key, role in chosen.items() if matches(key, name)]
        role = layer_role(name) if name in lettered else role_despite_name(name)
        if given:
            layers[name] = Layer(given[0], "project file")
        elif name.casefold() in hidden:
            layers[name] = Layer("ignored", "switched off")
        elif role == "any wall":
            layers[name] = Layer("infill", "unsure")
        elif role == "ignored":
            layers[name] = Layer("ignored" if is_joinery(name) else "text", "name")
        else:
            layers[name] = Layer(role, "name") if role else Layer("auto", "shape")
    return layers


def matches(key: str, name: str) -> bool:
    return fnmatchcase(name.casefold(), key.casefold().replace("[", "[[]"))


def by_layer(strokes: Iterable[Stroke]) -> list[list[Stroke]]:
    groups: dict[str, list[Stroke]] = {}
    for stroke in strokes:
        groups.setdefault(stroke.layer, []).append(stroke)
    return list(groups.values())


def are_concrete(walls: Sequence[Stroke], beams: Sequence[Stroke], architectural: bool) -> bool:
    """Whether a layer that says only "wall" holds structure.

    It does on a framing plan, unless its walls run under the beams, as masonry does.
    """
    if architectural:
        return False
    finder = Finder((beam.line, beam.line) for beam in beams)
    beside = (
        wall.line.intersection(shapely.union_all(finder.near(wall.line, 0.2)).buffer(0.2)).length
        for wall in walls
    )
    return sum(beside) < sum(wall.line.length for wall in walls) / 2
