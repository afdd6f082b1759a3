"""Find the members, or the source's elements, that an override selects."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...design.settings import StoreyRef
from ...design.tables import in_latin
from ...ingest.assembly.grid import ON_GRID
from ...ingest.assembly.orientation import in_axes
from ...ingest.assembly.tolerances import FLOOR_BAND, HEADROOM
from ...ingest.parts import Part
from ...model.arrays import Array
from ...model.building import BASE, Member, Wall
from ...model.notices import Refusal, name_some
from .setting_out import SettingOut
from .tables import Override, Selector

AT_A_POINT = ("column", "wall", "footing")
# Each value of these must select something: one that does not is a member that has gone.
PARTICULAR = ("members", "global_ids", "grid")
NOUNS = {
    "members": "member",
    "global_ids": "GlobalId or handle",
    "elements": "element named",
    "storeys": "storey",
    "grid": "grid position or axis",
    "layers": "layer",
    "materials": "material",
    "kinds": "kind",
}


@dataclass(frozen=True, eq=False)
class Candidate:
    """A member, or one part of the source, with what it can be selected by."""

    plan: SettingOut
    parts: tuple[Part, ...]
    member: Member | None = None

    @property
    def id(self) -> str:
        return self.member.id if self.member else self.parts[0].id

    @property
    def kind(self) -> str:
        return self.member.kind if self.member else self.parts[0].claim

    @cached_property
    def sources(self) -> set[str]:
        """The figures of one DXF entity are "1F#2" and so on, and answer to its handle too."""
        return {text for part in self.parts for text in (part.id, part.id.partition("#")[0])}

    @cached_property
    def figure(self) -> BaseGeometry:
        if self.member:
            return self.member.footprint
        return in_axes(self.parts[0].solid.plan, self.plan.placement)

    @cached_property
    def storeys(self) -> set[int]:
        """A wall or column is of the storeys that it stands in, and the rest of their floor."""
        if self.member:
            return {self.member.storey}
        solid, levels = self.parts[0].solid, [each.elevation for each in self.plan.storeys]
        stands_in = {
            index
            for index, (low, high) in enumerate(
                zip([self.plan.base, *levels], levels, strict=False)
            )
            if min(solid.top, high) - max(solid.bottom, low) >= HEADROOM
        }
        if solid.top <= self.plan.base + FLOOR_BAND or not levels:
            return {BASE}
        return stands_in or {min(sum(z + FLOOR_BAND < solid.top for z in levels), len(levels) - 1)}

    def texts(self, key: str) -> list[str]:
        parts, member = self.parts, self.member
        match key:
            case "members":
                return [self.id]
            case "global_ids":
                return [part.id for part in parts]
            case "elements":
                return [text for part in parts for text in (part.name, part.label)]
            case "layers":
                return [part.layer for part in parts]
            case "materials":
                own = [member.material.name, member.material.family] if member else []
                return [*own, *(ply.material for part in parts for ply in part.plies)]
        return [self.kind]

    def meets(self, key: str, value: StoreyRef) -> bool:
        if key == "storeys":
            return self.plan.storey(value) in self.storeys
        if key == "grid":
            return self._lies_at(str(value))
        if key == "global_ids":
            return value in self.sources
        pattern = _pattern(str(value), whole=key not in ("elements", "materials"))
        return any(pattern.fullmatch(_plain(text)) for text in self.texts(key))

    def _lies_at(self, text: str) -> bool:
        """A member that has moved off the grid, and kept its name, is still where its name says."""
        plan, figure = self.plan, self.figure
        if figure.is_empty:
            return False
        tags = set(self.id.split("-")[1:]) if self.member else set()
        corners = [plan.position(each) for each in text.split(":")]
        if len(corners) == 2 and corners[0] and corners[1]:
            box = shapely.MultiPoint([corners[0], corners[1]]).envelope
            return box.dwithin(figure.centroid, ON_GRID)
        if len(corners) == 1 and corners[0]:
            there = figure.dwithin(shapely.Point(corners[0]), ON_GRID / 2)
            there = there or figure.centroid.dwithin(shapely.Point(corners[0]), ON_GRID)
            by_name = self.kind == "column" and plan.grid.node(corners[0]).tag in tags
            return self.kind in AT_A_POINT and (there or by_name)
        axes = plan.axis(text)
        if not axes or self.kind in ("slab", "stair"):
            return False
        on_axis = {node.tag for node, _ in plan.grid.nodes if axes[0].name in node.axes}
        if len(tags & on_axis) == {"column": 1, "beam": 2}.get(self.kind):
            return True
        line = shapely.MultiLineString([[axis.start, axis.end] for axis in axes])
        return any(shapely.dwithin(line, shapely.points(e), ON_GRID).all() for e in self._runs())

    def _runs(self) -> Iterator[Array]:
        """The two ends of each straight length, or else the middle."""
        if isinstance(self.member, Wall):
            yield from (np.array([leg.start, leg.end]) for leg in self.member.legs)
        elif self.kind in ("beam", "wall"):
            box = shapely.get_coordinates(self.figure.minimum_rotated_rectangle)
            middles = (box[:-1] + box[1:]) / 2
            yield max(middles[::2], middles[1::2], key=lambda ends: math.dist(*ends))
        else:
            yield shapely.get_coordinates(self.figure.centroid)


@cache
def _plain(text: str) -> str:
    return in_latin(text)


@cache
def _pattern(value: str, whole: bool) -> re.Pattern[str]:
    """Only * is special, since layers and names have brackets in them."""
    pieces = [
        re.escape(piece) for piece in re.split(r"\*+", _plain(value if whole else f"*{value}*"))
    ]
    middle = "".join(f"(?>.*?{piece})" for piece in pieces[1:-1])
    return re.compile(pieces[0] + middle + (f".*{pieces[-1]}" if pieces[1:] else ""), re.DOTALL)


def members_of(plans: Sequence[SettingOut], parts: Iterable[Part]) -> list[Candidate]:
    by_id = defaultdict(list)
    for part in parts:
        by_id[part.id].append(part)
    return [
        Candidate(plan, tuple(part for id in member.source for part in by_id[id]), member)
        for plan in plans
        for member in (plan.building.members.values() if plan.building else ())
    ]


def elements_of(plans: Sequence[SettingOut], parts: Iterable[Part]) -> list[Candidate]:
    """Each is set out by the block whose ledger has it."""
    homes = {
        entry.source: plan for plan in plans if plan.building for entry in plan.building.ledger
    }
    return [Candidate(homes.get(part.id, plans[0]), (part,)) for part in parts]


def selected(entry: Override, candidates: Sequence[Candidate]) -> list[Candidate]:
    found = list(candidates)
    for key, values in _keys(entry):
        if key == "members":  # --resize names hundreds. A grid may have both an "a" and an "A".
            exact = {each.id for each in found}.intersection(entry.members)
            loose = [name for name in entry.members if name not in exact]
            found = [c for c in found if c.id in exact or any(c.meets(key, n) for n in loose)]
        elif key == "global_ids":
            wanted = set(entry.global_ids)
            found = [each for each in found if each.sources & wanted]
        else:
            found = [each for each in found if any(each.meets(key, value) for value in values)]
    return found


def _keys(entry: Override) -> list[tuple[str, Sequence[StoreyRef]]]:
    return [(key, getattr(entry, key)) for key in Selector.model_fields if getattr(entry, key)]


def refuse_unmatched(
    entry: Override, found: Sequence[Candidate], candidates: Sequence[Candidate]
) -> None:
    met = {("members", each.id) for each in found}
    met |= {("global_ids", source) for each in found for source in each.sources}
    for key, values in _keys(entry):
        for value in values:
            if (key, value) in met or any(each.meets(key, value) for each in found):
                continue
            if not any(each.meets(key, value) for each in candidates):
                raise Refusal(
                    "override-unmatched",
                    f'{entry.place}: the {NOUNS[key]} "{value}" matches nothing. '
                    f"{_cure(key, str(value), candidates)}",
                )
            if key in PARTICULAR and found:
                raise Refusal(
                    "override-unmatched",
                    f'{entry.place}: the {NOUNS[key]} "{value}" matches nothing that the other '
                    "keys of this override select. Take it out of the list.",
                )
    if not found:
        raise Refusal(
            "override-unmatched",
            f"{entry.place}: nothing meets {' and '.join(key for key, _ in _keys(entry))} "
            "together. Correct the override, or delete it.",
        )


def _cure(key: str, value: str, candidates: Sequence[Candidate]) -> str:
    plans = list({id(each.plan): each.plan for each in candidates}.values())
    if key == "storeys" and plans:
        return f"{plans[0].storeys_offered}."
    if key == "grid":
        axes = dict.fromkeys(axis.name for plan in plans for axis in plan.grid.axes)
        return f'Write it like "B/3", "B" or "A/1:C/3", from the axes {name_some([*axes], 40)}.'
    known = {_plain(text): text for each in candidates for text in each.texts(key) if text}
    near = [text for text in known if text.partition(".")[2] == _plain(value)]  # in another block
    near = near or get_close_matches(_plain(value), known, 4, 0.9 if key == "global_ids" else 0.6)
    if near := near or ([*known] if key in ("layers", "materials", "kinds") else []):
        return f"Did you mean {name_some([known[text] for text in near])}?"
    if key == "global_ids":
        return 'It has left the model or is no member: see the ledger of "armatura inspect".'
    return 'Correct it or delete it. "armatura inspect" shows what the model has.'
