"""Columns and beams as elements, with their rigid zones and flanges."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array
from ..building import Beam, Column, Point3, Wall
from ..floors import Flange
from ..sections import Properties
from ..spans import beam_axes, column_axes, joint_depths, seat
from .choices import Modelling
from .sketch import Rank, Sketch, Stick

SHORTEST_PIECE = 0.15  # m: beams that land nearer than this to each other share a node
MOST_RIGID = 0.8  # share of an element that its rigid zones may take


def add_columns(sketch: Sketch) -> None:
    """An L bends about its principal axes, so its element is turned to them."""
    columns = tuple(
        replace(c, section=c.section.on_principal_axes, angle=c.angle + c.section.principal_angle)
        if c.section.principal_angle
        else c
        for c in sketch.building.columns
    )
    building = sketch.building
    depths = joint_depths(
        building if columns == building.columns else replace(building, columns=columns)
    )
    for column in columns:
        _add_column(sketch, column, depths[column.id])


def _add_column(sketch: Sketch, column: Column, depths: tuple[float, float]) -> None:
    foot = sketch.spot(column.foot, Rank.FOOT, column)
    head = sketch.spot(column.head, Rank.HEAD, column)
    factor, most = sketch.modelling.rigid_zone_factor, MOST_RIGID * column.length
    rigid = [(0.0, min(factor * depth, most)) for depth in depths]
    fixity = sketch.modelling.fixity.get(column.id, (1.0, 1.0))
    properties = column.section.properties
    sketch.sticks.append(
        Stick(column, (foot, head), column_axes(column), properties, rigid, fixity)
    )


def add_beam(sketch: Sketch, beam: Beam, flange: Flange, landings: Sequence[Point3]) -> None:
    """One element, or one between each two points at which other members land on the beam."""
    axes = beam_axes(beam)
    seats = [seat(beam, end, sketch.building) for end in (0, 1)]
    clear = seats[0].end, seats[1].start
    inner = clear[0] + SHORTEST_PIECE, clear[1] - SHORTEST_PIECE
    cuts = [0.0, *stations(landings, beam.start, axes[0], inner, SHORTEST_PIECE), beam.length]
    spots = [sketch.spot(beam.start + cut * axes[0], Rank.BEAM, beam) for cut in cuts]
    factors = [_rigid_share(s.member, sketch.modelling) for s in seats]
    zones = factors[0] * clear[0], factors[1] * (beam.length - clear[1])
    fixity = sketch.modelling.fixity.get(beam.id, (1.0, 1.0))
    properties = _with_flange(beam, flange, sketch.modelling)
    for index, ends in enumerate(pairwise(spots)):
        first, last = index == 0, index == len(spots) - 2
        rigid = (zones[0] * first, zones[1] * last)
        held = (fixity[0] if first else 1.0, fixity[1] if last else 1.0)
        sketch.sticks.append(Stick(beam, ends, axes, properties, (rigid, rigid), held))


def stations(
    points: Sequence[Point3],
    origin: ArrayLike,
    along: Array,
    within: tuple[float, float],
    gap: float,
) -> list[float]:
    """Where points lie along a line, in order. Those nearer than `gap` share one station."""
    if not points:
        return []
    distances = np.sort((np.reshape(points, (-1, 3)) - origin) @ along)
    distances = distances[(within[0] < distances) & (distances < within[1])]
    groups = np.split(distances, np.flatnonzero(np.diff(distances) > gap) + 1)
    return [float(group[0] + group[-1]) / 2 for group in groups if len(group)]


def _rigid_share(support: object, modelling: Modelling) -> float:
    if support is None or isinstance(support, Beam):
        return 0.0
    return modelling.rigid_zone_factor if isinstance(support, Column | Wall) else 1.0


def _with_flange(beam: Beam, flange: Flange, modelling: Modelling) -> Properties:
    """The slab stiffens a concrete beam in vertical bending alone."""
    web = beam.section.properties
    if beam.material.family != "concrete":
        return web
    width = sum(modelling.flange_outstand(side, beam.length) for side in flange.widths)
    area = width * flange.thickness
    lever = beam.section.top - flange.thickness / 2
    gain = area * flange.thickness**2 / 12 + area * web.area / (area + web.area) * lever**2
    return web._replace(inertia_h=web.inertia_h + gain)
