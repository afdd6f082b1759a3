"""Columns in axial force and biaxial bending: design forces, and resistances from the bars."""

from collections.abc import Sequence

import numpy as np
import shapely

from ....model.arrays import Array, Mask
from ...ec2 import columns as ec2
from ...section import resistance, uniaxial_resistance
from ..joints import FOOT, GREATEST
from .cage import ColumnCage
from .demands import ColumnDemand
from .layout import Layout

PLACES = ("foot", "head", "mid-height")
AXIAL_SAMPLES = 7  # over the seismic range of N, for the greatest resistance
_UNITS = np.eye(2)[:, None, None] * np.array([1.0, -1.0])[:, None, None]  # by plane, then sense


def design_forces(
    demands: Sequence[ColumnDemand], layout: Layout, forces: Array, lasting: Array
) -> Array:
    """(3, 3 places, variants, columns, sets) from the analysis's (columns, sets, 2 ends, 3).

    `lasting` is 1 for the sets of persistent situations, and 0 for those of the earthquake. The
    least eccentricity and the imperfection act in one plane at a time (5.8.9(2)), which gives two
    variants of each place. An L or T has two more, with that eccentricity reversed.
    """
    symmetric = layout.form.shape != "polygon"
    at_ends = np.ascontiguousarray(forces.transpose(3, 2, 0, 1))
    lengths = np.array([demand.buckling_lengths for demand in demands]).T[..., None]
    held = np.array([demand.held for demand in demands]).T[..., None]
    found = np.empty((3, 3, 2 if symmetric else 4, *forces.shape[:2]))
    axial = np.array([*at_ends[0], (at_ends[0, 0] + at_ends[0, 1]) / 2])
    found[0], thrust = axial[:, None], np.maximum(axial, 0)
    for plane, ends in enumerate(at_ends[1:]):
        l0 = lengths[plane]
        moments = _with_second_order(layout, plane, l0, held[plane], ends, thrust[2], lasting)
        leaning = thrust * (lasting * (ec2.IMPERFECTION * l0))
        least = thrust * ec2.least_eccentricity(layout.sides[plane])
        own = found[1 + plane]
        own[:] = moments[:, None]
        own[:, plane] = np.maximum(moments + leaning, least)
        if not symmetric:
            own[:, 2 + plane] = -np.maximum(leaning - moments, least)
            larger = np.where(np.abs(ends[0]) >= np.abs(ends[1]), *ends)
            own *= np.where(np.array([*ends, larger]) < 0, -1.0, 1.0)[:, None]
    return found


def _with_second_order(
    layout: Layout, plane: int, l0: Array, held: Mask, ends: Array, thrust: Array, lasting: Array
) -> Array:
    """(3 places, columns, sets): sizes. N·e_2 acts at mid-height, and at ends that are not held."""
    concrete, steel, depth = layout.concrete, layout.steel, layout.sides[plane]
    n, omega = thrust / (layout.form.area * concrete.fcd), layout.ratio * steel.fyd / concrete.fcd
    foot, head = np.abs(ends)
    larger = np.maximum(foot, head)
    # With little moment the imperfection governs, and that bends in single curvature.
    governed = held & (larger > thrust * ec2.least_eccentricity(depth))
    r_m = np.where(governed, ends[0] * ends[1] / np.maximum(larger**2, 1e-9), 1.0)
    slenderness = ec2.slenderness(l0, layout.form.radii[plane] * 12**0.5)
    slender = slenderness > ec2.slenderness_limit(n, omega, r_m)
    moments = np.array([foot, head, ec2.equivalent_moment(r_m * larger, larger)])
    if slender.any():
        d = depth / 2 + layout.gyration[plane]  # Eq. (5.35)
        e_2 = ec2.second_order_eccentricity(
            n, omega, l0, d, slenderness, concrete.fck, steel.eps_yd, ec2.EFFECTIVE_CREEP * lasting
        )
        added = slender * thrust * e_2
        moments[:2] += added * ~held
        moments[2] += added
    return moments


