"""Floor plans on the grid: coloured by utilisation, or with the centres of mass and stiffness."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely
from reportlab.lib.colors import Color, HexColor, Whiter

from ....design.analysis.regularity import FloorTorsion
from ....design.checks import Verdict
from ....model.arrays import Array
from ....model.building import BASE, Beam, Building, Member
from ...fonts import BOLD, OBLIQUE, REGULAR
from ..typesetting import numbers, style
from ..typesetting.style import WIDTH, Style
from ..typesetting.text import Text, shortened, width
from ..wording import Wording
from .clearing import Clearing
from .outlines import rings_of
from .pen import GUTTER, Key, Panel, Pen, Scale

BANDS = (  # the greatest utilisation of each colour
    (0.5, HexColor("#9cc3e6")),
    (0.75, HexColor("#58a88a")),
    (0.9, HexColor("#c3d05a")),
    (math.inf, HexColor("#f2b134")),
)
NOT_DESIGNED = HexColor("#8a7fa8")
PALENESS = 0.4  # of its colour that a plate keeps
MARGIN, TITLE = 22.0, 12.0  # pt round the plan for the grid, and above it for its name
BUBBLE = 5.0  # pt
TALLEST = 335.0  # pt: two rows of plans fit on a page
LEGIBLE = 9.0  # pt to a metre, below which a plan takes the page's whole width
FIGURES = style.TINY
PLATES = ("footing", "slab", "stair")
PAINTING_ORDER = (*PLATES, "beam", "wall", "column")
EDGES = {"column": style.INK, "wall": style.INK, "footing": style.GREY, "stair": style.GREY}


class _Grid(NamedTuple):
    lines: list[Array]
    bubbles: list[tuple[list[float], Text]]


class Plans:
    """All the floors of a building, to one scale."""

    def __init__(self, building: Building, words: Wording, shown: Sequence[Member] = ()) -> None:
        """They take in the members that are `shown`, or else all."""
        self._building, self._words = building, words
        outlines = [member.footprint for member in shown or building.members.values()]
        self._bounds = shapely.total_bounds(outlines).reshape(2, 2)
        self._size = self._bounds[1] - self._bounds[0]
        self._grids: dict[tuple[float, float], _Grid] = {}  # by the size of the panel

    @cached_property
    def across(self) -> int:
        """How many stand side by side."""
        return 2 if self.are_legible(2) else 1

    def are_legible(self, across: int) -> bool:
        return bool(self._room(across) / self._size[0] >= min(LEGIBLE, TALLEST / self._size[1]))

    @property
    def height(self) -> float:
        return self.height_of(self.across)

    def height_of(self, across: int) -> float:
        drawn = self._room(across) * self._size[1] / self._size[0]
        return float(min(drawn + 2 * MARGIN + TITLE, TALLEST))

    def utilisation(self, storey: int, verdicts: Mapping[str, Verdict]) -> Panel:
        def draw(pen: Pen) -> None:
            scale = self._floor(pen, storey, lambda m: _colour(m, verdicts.get(m.id)))
            checked = [(m, verdicts[m.id]) for m in self._storeys[storey] if m.id in verdicts]
            _figures(pen, scale, [entry for entry in checked if entry[1].checks])

        return draw

    def centres(self, floor: FloorTorsion) -> Panel:
        def draw(pen: Pen) -> None:
            scale = self._floor(pen, floor.storey, _neutral)
            pen.dot(scale(floor.stiffness_centre), 4, style.WHITE, style.AMBER)
            pen.dot(scale(floor.stiffness_centre), 3, style.AMBER)
            pen.dot(scale(floor.mass_centre), 2, style.BLUE, style.WHITE)
            names = self._words.each("centres.keys")
            pen.legend([Key(names[0], style.BLUE, "dot"), Key(names[1], style.AMBER, "dot")], 4)

        return draw

    def foundations(self, title: Text, paint: Callable[[Pen, Scale], None]) -> Panel:
        """The lowest plan, with something painted under what stands on it."""

        def draw(pen: Pen) -> None:
            scale = self.frame(pen, title)
            paint(pen, scale)
            self._uprights(pen, scale)

        return draw

    @property
    def keys(self) -> list[Key]:
        colours = [*(colour for _, colour in BANDS), style.RED, NOT_DESIGNED, style.SILVER]
        limits = {f"limit{i}": numbers.fixed(limit, 2) for i, (limit, _) in enumerate(BANDS)}
        names = self._words.each("plans.keys", **limits)
        keys = [Key(n, c, "patch") for n, c in zip(names, colours, strict=True)]
        if any(member.proposed for member in self._building.members.values()):
            keys.append(Key(self._words("plans.proposed"), style.INK, "dashed"))
        return keys

    @staticmethod
    def _room(across: int) -> float:
        return float((WIDTH + GUTTER) / across - GUTTER - 2 * MARGIN)

    @cached_property
    def _storeys(self) -> dict[int, list[Member]]:
        """The members of each, in the order in which they are painted."""
        members, storeys = list(self._building.members.values()), defaultdict(list)
        areas = shapely.area([member.footprint for member in members])
        kinds = [PAINTING_ORDER.index(member.kind) for member in members]
        for index in np.lexsort((-areas, np.array(kinds))).tolist():
            storeys[members[index].storey].append(members[index])
        return storeys

    def _floor(self, pen: Pen, storey: int, colour: Callable[[Member], Color]) -> Scale:
        building, words = self._building, self._words
        level = numbers.fixed(building.elevation(storey), 2)
        name = words("plans.name", storey=words.storey(building, storey), level=level)
        scale = self.frame(pen, name)
        members = self._storeys[storey]
        for member, rings in zip(members, _footprints(members, scale), strict=True):
            pen.shape(rings, colour(member), None if member.proposed else EDGES.get(member.kind))
            if member.proposed:
                pen.lines(rings, style.INK, 0.4, dashed=True)
        if storey == BASE:
            self._uprights(pen, scale)
        return scale

    def _uprights(self, pen: Pen, scale: Scale) -> None:
        """What stands on the foundations, to find one's way by."""
        uprights = [m for m in self._storeys[BASE + 1] if m.kind in ("column", "wall")]
        for rings in _footprints(uprights, scale):
            pen.shape(rings, style.WHITE, style.GREY)

    @staticmethod
    def outline(
        pen: Pen, scale: Scale, plates: Sequence[Member], supports: Sequence[Member]
    ) -> None:
        """The edges of plates, and what holds them up."""
        pen.lines(chain(*_footprints(plates, scale)), style.GREY, 0.3)
        for is_beam, colour in ((True, style.SILVER), (False, style.GREY)):
            alike = [member for member in supports if isinstance(member, Beam) == is_beam]
            for rings in _footprints(alike, scale):
                pen.shape(rings, colour)

    def frame(self, pen: Pen, name: Text) -> Scale:
        """Draw the title and the grid."""
        corner = (pen.width - MARGIN, pen.height - MARGIN - TITLE)
        scale = Scale.fitting(self._bounds, (MARGIN, MARGIN), corner)
        title = shortened(name, style.CAPTION, pen.width)[0]
        pen.text((pen.width / 2, pen.height - 5), title, 0.5, style.CAPTION)
        if corner not in self._grids:
            self._grids[corner] = self._grid(scale)
        lines, bubbles = self._grids[corner]
        pen.lines(lines, style.SILVER, 0.3, dashed=True)
        for centre, _ in bubbles:
            pen.dot(centre, BUBBLE, style.WHITE, style.GREY)
        pen.texts(bubbles, 0.5, FIGURES)
        return scale

    def _grid(self, scale: Scale) -> _Grid:
        low, high = scale(self._bounds)
        window = shapely.box(*(low - MARGIN + 2 * BUBBLE), *(high + MARGIN - 2 * BUBBLE))
        grid = _Grid([], [])
        for axis in self._building.grid:
            start, end = scale([axis.start, axis.end])
            along = (end - start) / max(math.dist(start, end), 1e-9)
            line = shapely.LineString([start - WIDTH * along, end + WIDTH * along])
            ends = shapely.get_coordinates(line.intersection(window))
            if len(ends) != 2:
                continue
            grid.lines.append(ends)
            near, far = sorted(ends, key=lambda point: float(point[0] - point[1]))
            centre = (near + BUBBLE * (near - far) / math.dist(near, far)).tolist()
            if all(math.dist(centre, other) > 2 * BUBBLE for other, _ in grid.bubbles):
                grid.bubbles.append((centre, shortened(axis.name, FIGURES, 3 * BUBBLE)[0]))
        return grid


