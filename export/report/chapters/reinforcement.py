"""Each member's size and bars, in a few words for a table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from ....design.bars import Bar
from ....design.members.beams.cage import BeamCage
from ....design.members.beams.demands import HOG, SAG
from ....design.members.columns.cage import ColumnCage
from ....design.members.hoops import Zone
from ....design.members.slabs import SlabCage
from ....design.members.units import MM
from ....design.members.walls import CouplingCage, WallCage
from ....design.notation import written
from ....design.outcome import Outcome
from ....model.building import Beam, Column, Footing, Member, Slab, Stair, Wall
from ...drawings.slabs.ribs import in_each_rib
from ...kinds import counted_as
from ..typesetting.numbers import NO_VALUE, fixed, percent
from ..typesetting.text import Text, joined, stacked
from ..wording import Wording

FACES = ("bottom", "top")
ZONES_A_LINE = 4
MOST_MESHES = 4  # named for one face of a slab


def bars_by_table(outcome: Outcome, words: Wording) -> dict[str, dict[str, list[Text]]]:
    """Two cells for each member that has checks, under the key of its table."""
    cages = outcome.cages
    found: dict[str, list[Text]] = {}
    for line in cages.beams:
        found |= {s.beam.id: _beam_bars(line, i) for i, s in enumerate(line.demand.spans)}
    found |= {cage.demand.column.id: _column_bars(cage) for cage in cages.columns}
    for cage in cages.walls:
        found |= _wall_bars(cage, words) if isinstance(cage, WallCage) else _coupling_bars(cage)
    like_decks: dict[object, list[list[Text]]] = {}  # they have the same bars, lifted
    for deck in cages.slabs:
        if (key := (deck.demand, deck.layout)) not in like_decks:
            like_decks[key] = list(_slab_bars(deck))
        found |= zip((slab.id for slab in deck.deck.slabs), like_decks[key], strict=True)
    own: dict[str, list[Bar]] = defaultdict(list)
    for bar in outcome.bars:
        own[bar.member].append(bar)
    for block in (cage.block for cage in cages.footings):
        found |= {footing.id: _faces(own[block.name]) for footing in block.footings}
    kinds = ("beam", "column", "wall", "slab", "stair", "footing", "tie")
    tables: dict[str, dict[str, list[Text]]] = {f"{kind}s": {} for kind in kinds}
    for name, member in outcome.building.members.items():
        if name in outcome.verdicts and outcome.verdicts[name].checks:
            kind = member.kind if counted_as(member) == member.kind else "tie"
            tables[f"{kind}s"][name] = found.get(name) or _faces(own[name])
    return tables


def size_of(member: Member) -> str:
    """In mm: a section, a wall's legs, or a thickness."""

    def sides(*lengths: float) -> str:
        return "×".join(f"{length * MM:.0f}" for length in lengths)

    match member:
        case Beam() | Column():
            section = member.section
            return (
                f"Ø{sides(section.b)}" if section.shape == "circle" else sides(section.b, section.h)
            )
        case Wall():
            return " + ".join(sides(leg.thickness, leg.axis.length) for leg in member.legs)
        case Slab() if ribs := member.ribs:
            depth = f"{sides(member.thickness - ribs.topping)}+{sides(ribs.topping)}"
            webs = (f"{sides(ribs.width[a])}/{sides(ribs.spacing[a])}" for a in ribs.spans)
            return f"{depth} ({', '.join(dict.fromkeys(webs))})"
        case Slab():
            return sides(member.thickness)
        case Stair():
            return sides(member.waist)
        case Footing():
            corners = shapely.get_coordinates(member.outline.minimum_rotated_rectangle)
            plan = np.linalg.norm(np.diff(corners[:3], axis=0), axis=1)
            return f"{sides(*sorted(plan))} h\u00a0{sides(member.depth)}"
    return NO_VALUE


def bars_at(cage: BeamCage, face: int, x: float) -> str:
    counts: dict[int, int] = defaultdict(int)
    for run in cage.runs:
        if run.face == face and run.passes(x, x):
            counts[run.diameter] += len(run.across)
    return "+".join(f"{counts[size]}Ø{size}" for size in sorted(counts, reverse=True)) or NO_VALUE


