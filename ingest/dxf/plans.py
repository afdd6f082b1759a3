"""Recognise the members of one plan, in order: grid, supports, beams, slabs, masonry."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import shapely
from shapely.geometry.base import BaseGeometry

from ...model.building import GridAxis
from ..assembly.journal import Remark
from ..finder import Finder
from ..options import LayerRole
from ..plan import grown, union
from .drawing import SNAP, Figure, Stroke
from .findings import Findings
from .guesses import beams_by_shape, slab_by_shape
from .layers import Layer
from .members import sizes
from .members.footings import find_footings, outlines_under
from .members.framing import NEAR, find_beams
from .members.grids import find_grid
from .members.panels import Floor, find_panels, thickness_notes
from .members.strips import Strip
from .members.uprights import find_masonry
from .sheets import ANNEX, ON_GRID, View
from .text import labels
from .text.words import FOUNDATION_RANK, rank_of

MARGIN = 2.5  # m round a plan's members, in which its labels lie
NARROWEST_PAD = 0.75  # m: on a foundation plan, a label with a lesser side is a beam's
LONE_LINE = 0.6  # m: a longer line on a beam layer that is no beam's edge is reported

STRAY = Remark(
    "stray-outline",
    "warning",
    "These look like columns, walls or beams but lie apart from the frame, and are left out",
    "Join them to it with beams if they belong to it.",
)
UNPAIRED = Remark(
    "beam-edge-unpaired",
    "warning",
    "These lines on a beam layer have no second edge. They may bound a slab, but give no beam",
    "Draw both edges of any that is one.",
)
STEPS = Remark(
    "levels-not-read",
    "warning",
    "A plan marks several levels, but each floor is taken as level",
)


@dataclass(eq=False)
class Plan:
    file: str
    number: int  # on its sheet
    view: View
    findings: Findings
    title: str = ""
    level: float | None = None
    is_foundation: bool = False
    uprights: list[Figure] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)  # every other member
    grid: list[tuple[GridAxis, Stroke]] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"plan {self.number} of {self.file}" + (f' ("{self.title}")' if self.title else "")

    @property
    def rank(self) -> float | None:
        return FOUNDATION_RANK if self.is_foundation else rank_of(self.title)

    def of(self, *claims: str) -> list[Figure]:
        return [figure for figure in self.figures if figure.claim in claims]


class Recogniser:
    def __init__(
        self, plan: Plan, layers: Mapping[str, Layer], inches: bool, assumed_slab: float | None
    ) -> None:
        self.plan, self.view, self.findings = plan, plan.view, plan.findings
        self.inches, self.assumed_slab = inches, assumed_slab
        self.on: dict[LayerRole, list[Stroke]] = defaultdict(list)
        rims = (grown(figure.outline, SNAP) for figure in self.view.uprights)
        taken = Finder((rim, rim) for rim in rims)
        for stroke in self.view.strokes:
            role = layers[stroke.layer].role
            line = stroke.line
            if role != "auto" or not any(rim.contains(line) for rim in taken.near(line)):
                self.on[role].append(stroke)
        self.zone = grown(self.view.hull, MARGIN)
        self.texts = [text for text in self.view.texts if self.zone.contains(text.point)]

    def recognise(self, schedule: Mapping[str, labels.Size], as_foundation: bool | None) -> None:
        """`as_foundation` is None where the drawing must say whether it is a foundation plan."""
        plan, view = self.plan, self.view
        plan.grid = find_grid(
            self.on["grid"], self.on["auto"], view.strokes, view.texts, self._between_uprights
        )
        self._claim([stroke for _, stroke in plan.grid])
        plan.uprights = list(view.uprights)
        plan.is_foundation = self._is_foundation() if as_foundation is None else as_foundation
        footings = self._footings()
        found = sizes.read_labels(self.texts, schedule, self.inches)
        strips = self._beams(found, footings)
        self._leave_out_strays(strips)
        usual = labels.general_size(view.texts, self.inches)
        if plan.is_foundation:
            found = [label for label in found if not self._sizes_a_footing(label, footings)]
        beams = sizes.sized_beams(strips, plan.uprights, found, usual, self.findings)
        sizes.mark_walls(plan.uprights, self.texts)
        plan.figures = [*footings, *beams]
        if not plan.is_foundation:
            plan.figures += [*self._panels(beams), *self._masonry()]
        # An architect's plan marks the floor that its columns stand on, not the one they carry.
        if plan.of("beam", "slab", "footing") and (levels := view.levels):
            plan.level = levels[0]
            if len(levels) > 1:
                marks = ", ".join(f"{level:+.2f}" for level in sorted(levels))
                self.findings.note(STEPS, f"{plan.name} has {marks}")

    @property
    def _between_uprights(self) -> BaseGeometry:
        outlines = [figure.outline for figure in self.view.uprights]
        hull = self.view.hull
        return shapely.MultiPolygon(outlines).convex_hull & hull if outlines else hull

    def _claim(self, strokes: Sequence[Stroke]) -> None:
        used = set(strokes)
        self.on["auto"] = [stroke for stroke in self.on["auto"] if stroke not in used]

    def _is_foundation(self) -> bool:
        if (rank := rank_of(self.plan.title)) is not None:
            return rank == FOUNDATION_RANK
        has_floor = self.on["slab"] or self.on["beam"]
        named = rank_of(self.plan.file) == FOUNDATION_RANK
        if not named and (has_floor or not self.on["footing"]):
            return False
        under = outlines_under([*self.on["footing"], *self.on["auto"]], self.plan.uprights)
        return len(under) > len(self.plan.uprights) / 2

    def _footings(self) -> list[Figure]:
        strokes, uprights = self.on["footing"], self.plan.uprights
        if self.plan.is_foundation:
            strokes = [*strokes, *self.on["auto"], *self.on["slab"]]
        elif len(outlines_under(strokes, uprights)) <= len(uprights) / 2:
            return []
        footings = find_footings(strokes, uprights, self.texts, self.findings)
        self._claim([stroke for footing in footings for stroke in footing.strokes])
        return footings

    @staticmethod
    def _sizes_a_footing(label: sizes.Label, footings: list[Figure]) -> bool:
        near = any(footing.outline.dwithin(label.text.point, 1.0) for footing in footings)
        return near and min(label.size[:2]) > NARROWEST_PAD

    def _beams(self, found: list[sizes.Label], footings: list[Figure]) -> list[Strip]:
        supports = [figure.outline for figure in (*self.plan.uprights, *footings)]
        spare = [stroke for stroke in self.on["auto"] if self.zone.intersects(stroke.line)]
        if not self.on["beam"]:
            self.on["beam"] = beams_by_shape(spare, supports)
            self._claim(self.on["beam"])
        if not self.on["beam"] and len(found) > len(supports) / 2:
            # A formwork plan may outline only the panels: the beams are what lies between.
            self.on["beam"] = beams_by_shape(self.on["slab"], supports)
        faces = [Stroke("", "", "", shapely.get_coordinates(s.exterior)) for s in supports]
        others = faces + self.on["slab"] + self.on["footing"] + self.on["void"] + self.on["stair"]
        hints = [label.hint for label in found if not label.round]
        return find_beams(self.on["beam"], supports, others, hints)

    def _leave_out_strays(self, strips: list[Strip]) -> None:
        """Legend swatches, details and forgotten copies."""
        uprights = self.plan.uprights
        beams = Finder((strip, strip.outline) for strip in strips)
        framed = [figure.outline for figure in uprights if beams.near(figure.outline, 3 * NEAR)]
        axes = [shapely.LineString([axis.start, axis.end]) for axis, _ in self.plan.grid]
        nodes = shapely.MultiPoint(
            [point for a in axes for b in axes if a.crosses(b) for point in (a & b).coords]
        )
        known = [
            nodes.convex_hull.buffer(ON_GRID),
            *(s.line for s in self.on["slab"] if self.view.hull.intersects(s.line)),
        ]
        if len(framed) > len(uprights) / 2:
            known += [*framed, *(s.outline for s in strips if self.view.hull.intersects(s.outline))]
            frame = shapely.GeometryCollection(known).convex_hull
        else:
            frame = self.view.hull.buffer(ANNEX / 3 if nodes.is_empty else SNAP)
        for figure in list(uprights):
            if figure.outline not in framed and not frame.contains(figure.outline.centroid):
                uprights.remove(figure)
                self._stray(figure.strokes, figure.outline)
        for strip in list(strips):
            if not frame.dwithin(strip.outline, NEAR):
                strips.remove(strip)
                self._stray(strip.strokes, strip.outline)

    def _stray(self, strokes: list[Stroke], outline: BaseGeometry) -> None:
        self.findings.leave_out(strokes, "it lies apart from the frame")
        self.findings.doubt(STRAY, strokes[0].id, outline)

    def _panels(self, beams: list[Figure]) -> list[Figure]:
        members = grown(union(f.outline for f in (*beams, *self.plan.uprights)), NEAR)
        shapely.prepare(members)
        near = (stroke for stroke in self.on["beam"] if self.zone.contains(stroke.line))
        inside = (stroke for stroke in near if not members.contains(stroke.line))
        bare = ((stroke, shapely.get_parts(stroke.line.difference(members))) for stroke in inside)
        lone = [stroke for stroke, pieces in bare if (shapely.length(pieces) > LONE_LINE).any()]
        spare = [stroke for stroke in self.on["auto"] if self.zone.contains(stroke.line)]
        if not beams and not self.on["slab"] and any(thickness_notes(self.texts, self.inches)):
            self.on["slab"] = slab_by_shape(spare, [f.outline for f in self.plan.uprights])
        floor = Floor(
            beams,
            self.plan.uprights,
            edges=[s for s in self.on["slab"] if self.zone.intersects(s.line)] + lone,
            voids=self.on["void"],
            stairs=self.on["stair"],
            others=spare,
            texts=self.view.texts,
            inches=self.inches,
        )
        panels = find_panels(floor, self.assumed_slab, self.findings)
        for stroke in lone:
            self.findings.doubt(UNPAIRED, stroke.id, stroke.line.difference(members))
        return panels

    def _masonry(self) -> list[Figure]:
        strokes = [stroke for stroke in self.on["infill"] if self.zone.intersects(stroke.line)]
        return find_masonry(strokes, self.plan.uprights)