def _neutral(member: Member) -> Color:
    return {"slab": style.MIST, "beam": style.SILVER}.get(member.kind, style.GREY)


def _colour(member: Member, verdict: Verdict | None) -> Color:
    """Plates are paler, so that the beams on them stand out."""
    if verdict is None:
        colour = style.SILVER
    elif verdict.status == "pass":
        colour = next(band for limit, band in BANDS if verdict.utilisation <= limit)
    else:
        colour = style.RED if verdict.status == "fail" else NOT_DESIGNED
    return _paler(colour) if member.kind in PLATES else colour


@cache
def _paler(colour: Color) -> Color:
    return Whiter(colour, PALENESS)


def _footprints(members: Sequence[Member], scale: Scale) -> list[list[Array]]:
    return rings_of([member.footprint for member in members], scale)


def _figures(pen: Pen, scale: Scale, checked: Sequence[tuple[Member, Verdict]]) -> None:
    """The utilisations. Of two that would overlap, only the higher is written."""
    clearing = Clearing()
    for member, verdict in sorted(checked, key=lambda entry: -entry[1].utilisation):
        fails = verdict.status == "fail"
        text = numbers.ratio(verdict.utilisation, not fails)
        font = OBLIQUE if member.kind in PLATES else REGULAR if member.kind == "beam" else BOLD
        type_ = Style(FIGURES.size, font, style.RED if fails else style.INK)
        length, height = width(text, type_), FIGURES.size
        if place := _place(member, scale, length):
            x, y, angle = place
            cos, sin = abs(math.cos(angle)), abs(math.sin(angle))
            dx, dy = (cos * length + sin * height) / 2, (sin * length + cos * height) / 2
            if clearing.claim(x, y, dx, dy):
                if member.storey == BASE:  # footings and tie beams leave no clear ground
                    pen.box((x - dx, y - dy), (x + dx, y + dy), style.WHITE)
                pen.text((x, y), text, 0.5, type_, math.degrees(angle))


