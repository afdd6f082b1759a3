"""Find the base and the floors from the geometry, and name them from the source's storeys."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

from ...model.building import BASE, Beam, Slab, Storey
from ...model.sections import Section
from ..finder import Finder
from ..plan import DIGITS, common, grown, point3
from .journal import Journal, Remark
from .spans import is_level, plan_length, soffit
from .tolerances import FLOOR_BAND, HEADROOM, REACH, ROUNDING, SLIVER, TOUCH

FLOOR_PER_BEAM = 2.0  # m² of floor that a metre of beam stands for, where there is no slab
SMALLEST_MEZZANINE = 15.0  # m²: less slab than this between two floors is a landing
MINOR_LEVEL = 0.3  # beams that amount to less than this share of the largest floor are no floor
NAME_REACH = 1.0  # m: the source's storey may be the finished floor, or the soffit

DEEPENED = Remark(
    "beam-under-slab", "info", "These beams are drawn under the slab, which is added to their depth"
)


@dataclass(frozen=True)
class Levels:
    base: float
    storeys: tuple[Storey, ...]
    _floors: dict[tuple[float, float], int | None] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @cached_property
    def elevations(self) -> list[float]:
        return [storey.elevation for storey in self.storeys]

    def floor_at(self, top: float, depth: float = 0.0) -> int | None:
        """The floor that a slab or beam belongs to. An upstand beam may rise well above it."""
        if (top, depth) not in self._floors:
            levels = self.elevations
            first = bisect_left(levels, top - max(FLOOR_BAND, depth) - TOUCH)
            last = bisect_right(levels, top + FLOOR_BAND + TOUCH)
            near = [(abs(top - levels[index]), index) for index in range(first, last)]
            self._floors[top, depth] = min(near)[1] if near else None
        return self._floors[top, depth]

    def joint_height(self, top: float, depth: float) -> float:
        """The height at which a beam meets a column."""
        floor = self.floor_at(top, depth)
        return top if floor is None else self.elevations[floor]

    def at_or_above(self, z: float) -> int:
        return min(bisect_left(self.elevations, z - TOUCH), len(self.storeys) - 1)

    def under(self, z: float) -> int:
        """The floor that carries what stands at this height."""
        floor = self.floor_at(z)
        return sum(level < z for level in self.elevations) + BASE if floor is None else floor


def with_slab_depth(beams: list[Beam], slabs: list[Slab], journal: Journal) -> list[Beam]:
    """A concrete beam under a slab is cast with it, and reaches the slab's top."""
    finder = _by_height(slabs)

    @cache
    def under_a_slab(top: float) -> bool:
        return any(s.top - s.thickness - SLIVER <= top and s.top - top >= ROUNDING for s in slabs)

    def deepened(beam: Beam) -> Beam:
        top, section = beam.start[2], beam.section
        if not is_level(beam) or beam.material.family != "concrete" or section.shape != "rectangle":
            return beam
        strip = grown(beam.footprint, TOUCH)
        cover: Counter[float] = Counter()
        for slab in finder.near(strip, between=(top - TOUCH, top + SLIVER + TOUCH)):
            if slab.top - slab.thickness - SLIVER <= top <= slab.top + TOUCH:
                cover[slab.top] += round(common(slab.outline, strip).area / TOUCH**2)
        # A beam that is flush with the slab on one side stays as it is.
        flush = sum(area for level, area in cover.items() if level - top < ROUNDING)
        level, area = max(cover.items(), key=lambda item: item[::-1], default=(top, 0))
        if level - top < ROUNDING or area - flush < plan_length(beam) / TOUCH / 2:
            return beam
        journal.note_parts(DEEPENED, beam.source)
        return replace(
            beam,
            start=point3(beam.start, level),
            end=point3(beam.end, level),
            section=Section.rectangle(section.b, round(section.h + level - top, DIGITS)),
        )

    return [deepened(beam) if under_a_slab(beam.start[2]) else beam for beam in beams]