def axial_samples(demands: Sequence[ColumnDemand], count: int) -> Array:
    """(columns, 2 ends, 2 planes, samples, 3): unit moments over the seismic range of N.

    Either all the columns are an L or T, which have both senses of each moment, or none is.
    """
    units = _UNITS[:, : 2 if demands[0].form.shape == "polygon" else 1]
    samples = np.empty((len(demands), 2, 2, units.shape[1], count, 3))
    ranges = np.array([demand.axial_range for demand in demands])[:, :, None, None]
    least, greatest = ranges[..., :1], ranges[..., 1:]
    samples[..., 0] = least + (greatest - least) * np.arange(count) / (count - 1)
    samples[..., 1:] = units
    return samples.reshape(len(demands), 2, 2, -1, 3)


def exact_resistances(layouts: Sequence[Layout], forces: Array) -> Array:
    """M_Rd for forces (layouts, ..., 3), in one call of the section engine."""
    if not layouts:
        return np.zeros(forces.shape[:-1])
    known: dict[Layout, int] = {}
    which = np.array([known.setdefault(layout, len(known)) for layout in layouts])
    rows, sections = forces.reshape(-1, 3), [layout.section for layout in known]
    found = resistance(sections, np.repeat(which, len(rows) // len(layouts)), *rows.T)
    return found.reshape(forces.shape[:-1])


def end_resistances(cages: Sequence[ColumnCage]) -> dict[str, Array]:
    """For each column, (2 ends, 2 planes, 2): the least and greatest M_Rc over the range of N."""
    fresh = [cage for cage in cages if (cage.layout, cage.surplus) not in cage.demand.solved]
    for polygon in (False, True):
        alike = [cage for cage in fresh if (cage.layout.form.shape == "polygon") == polygon]
        for cage, bounds in zip(alike, _bounds(alike) if alike else (), strict=True):
            if polygon:
                restrained = _restrained_resistances(cage)
                bounds[..., GREATEST] = np.maximum(bounds[..., GREATEST], restrained)
            cage.demand.solved[cage.layout, cage.surplus] = bounds
    return {c.demand.column.id: c.demand.solved[c.layout, c.surplus] for c in cages}


def _bounds(cages: Sequence[ColumnCage]) -> Array:
    samples = axial_samples([cage.demand for cage in cages], AXIAL_SAMPLES)
    moments = np.empty(samples.shape[:-1])
    moments[:, :, 0] = exact_resistances([cage.layout for cage in cages], samples[:, :, 0])
    moments[:, :, 1] = moments[:, :, 0]
    oblong = [i for i, cage in enumerate(cages) if not cage.layout.is_square]
    moments[oblong, :, 1] = exact_resistances(
        [cages[i].layout for i in oblong], samples[oblong, :, 1]
    )
    bounds = np.stack([moments.min(axis=-1), moments.max(axis=-1)], axis=-1)
    heavier = [i for i, cage in enumerate(cages) if cage.surplus > 1]
    crossing = [cages[i].layout.with_surplus(cages[i].surplus) for i in heavier]
    bounds[heavier, FOOT, :, GREATEST] = exact_resistances(crossing, samples[heavier, FOOT]).max(-1)
    return bounds


def _restrained_resistances(cage: ColumnCage) -> Array:
    """(2 ends, 2 planes): the greatest M_Rc with the neutral axis square to the plane.

    The floors keep an L or T from bending sideways, and then it resists more than if it were free.
    """
    layout = cage.layout
    corners = shapely.get_coordinates(shapely.orient_polygons(layout.form.outline))[:-1]
    quarter = np.array([(0.0, 1.0), (-1.0, 0.0)])
    turns = np.array([(np.eye(2), -np.eye(2)), (quarter, -quarter)])  # by plane, then sense
    shape = (2, AXIAL_SAMPLES, 2, 2)  # ends, forces, planes, senses

    def rows(values: Array) -> Array:
        return np.broadcast_to(values, (*shape, *values.shape[4:])).reshape(-1, *values.shape[4:])

    least, greatest = cage.demand.axial_range.T
    N_Ed = np.linspace(least, greatest, AXIAL_SAMPLES).T
    areas = np.outer((cage.surplus, 1.0), layout.section.areas)
    moments = uniaxial_resistance(
        rows((corners @ turns)[None, None]),
        rows((layout.positions @ turns)[None, None, ..., 1]),
        rows(areas[:, None, None, None]),
        rows(N_Ed[..., None, None]),
        layout.concrete,
        layout.steel,
    )
    return np.asarray(moments.reshape(shape).max(axis=(1, 3)))
