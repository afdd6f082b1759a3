"""The beams of one floor: those of the frame that it needs, and secondary ones within the bays."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ..assembly.tolerances import SLIVER
from ..plan import Box, Line, common, grown, less, polygons, union, without_slivers
from .outlines import CANTILEVER
from .runs import HAIR, Run, Runs, chords, edges, faces, filled, leftwards, split
from .tiers import Tier

JOINT = 0.45  # m: beams that end this near each other meet in a column
HEAVY_WALL = 0.18  # m thick: it gets a beam under it
NEAREST_BEAM = 0.8  # m from another, for a secondary beam
LONGEST_SECONDARY = 9.7  # m
WIDEST_PANEL = 6.3  # m: a wider panel needs a slab of over 200 mm
SLENDEREST = 36  # a continuous panel's short span over its thickness
STOUT = 20  # a panel no more slender than this carries its walls itself
LONGEST_FREE_EDGE = 2.5  # m, at an opening
MOST_ORDERS = 3  # of beams that carry one another


def spans_in(
    tier: Tier, ring: BaseGeometry, spans: Sequence[Run], floor: BaseGeometry
) -> list[Run]:
    """Those within the storey's ring that it has not got, and that hold some floor or wall."""
    inside, own = grown(ring, 4 * HAIR), Runs(tier.framing)
    slab = grown(tier.slab, SLIVER)
    beside, walls = grown(floor, JOINT), Runs([*tier.masonry, *tier.carried])
    within = [
        span
        for span in spans
        if inside.intersection(span.axis).length > NEAREST_BEAM / 2
        or slab.intersection(span.axis).length > 0.8 * span.length
        if own.beside(span, JOINT) < span.length * 0.7
    ]
    kept = [
        span
        for span in within
        if beside.intersection(span.axis).length > 2.5 * JOINT
        or walls.beside(span, JOINT) > span.length / 2
        or span.length < 3 * JOINT
    ]
    inner = shapely.STRtree([s.lengthened(-min(SLIVER, s.length / 3)).axis for s in spans])
    known = set(kept)
    for span in kept:  # grows as it goes, by the beams that carry these
        under = inner.query(shapely.MultiPoint(span.ends), "dwithin", 4 * HAIR)
        kept += [spans[index] for index in sorted(under) if spans[index] not in known]
        known.update(spans[index] for index in under)
    return kept


def bays_of(tier: Tier, beams: Sequence[Run]) -> list[Polygon]:
    """Those beside a new beam."""
    new = shapely.STRtree([beam.lengthened(-min(JOINT, beam.length / 3)).axis for beam in beams])
    return [
        polygons(bay.simplify(2 * SLIVER))[0]
        for bay in faces([*beams, *tier.framing], JOINT)
        if bay.area > 1 and len(new.query(bay, "dwithin", HAIR))
    ]


