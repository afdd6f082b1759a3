"""The whole calculation of the members that govern, of those asked for, or of them all."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import nlargest

from ....design.bars import Bar
from ....design.checks import Verdict
from ....design.members.beams.demands import HOG, SAG
from ....design.members.columns.cage import ColumnCage
from ....design.members.units import MM
from ....design.members.walls import WallCage
from ....design.notation import written
from ....design.outcome import Outcome
from ....model.building import Member
from ...title import Title
from ..figures import interaction
from ..figures.beams import LineDiagrams, envelope_keys
from ..figures.sections import beam_section, column_section, wall_section
from ..figures.walls import main_legs
from ..manuscript import Manuscript
from ..typesetting import style
from ..typesetting.numbers import NO_VALUE, fixed
from ..typesetting.tables import AnyRow, Row, Subheading
from ..typesetting.text import Text, bold, tinted
from ..wording import Wording
from . import verdicts
from .model import KINDS
from .reinforcement import bars_at, size_of
from .working import SHARES, working

ENVELOPE_HEIGHT, SECTION_HEIGHT, INTERACTION_HEIGHT = 130.0, 130.0, 180.0  # pt


def write(page: Manuscript, outcome: Outcome, title: Title) -> None:
    if not (names := _chosen(outcome, title)):
        return
    cages = outcome.cages
    wanted = [c for c in cages.beams if any(span.beam.id in names for span in c.demand.spans)]
    lines = LineDiagrams.of(wanted, outcome) if wanted else []
    beams = {span.beam.id: line for line in lines for span in line.cage.demand.spans}
    columns = {cage.demand.column.id: cage for cage in cages.columns}
    walls = {cage.demand.wall.id: cage for cage in cages.walls if isinstance(cage, WallCage)}
    bars: dict[str, list[Bar]] = defaultdict(list)
    for bar in outcome.bars:
        if bar.member in names:
            bars[bar.member].append(bar)
    page.chapter("calculations")
    page.paragraph("calculations.text", which=page.words(f"calculations.depths.{title.depth}"))
    for name in names:
        member = outcome.building.members[name]
        if name in beams:
            _beam(page, outcome, beams[name], name)
        elif name in columns:
            _column(page, outcome, columns[name], outcome.verdicts[name])
        elif name in walls:
            _wall(page, outcome, walls[name])
        else:
            page.section("member", **_particulars(outcome, member, page.words))
        if member.proposed:
            page.paragraph("member.proposed")
            page.blocks[-1].keep_with_next = True
        if name in outcome.verdicts:
            _checks(page, outcome.verdicts[name])
        else:
            page.paragraph("member.by_others")
        page.table("marks", "llrrrrr", _marks(bars[name], page.words), style.SMALL_CELL, name=name)


def _chosen(outcome: Outcome, title: Title) -> dict[str, None]:
    """In order. A name that is not here belongs to another block of the site."""
    members = outcome.building.members
    if title.depth == "full":
        names = [name for name in members if name in outcome.verdicts]
    else:
        names = _governing(outcome) if title.depth == "standard" else []
    return dict.fromkeys([*names, *(name for name in title.worked if name in members)])


def _governing(outcome: Outcome) -> list[str]:
    """The worst of each kind. Hoops are chosen to be just enough, and so may pick a column that
    hardly bends: the one that bends most is added."""
    worst: dict[str, str] = {}
    walls = (cage.demand.lift for cage in outcome.cages.walls if isinstance(cage, WallCage))
    in_walls = {column.id for lift in walls for column in lift.columns}
    for verdict in verdicts.by_severity(outcome.verdicts.values()):
        if verdict.member not in in_walls:
            worst.setdefault(outcome.building.members[verdict.member].kind, verdict.member)
    bending = {name: v.section.utilisation for name, v in outcome.verdicts.items() if v.section}
    names = [*worst.values(), *nlargest(1, bending, bending.__getitem__)]
    return sorted(names, key=lambda name: KINDS.index(outcome.building.members[name].kind))


def _particulars(outcome: Outcome, member: Member, words: Wording) -> dict[str, Text]:
    basis, storey = outcome.analysis.basis, words.storey(outcome.building, member.storey)
    return {
        "name": member.id,
        "kind": words(f"member.kinds.{member.kind}"),
        "place": ", ".join(filter(None, (storey, words.translated(member.location)))),
        "size": size_of(member),
        "concrete": basis.concrete(member.material).name,
        "steel": basis.steel.name,
        "cover": fixed(basis.cover),
    }


def _beam(page: Manuscript, outcome: Outcome, diagrams: LineDiagrams, name: str) -> None:
    words, cage = page.words, diagrams.cage
    span = next(span for span in cage.demand.spans if span.beam.id == name)
    page.section(
        "beam",
        **_particulars(outcome, span.beam, words),
        flange=fixed(span.flange_width),
        clear=fixed(span.clear / MM, 2),
    )
    moments, shears = diagrams.panels(words)
    page.legend(envelope_keys(words))
    page.panels([moments], 1, ENVELOPE_HEIGHT)
    page.blocks[-1].keep_with_next = True
    page.figure("envelope", [shears], ENVELOPE_HEIGHT, line=cage.demand.line.name)
    first, last = span.points[[0, -1]]
    sections = []
    for place, x in zip(words.each("beam.places"), (first, (first + last) / 2, last), strict=True):
        top, bottom = (bars_at(cage, face, x) for face in (HOG, SAG))
        caption = words("beam.bars", place=place, top=top, bottom=bottom)
        sections.append(beam_section(cage, span.beam, x, caption))
    page.figure("beam.sections", sections, SECTION_HEIGHT, name=name)


def _wall(page: Manuscript, outcome: Outcome, cage: WallCage) -> None:
    words, demand, layout = page.words, cage.demand, cage.layout
    page.section(
        "wall",
        **_particulars(outcome, demand.wall, words),
        regime=words(f"wall.regimes.{demand.regime}"),
        height=fixed(demand.shaft.height / MM, 2),
        clear=fixed(demand.lift.clear_height / MM, 2),
    )
    bars = words("wall.bars", bar=layout.diameter, hoop=cage.hoops.diameter)
    page.panels(
        [wall_section(cage, bars)], 1, SECTION_HEIGHT * (0.6 if layout.plan.planar else 1.5)
    )
    page.blocks[-1].keep_with_next = True
    panels = [interaction.wall_interaction(cage, leg, words) for leg in main_legs(cage)]
    page.figure("wall_interaction", panels, INTERACTION_HEIGHT, name=demand.wall.id)


def _column(page: Manuscript, outcome: Outcome, cage: ColumnCage, verdict: Verdict) -> None:
    words, demand, layout = page.words, cage.demand, cage.layout
    page.section(
        "column",
        **_particulars(outcome, demand.column, words),
        length=fixed(demand.length / MM, 2),
        l0_h=fixed(demand.buckling_lengths[0] / MM, 2),
        l0_b=fixed(demand.buckling_lengths[1] / MM, 2),
        critical=fixed(demand.critical_length / MM, 2),
    )
    bars = words("column.bars", bars=written(layout.diameters), hoop=layout.hoop_diameter)
    panels = [column_section(cage, bars)]
    if verdict.section:
        panels += interaction.axial_interactions([(cage, verdict.section)], words)
        panels.append(interaction.moment_interaction(cage, verdict.section, words))
    page.figure("interaction", panels, INTERACTION_HEIGHT, name=verdict.member)


def _checks(page: Manuscript, verdict: Verdict) -> None:
    words = page.words
    page.bullets(
        tinted(words("working.gap", gap=words.term(gap)), style.AMBER) for gap in verdict.gaps
    )
    if worst := verdict.governing:
        status = bold(words(f"status.{verdict.status}"), verdicts.COLOURS[verdict.status])
        rule, ratio = words.term(worst.rule.name), verdicts.ratio(worst)
        page.paragraph("working.verdict", status=status, rule=rule, ratio=ratio)
        page.blocks[-1].keep_with_next = True
    rows: list[AnyRow] = []
    for detailing, key in ((False, "working.strength"), (True, "working.detailing")):
        if checks := [check for check in verdict.checks if check.rule.detailing == detailing]:
            rows += [Subheading(words(key)), *(working(check, words) for check in checks)]
    page.table("working", "llrl", rows, shares=SHARES, name=verdict.member)


def _marks(bars: Sequence[Bar], words: Wording) -> Iterator[Row]:
    """The way from a mark on a drawing to the checks above."""
    sets: dict[tuple[str, str], list[Bar]] = defaultdict(list)
    for bar in sorted(bars, key=lambda bar: (len(bar.mark), bar.mark)):
        sets[bar.mark, bar.role].append(bar)
    for (mark, role), alike in sets.items():
        shape = alike[0].shape
        spacings = "/".join(map(str, sorted({bar.spacing for bar in alike if bar.spacing})))
        amounts = fixed(sum(bar.count for bar in alike)), fixed(shape.length)
        cells: list[Text] = [
            mark,
            words(f"roles.{role}"),
            f"Ø{shape.diameter}",
            spacings or NO_VALUE,
        ]
        yield Row([*cells, *amounts, fixed(sum(bar.mass for bar in alike), 1)])
