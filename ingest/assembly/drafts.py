"""Members as they are drawn, before they are cut, joined and given a storey."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from shapely import Polygon

from ...model.building import BASE, Beam, Column, Footing, Material, Slab
from ...model.sections import Section
from ..materials import STEEL
from ..parts import Part
from ..plan import DIGITS, Box, polygons, tidy, without_gaps
from ..solids import Solid
from . import shapes
from .fabric import coats_of, material_of, may_be_concrete, substance
from .journal import Journal, Remark
from .tolerances import ROUNDING, SLIVER, TOUCH

WIDEST_PAD = 6.0  # m: a footing wider than this is a raft
STRIP_ASPECT = 3.0  # a footing longer than this many widths is a strip

IRREGULAR = Remark(
    "section-simplified",
    "warning",
    "These members are not straight bars of one plain section, and are taken as such",
    "Check their sizes, and any holes, notches or haunches.",
)
SHAPELESS = Remark(
    "shape-unknown",
    "error",
    "No axis and section can be found in these elements",
    "Model them as extrusions, or set their role.",
)


class WallPanel(NamedTuple):
    """A part that is, or is a piece of, a structural wall."""

    source: str
    solid: Solid
    material: Material
    coats: float  # the thickness of its layers other than the core


def draft_walls(parts: list[Part], journal: Journal) -> Iterator[WallPanel]:
    for part in parts:
        yield WallPanel(part.id, part.solid, material_of(part, journal), sum(coats_of(part)))


def draft_columns(parts: list[Part], journal: Journal) -> Iterator[Column]:
    """The likeliest to be real come first: a casing or a copy gives way to them."""

    def doubt(part: Part) -> tuple[bool, bool, float]:
        area = part.solid.volume / max(part.solid.height, TOUCH)
        return part.bearing is False, substance(part) is None, round(area, 3)

    for part in sorted(parts, key=doubt):
        bar = shapes.column_bar(part.solid)
        for each in _accounted([bar] if bar else [], part, journal):
            yield Column(
                id=journal.draft_id(),
                storey=0,
                source=(part.id,),
                material=_bar_material(part, each.section, journal),
                foot=each.start,
                head=each.end,
                section=each.section,
                angle=each.angle,
            )


def draft_beams(parts: list[Part], journal: Journal) -> Iterator[Beam]:
    for part in parts:
        for bar in _accounted(shapes.beam_bars(part.solid, may_be_concrete(part)), part, journal):
            yield Beam(
                id=journal.draft_id(),
                storey=0,
                source=(part.id,),
                material=_bar_material(part, bar.section, journal),
                start=bar.start,
                end=bar.end,
                section=bar.section,
                supports=(None, None),
            )


def _accounted(bars: list[shapes.Bar], part: Part, journal: Journal) -> list[shapes.Bar]:
    bars = [bar for bar in bars if bar.start != bar.end]
    if not bars:
        journal.note_parts(SHAPELESS, [part.id])
        journal.drop([part.id], "ignored", "no axis and section can be found in it")
    if not all(bar.regular for bar in bars):
        journal.note_parts(IRREGULAR, [part.id])
    return bars


def _bar_material(part: Part, section: Section, journal: Journal) -> Material:
    if may_be_concrete(part) and shapes.is_thin_walled(section):
        return Material(STEEL.family, "steel, by its section")
    return material_of(part, journal)


def draft_slabs(parts: list[Part], journal: Journal) -> Iterator[Slab]:
    """Of a layered slab, only the core."""
    for part in parts:
        above, below = coats_of(part)
        material = material_of(part, journal)
        for plate in shapes.plates(part.solid):
            coated = plate.height - above - below > SLIVER / 2
            for outline in polygons(plate.plan):
                yield Slab(
                    id=journal.draft_id(),
                    storey=0,
                    source=(part.id,),
                    material=material,
                    outline=outline,
                    top=round(plate.top - coated * above, DIGITS),
                    thickness=round(plate.height - coated * (above + below), DIGITS),
                )


def draft_footings(parts: list[Part], journal: Journal) -> Iterator[Footing]:
    for part in parts:
        solid, material = part.solid, material_of(part, journal)
        # A cap and its piles may be one element.
        widest = max(solid.layers, key=lambda layer: layer.plan.area, default=None)
        cap = [each for each in solid.layers if widest and each.plan.area > widest.plan.area / 2]
        bottom = cap[0].bottom if cap else solid.bottom
        for outline in polygons(without_gaps(solid.plan, ROUNDING)):
            slender = solid.top - bottom > STRIP_ASPECT * Box.around(outline).length
            yield Footing(
                id=journal.draft_id(),
                storey=BASE,
                source=(part.id,),
                material=material,
                form="pile" if part.claim == "pile" or slender else _form(outline),
                outline=tidy(outline),
                top=solid.top,
                depth=round(solid.top - bottom, DIGITS),
            )


def as_footing(slab: Slab) -> Footing:
    return Footing(
        id=slab.id,
        storey=BASE,
        source=slab.source,
        material=slab.material,
        form=_form(slab.outline),
        outline=tidy(slab.outline),
        top=slab.top,
        depth=slab.thickness,
    )


def _form(outline: Polygon) -> Literal["pad", "strip", "raft"]:
    width = shapes.wall_thickness(outline)
    if width < WIDEST_PAD / 2 and outline.area > STRIP_ASPECT * width**2:
        return "strip"
    return "pad" if Box.around(outline).length <= WIDEST_PAD else "raft"
