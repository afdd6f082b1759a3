"""The cover and laps of a deck's bars, and the bars along its free edges. Each check comes with
the index of its slab."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ....model.plates.decks import Deck
from ...checks import Check
from ...ec2 import slabs
from ..meshes import BOTTOM, TOP
from ..rules import LAP, bond_inputs, protection_checks
from ..units import MM
from . import rules
from .edges import JOG, free_edges
from .layout import Group, Layout
from .raster import Raster
from .resistance import Provision

TRIMMED = 0.5  # share of a free edge that U-bars must hold: they cannot reach into sharp corners
SET_BACK = 0.03  # m more than twice the cover, within which U-bars are those of an edge


def cover_checks(provision: Provision, layout: Layout) -> Iterator[tuple[int, Check]]:
    raster = provision.demand.raster
    deck = raster.deck
    covers: dict[int, list[float]] = defaultdict(lambda: [layout.cover])
    axis_distances: dict[int, list[float]] = defaultdict(list)
    for group, crossed in zip(layout.groups, _crossed(layout.groups, deck), strict=True):
        held, size = provision.bond(group.face, group.diameter), group.diameter
        longest = max((run.end - run.start for run in group.runs), default=0.0)
        for index in sorted(raster.present & crossed):
            slab = deck.slabs[index]
            below_top = MM * (group.depth - deck.top + slab.top)
            inset = below_top if group.face == TOP else MM * slab.thickness - below_top
            covers[index].append(c := round(inset - size / 2, 1))
            axis_distances[index] += [inset] * (group.face == BOTTOM)
            yield index, rules.BOND_COVER.check(size + 10, c, d_bL=size, c=c)
            if longest > layout.stock - 2 * group.hook / MM:
                bond = bond_inputs(held)
                yield index, LAP.check(held.lap, group.lap, "", "", l_0=group.lap, **bond)
    for index in sorted(raster.present):
        h, axis = MM * deck.slabs[index].thickness, min(axis_distances[index], default=0.0)
        checks = protection_checks("slab", h, min(covers[index]), axis, provision.basis)
        yield from ((index, check) for check in checks)


def _crossed(groups: Sequence[Group], deck: Deck) -> list[set[int]]:
    """For each group, the slabs that its bars lie in."""
    ends = [group.ends() for group in groups]
    lines = shapely.linestrings(np.concatenate([np.zeros((0, 2, 2)), *ends]))
    bars = shapely.STRtree(np.asarray(lines))
    slab, bar = bars.query([slab.outline for slab in deck.slabs], "intersects")
    owner = np.repeat(np.arange(len(groups)), [len(own) for own in ends])
    found: list[set[int]] = [set() for _ in groups]
    for group, index in zip(owner[bar].tolist(), slab.tolist(), strict=True):
        found[group].add(index)
    return found


def edge_checks(raster: Raster, layout: Layout) -> Iterator[tuple[int, Check]]:
    ends = shapely.points(np.reshape([(trim.start, trim.end) for trim in layout.trims], (-1, 2, 2)))
    for index, start, end in free_edges(raster.deck):
        edge, h = shapely.LineString([start, end]), MM * raster.deck.slabs[index].thickness
        if edge.length < JOG or index not in raster.present:
            continue
        along = np.all(shapely.dwithin(edge, ends, 2 * layout.cover / MM + SET_BACK), axis=1)
        trims = [layout.trims[i] for i in np.flatnonzero(along)]
        l_edge, held = MM * edge.length, sum(trim.bars * trim.spacing for trim in trims)
        if trims and all(trim.closed for trim in trims):
            yield index, rules.EDGE_LINKS.check(TRIMMED * l_edge, held, l_edge=l_edge, l_links=held)
        else:
            legs = [trim.leg for trim in trims if not trim.closed]
            leg = min(legs) if held >= TRIMMED * l_edge else 0
            yield index, rules.FREE_EDGE.check(slabs.EDGE_LEG * h, leg, h=h, l_leg=leg)
