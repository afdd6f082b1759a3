"""The storeys and the grid that the project file places things by, in the source's coordinates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import shapely

from ...design.settings import StoreyRef
from ...design.tables import in_latin
from ...ingest.assembly.grid import Grid
from ...ingest.parts import Source
from ...model.building import BASE, Building, GridAxis, Placement, Point, Storey
from ...model.notices import Refusal, name_some
from .tables import Add, Entry, Place

GROUND_REACH = 1.5  # m: a source's storey nearer than this to its lowest part is the ground


@dataclass(frozen=True)
class SettingOut:
    base: float
    storeys: tuple[Storey, ...]
    grid: Grid
    building: Building | None = None

    @classmethod
    def of(cls, building: Building) -> Self:
        return cls(building.base, building.storeys, Grid(building.grid), building)

    @classmethod
    def drawn(cls, source: Source) -> Self:
        """Of a source that has no structure until some is added."""
        walls = [part for part in source.parts if part.claim == "wall"] or source.parts
        base = min((part.solid.bottom for part in walls), default=0.0)
        above = (storey for storey in source.storeys if storey.elevation > base + GROUND_REACH)
        return cls(base, tuple(sorted(above, key=lambda s: s.elevation)), Grid(source.grid))

    @property
    def placement(self) -> Placement:
        return self.building.placement if self.building else Placement()

    @property
    def block(self) -> str:
        return self.building.block if self.building else ""

    def angle(self, otherwise: float) -> float:
        return self.building.placement.angle if self.building else otherwise

    def position(self, text: str) -> Point | None:
        """In the building's axes. With several blocks, "B.A/1" is on the grid of block B."""
        forms = [text, text.removeprefix(f"{self.block}.")]
        return next(filter(None, map(self._crossings.get, [*forms, *map(_squeezed, forms)])), None)

    @cached_property
    def _crossings(self) -> dict[str, Point]:
        """As people write them: "B/3", "3-B" or "B3"."""
        exact = {
            form: point
            for node, point in reversed(self.grid.nodes)
            for order in (node.axes[::-1], node.axes)
            for form in (node.tag, "/".join(order), "-".join(order))
        }
        return {_squeezed(form): point for form, point in exact.items()} | exact

    def axis(self, text: str) -> list[GridAxis]:
        names = {in_latin(name) for name in (text, text.removeprefix(f"{self.block}."))}
        exact = [axis for axis in self.grid.axes if axis.name == text]
        return exact or [axis for axis in self.grid.axes if in_latin(axis.name) in names]

    def point(self, place: Place | None, entry: Entry) -> Point:
        if not isinstance(place, str):
            return place or (0.0, 0.0)
        if found := self.position(place):
            return self.placement.to_source((*found, 0.0))[:2]
        axes = name_some([axis.name for axis in self.grid.axes], 40)
        cure = f'Write it like "B/3", from the axes {axes}.' if axes else "Give a point, [x, y]."
        raise Refusal("unknown-name", f'{entry.place}: the grid has no position "{place}". {cure}')

    def storey(self, wanted: StoreyRef) -> int | None:
        """Names come before numbers that are written as text."""
        names = [storey.name.casefold() for storey in self.storeys]
        text = str(wanted).strip().casefold()
        if isinstance(wanted, str) and text in names:
            return names.index(text)
        numbers = {str(index + 1): index for index in range(BASE, len(names))}
        return {**numbers, "base": BASE}.get(text)

    def levels(self, entry: Add) -> Iterator[tuple[float, float]]:
        """The bottom and the top of each storey of an addition."""
        if not entry.storeys:
            yield entry.bottom_m or 0.0, self.base if entry.top_m is None else entry.top_m
        heights = [self.base, *(storey.elevation for storey in self.storeys)]
        for wanted in dict.fromkeys(entry.storeys):
            index = self.storey(wanted)
            if index is None or (index == BASE and entry.kind != "beam"):
                raise Refusal(
                    "unknown-name",
                    f'{entry.place}: there is no storey "{wanted}" for a {entry.kind}. '
                    f"{self.storeys_offered}, or give the levels in metres.",
                )
            yield heights[max(index, 0)], heights[index + 1]

    @property
    def storeys_offered(self) -> str:
        listed = [f'{number} ("{each.name}")' for number, each in enumerate(self.storeys, 1)]
        return f"Choose from {name_some(listed, 30)}" if listed else "Name the storeys in the model"


def setting_out_for(entry: Add, plans: Sequence[SettingOut]) -> SettingOut:
    """Of several blocks, the first with the entry's grid position, or the nearest to its point."""
    place = entry.at or (entry.line or entry.outline)[0]

    def distance(plan: SettingOut) -> float:
        if isinstance(place, str):
            return plan.position(place) is None
        spot = shapely.Point(plan.placement.from_source(place))
        members = plan.building.members.values() if plan.building else ()
        return min((spot.distance(member.footprint) for member in members), default=0.0)

    return plans[0] if len(plans) == 1 else min(plans, key=distance)


def _squeezed(text: str) -> str:
    return in_latin("".join(text.split()))
