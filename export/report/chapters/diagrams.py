"""Diagrams of demand and resistance, for each kind of member."""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce

from ....design.checks import GoverningSection
from ....design.members.columns.cage import ColumnCage
from ....design.members.slabs.demands import LAYERS
from ....design.members.walls import WallCage
from ....design.notation import written
from ....design.outcome import Outcome
from ...title import Title
from ..figures import interaction
from ..figures.beams import LineDiagrams, envelope_keys
from ..figures.pen import Figure, Panel
from ..figures.plans import Plans
from ..figures.slabs import MomentMaps
from ..figures.stairs import RunDiagrams
from ..figures.walls import main_legs, wall_envelopes
from ..manuscript import Manuscript
from ..typesetting import style
from ..typesetting.blocks import Paragraph
from ..typesetting.numbers import fixed
from ..typesetting.text import Text
from . import verdicts
from .reinforcement import size_of

LINE_HEIGHT, WALL_HEIGHT, COLUMN_HEIGHT = 112.0, 165.0, 160.0  # pt
SHORT_LINE = 4  # spans: the moments and shears of a longer line each take the page's width
COLUMNS_ACROSS = 3
MAP_HEIGHT, RUN_HEIGHT = 290.0, 120.0  # pt
MOST_NAMES = 4  # of the slabs of a deck


def write(page: Manuscript, outcome: Outcome, title: Title) -> None:
    cages = outcome.cages
    walls = [cage for cage in cages.walls if isinstance(cage, WallCage)]
    if cages.beams or cages.columns or walls or cages.slabs or cages.stairs:
        page.chapter("diagrams")
    if cages.beams:
        _beam_lines(page, outcome)
    if cages.columns:
        _columns(page, outcome)
    if walls:
        _walls(page, walls)
    if cages.slabs:
        _slabs(page, outcome)
    if cages.stairs:
        _stairs(page, outcome)


def _titled(page: Manuscript, title: Text, rows: Sequence[Sequence[Panel]], height: float) -> None:
    blocks = [Paragraph(title, style.CAPTION), *(Figure(row, height) for row in rows)]
    for block in blocks[:-1]:
        block.keep_with_next, block.space_after = True, 0.0
    page.blocks += blocks


def _beam_lines(page: Manuscript, outcome: Outcome) -> None:
    words = page.words
    alike: dict[object, list[LineDiagrams]] = defaultdict(list)
    for line in LineDiagrams.of(outcome.cages.beams, outcome):
        alike[line.likeness].append(line)
    page.section("beam_lines", lines=len(outcome.cages.beams), drawn=len(alike))
    page.legend(envelope_keys(words))
    for lines in alike.values():
        first = lines[0].cage.demand
        names = ", ".join(line.cage.demand.line.name for line in lines)
        heading = words("beam_lines.name", names=names, size=size_of(first.spans[0].beam))
        panels = reduce(LineDiagrams.with_alike, lines).panels(words)
        rows = [panels] if len(first.spans) <= SHORT_LINE else [[panel] for panel in panels]
        _titled(page, heading, rows, LINE_HEIGHT)


def _columns(page: Manuscript, outcome: Outcome) -> None:
    """Of the columns with the same section and bars, the one most used in bending."""
    words = page.words
    alike: dict[object, list[tuple[ColumnCage, GoverningSection]]] = defaultdict(list)
    for cage in outcome.cages.columns:
        column = cage.demand.column
        if section := outcome.verdicts[column.id].section:
            alike[size_of(column), section.fck, written(cage.layout.diameters)].append(
                (cage, section)
            )

    def titled(diagram: Panel, cage: ColumnCage, section: GoverningSection, count: int) -> Panel:
        column = cage.demand.column
        heading = words(
            "column_diagrams.name",
            name=column.id,
            size=size_of(column),
            bars=written(cage.layout.diameters),
            count=count,
            ratio=fixed(section.utilisation, 2),
        )
        return lambda pen: diagram(pen.titled(heading, style.SMALL_CAPTION))

    page.section("column_diagrams")
    worst = [max(group, key=lambda entry: entry[1].utilisation) for group in alike.values()]
    diagrams = interaction.axial_interactions(worst, words) if worst else []
    panels = [
        titled(diagram, *entry, len(group))
        for diagram, entry, group in zip(diagrams, worst, alike.values(), strict=True)
    ]
    page.panels(panels, COLUMNS_ACROSS, COLUMN_HEIGHT)


def _walls(page: Manuscript, walls: Sequence[WallCage]) -> None:
    words = page.words
    shafts: dict[object, list[WallCage]] = defaultdict(list)
    for cage in walls:
        shafts[cage.demand.shaft].append(cage)
    page.section("wall_envelopes")
    page.legend(envelope_keys(words))
    for shaft in shafts.values():
        base = next((c for c in shaft if c.demand.lift is c.demand.shaft.base), shaft[0])
        names = ", ".join(cage.demand.wall.id for cage in shaft)
        regime = words(f"wall.regimes.{base.demand.regime}")
        heading = words("wall_envelopes.name", names=names, regime=regime)
        rows = [
            [
                *wall_envelopes(shaft, base, leg, words),
                interaction.wall_interaction(base, leg, words),
            ]
            for leg in main_legs(base)
        ]
        _titled(page, heading, rows, WALL_HEIGHT)


def _slabs(page: Manuscript, outcome: Outcome) -> None:
    words, building = page.words, outcome.building
    page.section("slab_moments")
    for demand in dict.fromkeys(cage.demand for cage in outcome.cages.slabs):
        deck = demand.raster.deck
        plans = Plans(building, words, [*deck.slabs, *deck.supports])
        maps, names = MomentMaps(demand, plans), words.each("slab_moments.layers")
        storeys = dict.fromkeys(words.storey(building, each.storey) for each in demand.decks)
        slabs = verdicts.some(
            [s.id for each in demand.decks for s in each.slabs], MOST_NAMES, words
        )
        heading = words("slab_moments.name", storeys=", ".join(storeys), slabs=slabs)
        page.add(Paragraph(heading, style.CAPTION))
        page.blocks[-1].keep_with_next = True
        page.legend(maps.keys)
        panels = [maps.panel(*layer, name) for layer, name in zip(LAYERS, names, strict=True)]
        across = len(panels) if plans.are_legible(len(panels)) else 2
        page.panels(panels, across, min(plans.height_of(across), MAP_HEIGHT))


def _stairs(page: Manuscript, outcome: Outcome) -> None:
    words, cages = page.words, outcome.cages
    alike: dict[object, list[RunDiagrams]] = defaultdict(list)
    for cage, demand in zip(cages.stairs, cages.demands.stairs.runs, strict=True):
        run = RunDiagrams.of(cage, demand, outcome.analysis.basis)
        alike[run.likeness].append(run)
    page.section("stair_runs")
    for runs in alike.values():
        names = "; ".join(", ".join(run.demand.run.names) for run in runs)
        _titled(page, names, [runs[0].panels(words)], RUN_HEIGHT)