def _beam_bars(cage: BeamCage, index: int) -> list[Text]:
    first, last = cage.demand.spans[index].points[[0, -1]].tolist()
    places = (first, (first + last) / 2, last)
    faces = [
        joined("\u00a0|\u00a0", (bars_at(cage, face, x) for x in places)) for face in (HOG, SAG)
    ]
    legs = str(2 + len(cage.ties))
    return [stacked(*faces), _hoops(cage.hoop_diameter, legs, cage.zones[index])]


def _column_bars(cage: ColumnCage) -> list[Text]:
    layout = cage.layout
    bars = stacked(written(layout.diameters), f"ρ = {percent(layout.ratio, 2)}")
    legs = "×".join(f"{cage.pattern.legs(plane):.3g}" for plane in (0, 1))
    return [bars, _hoops(layout.hoop_diameter, legs, cage.zones)]


def _wall_bars(cage: WallCage, words: Wording) -> dict[str, list[Text]]:
    layout, hoops, wall = cage.layout, cage.hoops, cage.demand.wall
    in_ends = int(layout.placed.in_element.sum())
    ends = stacked(f"{in_ends}Ø{layout.diameter}", _spaced(hoops.diameter, cage.zones))
    web = [_meshes(meshes) for meshes in (layout.meshes, cage.horizontals)]
    inside: list[Text] = [words("columns.in_wall", wall=wall.id), NO_VALUE]
    columns = {column.id: inside for column in cage.demand.lift.columns}
    return {wall.id: [ends if in_ends else NO_VALUE, stacked(*web)], **columns}


def _coupling_bars(cage: CouplingCage) -> dict[str, list[Text]]:
    chord = f"{cage.count}Ø{cage.diameter}"
    diagonals = [bar for bar in cage.bars() if bar.role == "inclined"]
    crossed = sum(bar.count for bar in diagonals)
    cross = f"X {crossed}Ø{diagonals[0].shape.diameter}" if crossed else ""
    return {cage.demand.beam.id: [stacked(chord, chord, cross), _meshes([cage.hoops])]}


def _slab_bars(cage: SlabCage) -> Iterator[list[Text]]:
    """For each panel. Bars run on from one to the next, so each has all that lie in it."""
    bars = [bar for bar in cage.bars() if bar.role in FACES]
    ends = [(bar.path + bar.offsets[[0, -1], None])[..., :2].reshape(-1, 2) for bar in bars]
    owners = np.repeat(np.arange(len(bars)), [len(points) for points in ends])
    paths = shapely.linestrings(np.concatenate([np.empty((0, 2)), *ends]), indices=owners)
    tree = shapely.STRtree(np.asarray(shapely.convex_hull(paths)))
    for slab in cage.deck.slabs:
        own = [bars[index] for index in tree.query(slab.outline, "intersects").tolist()]
        counts = [(in_each_rib(bar, slab) if slab.ribs else 0, bar) for bar in own]
        cells = _faces([bar for count, bar in counts if not count])
        in_ribs = {(count, bar.shape.diameter, bar.spacing) for count, bar in counts if count}
        if ribs := [f"{count}Ø{size}/{spacing}" for count, size, spacing in sorted(in_ribs)]:
            cells[0] = ", ".join(ribs if cells[0] == NO_VALUE else (*ribs, str(cells[0])))
        yield cells


def _faces(bars: Sequence[Bar]) -> list[Text]:
    return [
        _meshes((b.shape.diameter, b.spacing) for b in bars if b.role == face and b.spacing)
        for face in FACES
    ]


def _meshes(meshes: Iterable[tuple[int, int]]) -> str:
    """From the lightest to the heaviest."""
    ordered = sorted(set(meshes), key=lambda mesh: (mesh[0] ** 2 / mesh[1], mesh))
    names = [f"Ø{size}/{spacing}" for size, spacing in ordered]
    return f"{names[0]} … {names[-1]}" if len(names) > MOST_MESHES else ", ".join(names) or NO_VALUE


def _spaced(diameter: int, zones: Sequence[Zone]) -> str:
    return "/".join([f"Ø{diameter}", *(fixed(zone.spacing) for zone in zones)])


def _hoops(diameter: int, legs: str, zones: Sequence[Zone]) -> Text:
    spacings = [fixed(zone.spacing) for zone in zones]
    lines = (spacings[n : n + ZONES_A_LINE] for n in range(0, len(spacings), ZONES_A_LINE))
    return stacked(f"Ø{diameter} ({legs})", *map("/".join, lines))
