"""Bending resistances of beams from the bars placed, for many sections at once."""

import math
from collections.abc import Sequence

import numpy as np

from ....model.arrays import Array
from ...materials import Concrete, Steel
from ...section import uniaxial_resistance
from .cage import BeamCage
from .cuts import Cut, Cuts
from .demands import HOG, SAG
from .rows import by_span

BATCH = 500  # spans whose sections are held in memory at once


def bending_along(cuts: Sequence[Cut], steel: Steel) -> tuple[list[Array], list[Array]]:
    """For each cut, (2 faces, sections): the shifted M_Ed, and M_Rd."""
    M_Ed, M_Rd = [], []
    for first in range(0, len(cuts), BATCH):
        batch = Cuts(cuts[first : first + BATCH])
        acting, resisted = batch.design_moments()[0], design_resistances(batch, steel)
        M_Ed += [acting[:, index, :size] for index, size in enumerate(batch.sizes)]
        M_Rd += [resisted[:, index, :size] for index, size in enumerate(batch.sizes)]
    return M_Ed, M_Rd


def design_resistances(cuts: Cuts, steel: Steel) -> Array:
    """(2 faces, spans, points): of the anchored bars alone."""
    none = np.zeros(1)
    return _solved(cuts, steel, cuts.flanges, *cuts.anchored, cuts.chords.gives_way, none, none)


def at_ends(cages: Sequence[BeamCage], steel: Steel) -> tuple[dict[str, Array], dict[str, Array]]:
    """For each beam, what its ends bring to their joints.

    First (2 ends, 2): M_Rb hogging and sagging. A cantilever does not yield as its joint turns,
    so it has its acting moments instead. Then (2 ends, 3): the top steel with the slab's, the
    bottom steel, and h_jw.
    """
    faces = [Cut(cage, span, [*span.faces]) for cage in cages for span in cage.demand.spans]
    moments, steels = {}, {}
    for first in range(0, len(faces), BATCH):
        cuts = Cuts(faces[first : first + BATCH])
        in_slab = np.array([[end.slab_steel for end in span.ends] for span in cuts.spans])
        M_Rb = _upper_bounds(cuts, in_slab, steel).transpose(1, 2, 0)
        (top, bottom), (under, over) = cuts.present
        bars = np.stack([top + in_slab, bottom, cuts.chords.h - under - over], axis=-1)
        for span, resisted, own in zip(cuts.spans, M_Rb, bars, strict=True):
            free = None in span.beam.supports
            moments[span.beam.id] = span.forces.seismic_moment.clip(0) if free else resisted
            steels[span.beam.id] = own
    return moments, steels


def _upper_bounds(cuts: Cuts, in_slab: Array, steel: Steel) -> Array:
    """Every bar counts in full, with the slab's and any inclined ones, and the whole flange."""
    inclined = np.zeros_like(in_slab)
    for index, (cage, span) in enumerate(zip(cuts.cages, cuts.spans, strict=True)):
        for cross in cage.crosses.get(span.beam.id, ()):
            inclined[index, cross.end] = math.sqrt(2) * cross.area  # both ways, each at 45°
    (flanges,) = by_span([(span.flange_width,) for span in cuts.spans])
    return _solved(cuts, steel, flanges, *cuts.present, np.zeros(1), in_slab, inclined)


def _solved(
    cuts: Cuts,
    steel: Steel,
    flanges: Array,
    areas: Array,
    insets: Array,
    lost: Array,
    in_slab: Array,
    inclined: Array,
) -> Array:
    b, h = cuts.chords.b, cuts.chords.h
    (slab,) = by_span([(span.flange_depth,) for span in cuts.spans])
    levels = -insets[HOG] - lost, insets[SAG] + lost - h, -slab / 2, -h / 2
    columns = np.broadcast_arrays(b, h, slab, flanges, *levels, *areas, in_slab, inclined)
    table, M_Rd = np.stack(columns, axis=-1), np.empty(areas.shape)
    concretes = [cage.demand.concrete for cage in cuts.cages]
    for concrete in set(concretes):
        spans = np.array([each is concrete or each == concrete for each in concretes])
        rows = table[spans].reshape(-1, len(columns))
        fresh = np.append(True, (rows[1:] != rows[:-1]).any(axis=1))  # most repeat a neighbour
        moments = _of_tees(rows[fresh], concrete, steel)[:, fresh.cumsum() - 1]
        M_Rd[:, spans] = moments.reshape(2, -1, table.shape[1])
    return M_Rd


def _of_tees(rows: Array, concrete: Concrete, steel: Steel) -> Array:
    """(hogging and sagging, rows). The top is at zero, and it is turned over for hogging.

    A row has b, h and the flange's depth and width, then the levels and the areas of the top, the
    bottom, the slab's and the inclined bars.
    """
    (b, h, slab, flange), levels, areas = rows[:, :4].T, rows[:, 4:8], rows[:, 8:]
    half = b / 2
    right = np.array([(half, -h), (half, -slab), (half, -slab), (half, 0 * b)]).transpose(2, 0, 1)
    web = np.concatenate([right, right[:, ::-1] * (-1, 1)], axis=1)
    flanged = web.copy()
    flanged[:, 2:6, 0] = np.outer(flange / 2, (1, 1, -1, -1))
    return uniaxial_resistance(
        np.concatenate([-web, flanged]),
        np.concatenate([-levels, levels]),
        np.concatenate([areas, areas * (1, 1, 0, 1)]),
        np.zeros(2 * len(rows)),
        concrete,
        steel,
    ).reshape(2, -1)