def _by_height(slabs: list[Slab]) -> Finder[Slab]:
    return Finder(((s, s.outline) for s in slabs), lambda s: (s.top - s.thickness, s.top))


def find_levels(
    base: float, slabs: list[Slab], beams: list[Beam], heads: list[float], named: Sequence[Storey]
) -> Levels:
    """`heads` are the tops of the columns and walls."""
    clusters = _clusters(slabs, beams)
    largest = max((area + framed for area, framed in clusters.values()), default=0.0)
    floors = [
        level
        for level, (area, framed) in clusters.items()
        if area >= min(SMALLEST_MEZZANINE, largest * MINOR_LEVEL) > 0
    ]
    for level, (area, framed) in clusters.items():
        clear = all(abs(level - other) >= HEADROOM for other in (base, *floors))
        if clear and area + framed >= MINOR_LEVEL * largest:
            floors.append(level)
    floors += _above_the_last_floor(max(floors, default=base), clusters, beams, heads)
    return Levels(base, _named(sorted(floors), named, base))


def _clusters(slabs: list[Slab], beams: list[Beam]) -> dict[float, tuple[float, float]]:
    """The area of slab, and that which beams stand for, by level. The largest come first."""
    areas: dict[float, float] = {}
    for slab in slabs:
        areas[slab.top] = areas.get(slab.top, 0.0) + slab.outline.area
    finder = _by_height(slabs)
    framed: dict[float, float] = {}
    for beam in filter(is_level, beams):
        top = beam.start[2]
        beside = finder.near(beam.footprint, REACH, (soffit(beam) - TOUCH, top + FLOOR_BAND))
        if not any(soffit(beam) - TOUCH <= slab.top <= top + FLOOR_BAND for slab in beside):
            framed[top] = framed.get(top, 0.0) + FLOOR_PER_BEAM * plan_length(beam)
    clusters: dict[float, tuple[float, float]] = {}
    for votes, is_slab in ((areas, True), (framed, False)):
        for top, size in sorted(votes.items(), key=lambda vote: (-round(vote[1], 2), -vote[0])):
            level = next((z for z in clusters if abs(z - top) <= FLOOR_BAND + TOUCH), top)
            area, frame = clusters.get(level, (0.0, 0.0))
            clusters[level] = (area + size, frame) if is_slab else (area, frame + size)
    return clusters


def _above_the_last_floor(
    last: float, clusters: dict[float, tuple[float, float]], beams: list[Beam], heads: list[float]
) -> list[float]:
    """Whatever stands on the top floor needs a storey too: a stair head, or bare columns."""
    floors: list[float] = []
    tops = [*clusters, *(max(beam.start[2], beam.end[2]) for beam in beams if not is_level(beam))]
    for level in sorted(clusters):
        if level - max([last, *floors]) >= HEADROOM:
            floors.append(level)
    if max(tops, default=last) - max([last, *floors]) > FLOOR_BAND + TOUCH:
        floors.append(max(tops))
    start = max([last, *floors])
    for head, _ in sorted(Counter(heads).items(), key=lambda vote: (-vote[1], vote[0])):
        if head > start and all(abs(head - z) > HEADROOM + FLOOR_BAND for z in (start, *floors)):
            floors.append(head)
    return floors


def _named(floors: list[float], named: Sequence[Storey], base: float) -> tuple[Storey, ...]:
    storeys: list[Storey] = []
    offers = defaultdict(list)
    for storey in (storey for storey in named if storey.name.strip()):
        nearest = min([base, *floors], key=lambda z: abs(z - storey.elevation))
        offers[nearest].append((abs(storey.elevation - nearest), storey.name.strip()))
    for level in floors:
        distance, name = min(offers[level], default=(0.0, ""))
        if not name or distance > NAME_REACH:
            name = f"Level {level:+.2f}"
        if name == "Base" or any(storey.name == name for storey in storeys):
            name = f"{name} ({level:+.2f})"
        storeys.append(Storey(name, level))
    return tuple(storeys)