class Secondary:
    """Beams under heavy walls, round openings, and across panels that are too wide."""

    def __init__(self, tier: Tier, floor: BaseGeometry, uprights: BaseGeometry, width: float):
        self.tier, self.floor, self.uprights, self.width = tier, floor, uprights, width
        self.widest = min(SLENDEREST * tier.thickness or WIDEST_PANEL, WIDEST_PANEL + 1.2)
        self.widest = max(self.widest, WIDEST_PANEL - 1)
        self.walls = Runs(run for run in tier.carried if run.width >= HEAVY_WALL)
        self.made: list[Run] = []
        self.voids = grown(union([less(filled(floor), floor), tier.stairwells]), -width)

    def within(self, bay: Polygon, frame: Sequence[Run], order: int = 1) -> Iterator[Run]:
        if order >= MOST_ORDERS or bay.intersection(self.floor).area < 2.0:
            return
        laid = Runs(frame)
        beams = self._following(bay, self._rims(bay), laid)
        if not beams and not bay.buffer(-STOUT * self.tier.thickness / 2 - HAIR).is_empty:
            beams = self._following(bay, self.walls, laid)
        beams = beams or self._dividing(bay, laid)
        pieces = [bay]
        for beam in beams:
            self.made.append(beam)
            yield beam
            pieces = [part for piece in pieces for part in split(piece, beam)]
        for piece in pieces if beams else ():
            yield from self.within(piece, [*frame, *beams], order + 1)

    def cantilevers(self, bay: Polygon, frame: Sequence[Run]) -> Iterator[Run]:
        """Under a tongue of slab in an opening, with a span behind to hold it down."""
        held = union(run.lengthened(JOINT).outline for run in frame if run.axis.intersects(bay))
        for panel in polygons(without_slivers(less(common(bay, self.floor), held), JOINT)):
            root = panel.intersection(grown(held, SLIVER))
            corners = shapely.points(shapely.get_coordinates(panel))
            if len(polygons(root)) != 1 or shapely.distance(root, corners).max() < CANTILEVER:
                continue
            box = Box.around(root)
            along = leftwards(box.along)
            along *= np.sign(along @ (panel.centroid.coords[0] - box.centre))
            back = Run.on(Line(box.centre, -along), 0.0, LONGEST_SECONDARY)
            hits = np.sort(Runs(frame).crossings(back))
            if box.width < JOINT and len(hits) > 1 and hits[1] > hits[0] + 2 * NEAREST_BEAM:
                line = Line(box.centre, along)
                yield Run.on(line, -hits[1], -hits[0], self.width)
                yield Run.on(line, -hits[0], line.extent(panel)[1], self.width)

    def _rims(self, bay: Polygon) -> Runs:
        """Round the openings in a bay, and across the mouth of any that is not convex."""
        holes = polygons(without_slivers(less(bay, self.floor), JOINT))
        outlines = [*holes, *(hole.convex_hull for hole in holes)]
        sides = (side for outline in outlines for side in edges(outline.simplify(SLIVER)))
        return Runs(
            side.shifted(-self.width / 2) for side in sides if side.length > LONGEST_FREE_EDGE
        )

    def _following(self, bay: Polygon, guides: Runs, laid: Runs) -> list[Run]:
        offers = [
            (round(guides.beside(run, SLIVER) / run.length, 1), -round(run.length, 1), index, run)
            for index, guide in enumerate(guides.runs)
            if guide.axis.intersection(bay).length > LONGEST_FREE_EDGE - JOINT
            for run in self._chords(bay, guide.line, laid, NEAREST_BEAM)
        ]
        best = max(offers, key=lambda offer: offer[:3], default=None)
        return [best[-1]] if best and best[0] >= 0.5 else []

    def _dividing(self, bay: Polygon, laid: Runs) -> list[Run]:
        panel = bay.intersection(self.floor)
        if panel.buffer(-self.widest / 2).is_empty:
            return []
        box = Box.around(bay)
        along, reach = leftwards(box.along), box.length  # the beams take the shorter way
        if box.length < 1.1 * box.width and abs(along[1]) > abs(along[0]):
            along, reach = box.along, box.width  # square bays are all divided alike
        parts, left = math.ceil(reach / (self.widest - JOINT)), leftwards(along)
        found = []
        for offset in np.linspace(-reach / 2, reach / 2, parts + 1)[1:-1]:
            line = Line(box.centre + offset * left, along)
            shifts = []
            for guides, far in ((self.made, box.width), (self.tier.masonry, box.width / 2)):
                seen = Runs(guides).abreast(line)
                shared = seen.overlap(-far, far) * (np.abs(seen.offset) < reach / parts / 5)
                shifts += [seen.offset[shared.argmax()]] if shared.sum() > box.width / 3 else []
            for shift in (*shifts, 0.0, NEAREST_BEAM, -NEAREST_BEAM):
                moved = Line(line.origin + shift * left, along)
                if runs := self._chords(bay, moved, laid, 2 * NEAREST_BEAM):
                    found += runs
                    break
        return found

    def _chords(self, bay: Polygon, line: Line, laid: Runs, apart: float) -> list[Run]:
        return [
            Run(run.start, run.end, self.width)
            for run in chords(bay, line)
            if 1.2 <= run.length <= LONGEST_SECONDARY
            and laid.beside(run, apart) < run.length / 4
            and np.isnan(laid.crossings(run.lengthened(-JOINT))).all()
            and self.voids.intersection(run.axis).length < run.length / 2
            and not self.tier.stairwells.buffer(-self.width).intersects(run.axis)
            and all(self._lands(end) for end in run.ends)
        ]

    def _lands(self, end: tuple[float, float]) -> bool:
        """On a wall, or on a beam clear of its column."""
        spot = shapely.Point(end)
        on_a_wall = any(leg.axis.dwithin(spot, SLIVER) for leg in self.tier.legs)
        return on_a_wall or not self.uprights.dwithin(spot, JOINT)
