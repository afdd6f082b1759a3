"""What the foundations put on the soil."""

from collections.abc import Iterator, Sequence
from functools import partial

from ....design.checks import Check, Rule
from ....design.members.footings import rules
from ....design.members.footings.actions import Situation
from ....design.members.footings.demands import FootingDemand, Loading
from ....design.outcome import Outcome
from ...title import Title
from ..figures.plans import Plans
from ..figures.soil import SoilMap
from ..manuscript import Manuscript
from ..typesetting import style
from ..typesetting.numbers import NO_VALUE, fixed
from ..typesetting.tables import Row
from ..typesetting.text import Text, bold
from ..wording import Wording
from . import verdicts

BEARING = (Situation.SERVICE, Situation.ULTIMATE, Situation.SEISMIC)
MAPPED = (Situation.SERVICE, Situation.SEISMIC)
STABILITY = ((rules.SLIDING, rules.SLIDING_TOGETHER), (rules.OVERTURNING,), (rules.UPLIFT,))
MAP_HEIGHT = 290.0  # pt: both fit on a page with their key
MOST_NAMES = 3  # of the footings that are cast as one


def write(page: Manuscript, outcome: Outcome, title: Title) -> None:
    blocks, words = outcome.cages.demands.footings.blocks, page.words
    if not blocks:
        return
    page.chapter("foundations")
    page.section("soil_pressures")
    page.table("soil_pressures", "lrrrrrrrl", _rows(blocks, words), style.SMALL_CELL)
    if loaded := [each.loading for each in blocks if each.loading.block.loads]:
        _maps(page, Plans(outcome.building, words), loaded)


def _maps(page: Manuscript, plans: Plans, loaded: Sequence[Loading]) -> None:
    page.section("soil_map")
    soil = SoilMap(loaded, MAPPED)
    names = page.words.each("soil_map.names")
    panels = [
        plans.foundations(name, partial(soil.paint, situation))
        for name, situation in zip(names, MAPPED, strict=True)
    ]
    page.legend(soil.keys)
    page.panels(panels, plans.across, min(plans.height, MAP_HEIGHT))


def _rows(blocks: Sequence[FootingDemand], words: Wording) -> Iterator[Row]:
    for loading, sliding, *_ in blocks:
        block, checks = loading.block, [*loading.soil_checks, *sliding]
        names = verdicts.some([footing.id for footing in block.footings], MOST_NAMES, words)
        cells: list[Text] = [names, fixed(block.outline.area, 1)]
        for situation in BEARING:
            check = _worst(checks, (rules.BEARING[situation], rules.PEAK_PRESSURE[situation]))
            text = f"{fixed(check.demand)} / {fixed(check.capacity)}" if check else NO_VALUE
            cells.append(_marked(text, check))
        for group in STABILITY:
            check = _worst(checks, group)
            cells.append(_marked(verdicts.ratio(check) if check else NO_VALUE, check))
        yield verdicts.judged(cells, verdicts.status_of(verdicts.worst(checks)), words)


def _worst(checks: Sequence[Check], wanted: Sequence[Rule]) -> Check | None:
    found = [check for check in checks if check.rule in wanted]
    return verdicts.worst(found) if found else None


def _marked(text: str, check: Check | None) -> Text:
    return bold(text, style.RED) if check and not check.passes else text
