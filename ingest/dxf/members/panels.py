"""Slab panels from what bounds them, less their voids and stairs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ...assembly.journal import Remark
from ...assembly.slabs import LARGEST_SHAFT, SHAFT_WALLS
from ...assembly.tolerances import REACH, SLIVER
from ...finder import Finder
from ...plan import common, grown, less, polygons, union, without_gaps, without_slivers
from ..drawing import SNAP, Figure, Stroke, Text
from ..figures import cells_of, closed_figures, loose
from ..findings import Findings
from ..text import labels
from ..text.words import SLAB, VOID, says
from .sizes import millimetres
from .voids import SMALLEST_PIECE, find_voids

THICKEST = 0.6  # m
STAIR = 0.25  # m of concrete over its plan: a 160 mm waist on the slope, and the steps
FLIGHT_GAP = 0.7  # m: treads and flights this near are one stair
OUTLINED = 0.6  # where outlines cover this share of the bays, the other bays are open
SHORT = 0.25  # m that a slab's edge may stop short of the frame, as at a corner of two beams
LEAK = 1.5  # m: a bay with no wider gap in its sides is still a bay
BALCONY = 2.0  # m beyond the frame, within which a thickness note may be of its floor
SYMBOL = 50  # square letter heights: a smaller outline round a note is its box
ANY_SLAB = 0.15  # m, where even the options give none

ASSUMED = Remark(
    "slab-thickness-assumed",
    "warning",
    "These bays have no thickness note. A slab is assumed in each",
    "Note the thickness, as in h=16, or cross the bay if it is open.",
)
TWO_NOTES = Remark(
    "slab-notes-differ", "warning", "These panels are given several thicknesses, and take the most"
)
RIBBED = Remark(
    "ribbed-slab",
    "warning",
    "These ribbed slabs are taken as solid over their whole depth, which overstates their weight",
    "A design of them as solid slabs does not hold.",
)
OPEN = Remark(
    "bay-open",
    "warning",
    "These bays are taken as open, being shafts or outside the slabs that are outlined",
    "Note a thickness in any that has a slab.",
)
ORPHAN = Remark(
    "slab-not-closed",
    "warning",
    "These thickness notes lie in no closed panel, so no slab or load is taken there",
    "Close the slab's edge with lines on a slab layer.",
)
LEAKING = Remark(
    "bay-not-closed",
    "warning",
    "These bays have a gap in the beams round them, and are taken as closed",
    "Check on the overlay that no beam is missing or short.",
)
DETACHED = Remark(
    "slab-detached", "warning", "These slab outlines touch no member, and are left out"
)
STAIRS = Remark(
    "stair-assumed",
    "warning",
    f"These stairs load their floor as {millimetres(STAIR)} mm of concrete over their plan",
)


@dataclass
class Floor:
    """What a plan shows of its floor."""

    beams: Sequence[Figure]
    uprights: Sequence[Figure]
    edges: Sequence[Stroke]
    voids: Sequence[Stroke]
    stairs: Sequence[Stroke]
    others: Sequence[Stroke]  # on layers that say nothing
    texts: Sequence[Text]
    inches: bool


def find_panels(floor: Floor, assumed: float | None, findings: Findings) -> list[Figure]:
    members = union(figure.outline for figure in (*floor.beams, *floor.uprights))
    frame = without_gaps(members, REACH + SNAP)
    bays = less(union(Polygon(piece.exterior) for piece in polygons(frame)), frame)
    notes = dict(thickness_notes(floor.texts, floor.inches))
    outlines = [(o, s) for o, s in closed_figures(floor.edges) if not _is_symbol(o, notes)]
    edges = [*loose(floor.edges), *(strokes[0] for _, strokes in outlines)]
    cells = _cells(frame, edges)
    cells += _leaking_cells(frame, cells, findings) if floor.beams else []
    cells += _noted_cells(frame, cells, [*edges, *floor.others, *floor.voids], notes)
    slabs, others = [outline for outline, _ in outlines], [*floor.edges, *floor.others]
    voids = find_voids(floor.voids, others, members, slabs, notes, findings)
    stairs = list(_stairs(floor.stairs, cells, notes))
    for stair in stairs:
        findings.note(STAIRS, "", stair)
    gone = union([voids, *(stair.outline for stair in stairs)])
    decider = _Decider(floor, bays, notes, outlines, assumed, findings)
    rims = Finder((stroke, stroke.line) for stroke in edges)
    panels = []
    for cell in cells:
        pieces = polygons(without_slivers(less(cell, gone), SLIVER / 2))
        clear = [piece for piece in pieces if piece.area > SMALLEST_PIECE]
        if clear and (slab := decider.slab_in(cell, clear[0])):
            panels += [_panel(piece, slab, rims, findings) for piece in clear]
    placed = union([frame, *cells])
    near = grown(members.convex_hull, BALCONY)
    for note in notes:
        if near.contains(note.point) and not placed.dwithin(note.point, 2 * note.height):
            findings.doubt(ORPHAN, f'"{note.words}"', note.point)
    return _attached(panels, members, findings) + stairs


def _panel(outline: Polygon, slab: Figure, rims: Finder[Stroke], findings: Findings) -> Figure:
    rim = grown(outline, SNAP)
    drawn = [stroke for stroke in rims.near(rim) if rim.intersection(stroke.line).length > REACH]
    panel = Figure("slab", outline, [*slab.strokes, *drawn], slab.depth, slab.label)
    if slab.label and labels.is_ribbed(slab.label.words):
        findings.note(RIBBED, f'"{slab.label.words}"', panel)
    elif not slab.label and not slab.strokes:
        findings.note(ASSUMED, f"{millimetres(slab.depth)} mm", panel)
    return panel


def thickness_notes(texts: Sequence[Text], inches: bool) -> Iterator[tuple[Text, float]]:
    for text in texts:
        if labels.is_general(text.words) or labels.size_in(text.words):
            continue
        bare = text.words.isdigit() and says(SLAB, text.layer) and says("thick|thk", text.layer)
        if thickness := labels.thickness_in(text.words, THICKEST, inches, bare):
            yield text, thickness


def _is_symbol(outline: Polygon, notes: dict[Text, float]) -> bool:
    """A ring or box round a note."""
    return any(outline.area < SYMBOL * t.height**2 and outline.contains(t.point) for t in notes)


def _cells(frame: BaseGeometry, edges: Sequence[Stroke]) -> list[Polygon]:
    rings = shapely.get_rings(polygons(frame))
    rims = [Stroke("", "", "", shapely.get_coordinates(ring)) for ring in rings]
    cells = (less(cell, frame) for cell, _ in cells_of([*rims, *edges], SNAP, REACH, SHORT))
    return [piece for cell in cells for piece in polygons(cell) if piece.area > SMALLEST_PIECE]


def _leaking_cells(frame: BaseGeometry, cells: list[Polygon], findings: Findings) -> list[Polygon]:
    """One short gap in the beams round a bay must not leave it without its load."""
    known = union([frame, *cells])
    closed = polygons(without_gaps(known, LEAK))
    outside = polygons(less(union(Polygon(piece.exterior) for piece in closed), known))
    sides = grown(known, SNAP)
    leaking = [
        cell
        for cell in outside
        if cell.area > LEAK / 2 and cell.exterior.difference(sides).length < 0.2 * cell.length
    ]
    for cell in leaking:
        findings.note(LEAKING, findings.place(cell))
    return leaking


def _noted_cells(
    frame: BaseGeometry, cells: list[Polygon], lines: Sequence[Stroke], notes: dict[Text, float]
) -> list[Polygon]:
    """A balcony's edge may be on any layer: its note shows that it is one."""
    known = union([frame, *cells])
    orphans = [note.point for note in notes if not known.contains(note.point)]
    if not orphans:
        return []
    lines = [s for s in lines if not s.chained and not (s.region and _is_symbol(s.region, notes))]
    outside = (cell for cell in _cells(known, lines) if cell.dwithin(known, SNAP))
    return [cell for cell in outside if not cell.interiors and any(map(cell.contains, orphans))]