def _place(member: Member, scale: Scale, length: float) -> tuple[float, float, float] | None:
    """The centre and angle of a text: beside a beam, or at another member's corner or middle."""
    if isinstance(member, Beam):
        (x0, y0), (x1, y1) = scale([member.start[:2], member.end[:2]]).tolist()
        if math.hypot(x1 - x0, y1 - y0) < 1.5 * length:
            return None
        angle = math.atan2(y1 - y0, x1 - x0)
        clear = member.section.b * scale.factor.item(0) / 2 + 0.6 * FIGURES.size
        return (
            (x0 + x1) / 2 - clear * math.sin(angle),
            (y0 + y1) / 2 + clear * math.cos(angle),
            angle,
        )
    plan = member.footprint
    if member.kind == "footing":  # its middle is under the tie beams
        corner = shapely.shortest_line(plan, shapely.Point(plan.bounds[:2])).coords[0]
        x, y = scale(corner).tolist()
        return x + length / 2, y - 0.7 * FIGURES.size, 0.0
    if member.kind in PLATES:
        x, y = scale(shapely.get_coordinates(shapely.point_on_surface(plan))[0]).tolist()
        return x, y, 0.0
    _, bottom, right, _ = plan.bounds
    x, y = scale((right, bottom)).tolist()
    return x + length / 2 + 0.5, y - 0.6 * FIGURES.size, 0.0
