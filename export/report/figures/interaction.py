"""Columns and walls: their resistance to axial force and bending, with the forces on them."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from reportlab.lib.colors import Color

from ....design.checks import GoverningSection
from ....design.members.columns.bending import exact_resistances
from ....design.members.columns.cage import ColumnCage
from ....design.members.columns.layout import Layout
from ....design.members.units import KN, KNM
from ....design.members.walls import WallCage
from ....design.members.walls.bending import design_forces, in_plane, towards
from ....model.arrays import Array
from ..typesetting import style
from ..typesetting.numbers import fixed
from ..typesetting.text import Text
from ..wording import Wording
from .axes import curve, graph
from .pen import Key, Panel, Pen

SAMPLES = 60  # along a curve of resistance
FAR = 1e12  # kN or kNm
WASH = Color(style.BLUE.red, style.BLUE.green, style.BLUE.blue, 0.15)
SITUATIONS = (style.GREEN, style.AMBER)  # persistent and seismic


def wall_interaction(cage: WallCage, web: int, words: Wording) -> Panel:
    """N against M in the plane of one leg. The forces of each situation are drawn by their hull."""
    layout, demand = cage.layout, cage.demand
    back, forth = (in_plane(layout, web, end) for end in (0, 1))
    sides = curve(forth.M, forth.N), curve(-back.M, back.N)[::-1]
    boundary = np.vstack([*sides, sides[0][:1]]) / (KNM, KN)
    forces = design_forces(demand, layout)
    points = np.stack([forces[..., 1:] @ towards(layout.plan, web, 1), forces[..., 0]], axis=-1)
    hulls = [
        shapely.get_coordinates(shapely.MultiPoint(part.reshape(-1, 2)).convex_hull) / (KNM, KN)
        for part in np.split(points, [len(demand.names)])
    ]
    # A wall uses little of its axial strength, so the top of the curve is left off.
    highest = max(3 * np.vstack(hulls)[:, 1].max(), -boundary[:, 1].min())
    shown = shapely.clip_by_rect(shapely.LineString(boundary), -FAR, -FAR, FAR, highest)
    arcs = [shapely.get_coordinates(arc) for arc in shapely.get_parts(shown)]
    region = shapely.get_coordinates(shown.convex_hull)

    def draw(pen: Pen) -> None:
        keys = list(map(Key, words.each("wall_interaction.keys"), (style.BLUE, *SITUATIONS)))
        x, y = np.vstack([*arcs, *hulls]).T
        scale = graph(pen, x, y, words.each("wall_interaction.axes", leg=web + 1), keys)
        pen.shape([scale(region)], WASH)
        for arc in arcs:
            pen.line(scale(arc), style.BLUE, 1.1)
        for hull, colour in zip(hulls, SITUATIONS, strict=True):
            pen.line(scale(hull), colour, 1.0)

    return draw


def axial_interactions(
    columns: Sequence[tuple[ColumnCage, GoverningSection]], words: Wording
) -> list[Panel]:
    """For each, N against M, with the moment in the direction of the one that governs."""
    layouts = [cage.layout for cage, _ in columns]
    axial = np.array([np.linspace(*layout.section.axial_limits, SAMPLES) for layout in layouts])
    angles = np.array([[np.arctan2(section.M_b, section.M_h)] for _, section in columns])
    # At the axial limits there is no moment, and the search for one is slow.
    moments = np.pad(_resistances(layouts, axial[:, 1:-1], angles), ((0, 0), (1, 1)))
    labels = words.each("interaction.axial")
    return [
        _interaction(curve(M, N / KN), (math.hypot(at.M_h, at.M_b), at.N), labels, words)
        for M, N, (_, at) in zip(moments, axial, columns, strict=True)
    ]


def moment_interaction(cage: ColumnCage, section: GoverningSection, words: Wording) -> Panel:
    """The two moments, at the axial force that governs and in the quadrant of its moments."""
    turn = np.linspace(0, np.pi / 2, SAMPLES // 2)
    angles = np.arctan2(
        np.copysign(np.sin(turn), section.M_b), np.copysign(np.cos(turn), section.M_h)
    )
    along_h, along_b = np.copysign(1.0, (section.M_h, section.M_b))  # the quadrant that governs
    turned = np.arctan2(along_b * np.sin(angles), along_h * np.cos(angles))
    (moments,) = _resistances([cage.layout], np.array([[section.N * KN]]), turned)
    contour = curve(moments * np.cos(angles), moments * np.sin(angles))
    labels = words.each("interaction.moments", N=fixed(section.N))
    return _interaction(contour, (section.M_h, section.M_b), labels, words)


def _resistances(layouts: Sequence[Layout], axial: Array, angles: Array) -> Array:
    """(layouts, points), to which the forces and their directions broadcast."""
    forces = np.stack(np.broadcast_arrays(axial, np.cos(angles), np.sin(angles)), axis=-1)
    return np.asarray(exact_resistances(layouts, forces) / KNM)


def _interaction(
    boundary: Array, demand: tuple[float, float], labels: Sequence[Text], words: Wording
) -> Panel:
    def draw(pen: Pen) -> None:
        names = words.each("interaction.keys")
        keys = [Key(names[0], style.BLUE), Key(names[1], style.INK, "dot")]
        x, y = np.vstack([boundary, demand]).T
        scale = graph(pen, x, y, labels, keys)
        pen.shape([scale(np.vstack([(0, 0), boundary]))], WASH)
        pen.line(scale(boundary), style.BLUE, 1.1)
        pen.dot(scale(demand), 2.4, style.INK)

    return draw