def _stairs(
    strokes: Sequence[Stroke], cells: list[Polygon], notes: dict[Text, float]
) -> Iterator[Figure]:
    reach = shapely.union_all([s.line.buffer(FLIGHT_GAP / 2, quad_segs=1) for s in strokes])
    for patch in polygons(reach):
        drawn = [stroke for stroke in strokes if patch.intersects(stroke.line)]
        flights = shapely.oriented_envelope(shapely.MultiLineString([s.line for s in drawn]))
        for cell in cells:
            share = cell.intersection(flights).area / cell.area
            landings = share > 0.4 and not any(cell.contains(note.point) for note in notes)
            for outline in polygons(cell if landings else common(cell, flights)):
                if outline.area > 1.0 and len(drawn) > 3:
                    yield Figure("stair", outline, drawn, STAIR)


class _Decider:
    """Whether a cell has a slab, and how thick it is."""

    def __init__(
        self,
        floor: Floor,
        bays: BaseGeometry,
        notes: dict[Text, float],
        outlines: list[tuple[Polygon, list[Stroke]]],
        assumed: float | None,
        findings: Findings,
    ) -> None:
        self.notes, self.findings, self.bays = notes, findings, polygons(bays)
        self.placed = Finder((note, note.point) for note in notes)
        self.outlines = sorted(outlines, key=lambda each: each[0].area)
        self.outlined = common(bays, union(o for o, _ in outlines)).area > OUTLINED * bays.area
        self.walls = grown(union(figure.outline for figure in floor.uprights), SLIVER)
        named = (t for t in floor.texts if says(VOID, t.words) and len(t.words.split()) < 4)
        self.open = Finder((text, text.point) for text in named)
        general = labels.general_notes_on_slabs(floor.texts)
        stated = ((t, labels.thickness_in(t.words, THICKEST, floor.inches)) for t in general)
        self.general = next(((text, value) for text, value in stated if value), None)
        usual = Counter(sorted(notes.values(), reverse=True)).most_common(1)
        self.usual = usual[0][0] if usual else assumed

    def slab_in(self, cell: Polygon, clear: Polygon) -> Figure | None:
        spot = clear.representative_point()
        drawn = next((strokes for outline, strokes in self.outlines if outline.contains(spot)), [])
        by_layer = drawn and labels.thickness_of_layer(drawn[0].layer, THICKEST)
        notes = [n for n in self.placed.near(cell) if not by_layer or clear.contains(n.point)]
        if not notes and self.open.near(cell):
            return None
        if not notes and not by_layer:  # a line across a bay may part it from its note
            notes = [n for bay in self.bays if bay.contains(spot) for n in self.placed.near(bay)]
            notes = sorted(notes, key=lambda note: cell.distance(note.point))[:1]
        if notes:
            note = max(notes, key=lambda note: self.notes[note])
            if len({self.notes[each] for each in notes} | {by_layer or self.notes[note]}) > 1:
                self.findings.note(TWO_NOTES, self.findings.place(cell))
            return Figure("slab", cell, drawn, max(self.notes[note], by_layer or 0.0), note)
        if by_layer:
            return Figure("slab", cell, drawn, by_layer)
        walled = cell.exterior.intersection(self.walls).length > SHAFT_WALLS * cell.exterior.length
        shaft = walled and cell.area < LARGEST_SHAFT and not self.general
        if not drawn and (self.outlined or shaft):
            self.findings.doubt(OPEN, "", cell.exterior)
            return None
        if self.general:
            return Figure("slab", cell, drawn, self.general[1], self.general[0])
        thickness = self.usual or (ANY_SLAB if drawn else None)
        return Figure("slab", cell, [], thickness) if thickness else None


def _attached(panels: list[Figure], members: BaseGeometry, findings: Findings) -> list[Figure]:
    """Without the figures on a slab layer that lie apart from the frame, as details do."""
    plates = polygons(without_gaps(union([members, *(p.outline for p in panels)]), SLIVER))
    floor = union(plate for plate in plates if plate.intersects(members))
    kept = []
    for panel in panels:
        if floor.intersects(panel.outline):
            kept.append(panel)
        else:
            findings.leave_out(panel.strokes, "an outline that touches no member")
            findings.doubt(DETACHED, "", panel.outline)
            findings.forget(panel)
    return kept
