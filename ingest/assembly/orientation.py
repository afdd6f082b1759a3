"""Find the building's main axes, and bring the source onto them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...model.arrays import Array
from ...model.building import GridAxis, Placement
from ..parts import Part, Source
from ..plan import DIGITS, point2, point3
from ..solids import FLAT, Solid, with_likenesses

FAR = 500.0  # m: a building further than this from the origin gets an origin of its own
ALIGNED = math.radians(0.05)  # faces within this angle point the same way
FRAME = ("column", "beam", "wall")

Figure = TypeVar("Figure", bound=BaseGeometry)


def oriented(source: Source) -> tuple[Source, Placement]:
    """The source in the building's axes, its parts in an order that depends only on place."""
    parts = [part for part in source.parts if part.claim in FRAME] or list(source.parts)
    angle = _main_angle(parts)
    cos, sin = math.cos(angle), math.sin(angle)
    matrix = np.eye(4)
    matrix[:2, :2] = [[cos, sin], [-sin, cos]]
    anchors = [part for part in parts if part.claim == "column"] or parts
    turned = [part.solid.points[:, :2] @ matrix[:2, :2].T for part in anchors]
    corner = np.min([(xy.min(axis=0) + xy.max(axis=0)) / 2 for xy in turned], axis=0)
    if angle or np.abs(corner).max() > FAR:
        matrix[:2, 3] = -corner
    x, y = (matrix[:2, :2].T @ -matrix[:2, 3] + 0.0).tolist()
    moved = [_moved(part, matrix) for part in source.parts] if x or y or angle else source.parts
    moved = _by_place(moved)
    solids = with_likenesses([part.solid for part in moved])
    grid = tuple(
        GridAxis(axis.name, *(point2(matrix @ (*end, 0, 1)) for end in (axis.start, axis.end)))
        for axis in source.grid
    )
    in_order = tuple(
        part if solid is part.solid else replace(part, solid=solid)
        for part, solid in zip(moved, solids, strict=True)
    )
    return replace(source, parts=in_order, grid=grid), Placement((x, y), angle)


def in_axes(figure: Figure, placement: Placement) -> Figure:
    return shapely.transform(figure, lambda xy: np.array([placement.from_source(p) for p in xy]))


def in_source(figure: Figure, placement: Placement) -> Figure:
    return shapely.transform(
        figure, lambda xy: np.array([placement.to_source((x, y, 0.0))[:2] for x, y in xy])
    )


def _moved(part: Part, matrix: Array) -> Part:
    hinges = tuple(point3(matrix @ (*hinge, 1), hinge[2]) for hinge in part.hinges)
    return replace(part, solid=part.solid.moved(matrix), hinges=hinges)


def _by_place(parts: Sequence[Part]) -> list[Part]:
    """From the bottom up."""
    bounds = np.array([part.solid.bounds for part in parts])[..., ::-1].reshape(-1, 6)
    places = bounds.round(DIGITS - 1).tolist()
    return [parts[i] for i in sorted(range(len(parts)), key=lambda i: (places[i], parts[i].id))]


def _main_angle(parts: list[Part]) -> float:
    """The direction, within 45° of x, that the greatest area of upright faces lies along."""
    facets = Solid.joined([part.solid for part in parts]).facets
    areas = np.linalg.norm(facets, axis=1)
    upright = np.abs(facets[:, 2]) < FLAT * areas
    if not upright.any():
        return 0.0
    angles, areas = np.arctan2(facets[upright, 1], facets[upright, 0]), areas[upright]
    bins = round(math.pi / 2 / ALIGNED)
    votes = np.bincount(np.round(angles / ALIGNED).astype(int) % bins, areas, bins)
    peak = int(np.argmax(votes >= 0.99 * votes.max())) * ALIGNED  # a tie goes to the source's x
    off = (angles - peak + math.pi / 4) % (math.pi / 2) - math.pi / 4
    near = np.abs(off) <= ALIGNED
    median = np.quantile(off[near], 0.5, weights=areas[near], method="inverted_cdf")
    angle = (peak + float(median) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    return angle if abs(angle) > 1e-7 else 0.0
