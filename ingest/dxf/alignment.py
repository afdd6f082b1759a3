"""Lay one plan over another, by the names of their grid lines or by their columns."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely
from shapely import STRtree

from ...model.arrays import Array
from ..assembly.grid import SQUARE_ENOUGH
from ..plan import Line
from .plans import Plan

VOTE = 0.01  # m: shifts this near are one
MOST_CORNERS = 2000
MOST_TRIED = 24
IN_PLACE = 0.8  # plans that fit this nearly as well as they can, where they are, stay there
ROUND = 30  # an outline with this many corners is a circle, whose corners mark nothing
TIE = 0.02  # of the share of columns that meet


class Fit(NamedTuple):
    shift: Array  # takes the plan onto the other
    share: float  # of the columns and walls of the lesser plan that meet one of the other
    basis: str
    unique: bool = True


def fit(plan: Plan, onto: Plan) -> Fit:
    own, theirs = (np.array([f.outline for f in each.uprights]) for each in (plan, onto))
    tree = STRtree(theirs)

    def tried(shift: Array, basis: str) -> Fit:
        moved = shapely.transform(own, lambda points: points + shift)
        i, j = tree.query(moved, predicate="intersects")
        shared = shapely.area(shapely.intersection(moved[i], theirs[j]))
        shares = shared / np.minimum(shapely.area(moved[i]), shapely.area(theirs[j]))
        met = min(np.minimum(np.bincount(k, shares), 1).sum() for k in (i, j)) if len(i) else 0.0
        return Fit(shift, float(met) / min(len(own), len(theirs)), basis)

    fits = [tried(shift, "its columns") for shift in _by_corners(own, theirs)]
    best = max(each.share for each in fits)
    if (shift := _by_grid(plan, onto)) is not None:
        by_grid = tried(shift, "its grid")
        if by_grid.share >= best / 2:
            return by_grid
    if (in_place := tried(np.zeros(2), "its coordinates")).share >= IN_PLACE * best:
        return in_place
    rivals = [each for each in fits if each.share >= best - TIE]
    # Plans are usually laid out in a row or a column.
    first = min(rivals, key=lambda each: np.abs(each.shift).min() > VOTE)
    return first._replace(unique=all(np.abs(e.shift - first.shift).max() < 1 for e in rivals))


def _by_grid(plan: Plan, onto: Plan) -> Array | None:
    own, theirs = (dict(_nodes(each)) for each in (plan, onto))
    shifts = [theirs[names] - point for names, point in own.items() if names in theirs]
    return np.median(shifts, axis=0) if shifts else None


def _nodes(plan: Plan) -> Iterator[tuple[frozenset[str], Array]]:
    lines = [(axis.name, Line.through(axis.start, axis.end)) for axis, _ in plan.grid]
    for (name, line), (other_name, other) in combinations(lines, 2):
        if line.sine(other) > SQUARE_ENOUGH:
            yield frozenset((name, other_name)), line.at(line.crossing(other))


def _by_corners(own: np.ndarray, theirs: np.ndarray) -> Iterator[Array]:
    """The shifts that bring most corners and centres together. Columns shrink about either."""
    first, second = (_landmarks(outlines) for outlines in (own, theirs))
    shifts = (second[:, None] - first).reshape(-1, 2)
    cells = np.round(shifts / VOTE + 0.123) @ (1, 1j)  # round shifts stay off the cells' edges
    values, counts = np.unique(cells, return_counts=True)
    for value in values[np.argsort(-counts, kind="stable")[:MOST_TRIED]]:
        yield np.median(shifts[cells == value], axis=0)


def _landmarks(outlines: np.ndarray) -> Array:
    angular = outlines[shapely.get_num_coordinates(outlines) < ROUND]
    points = shapely.get_coordinates([*shapely.centroid(outlines), *angular])
    distinct = np.unique(points, axis=0)
    return distinct[:: len(distinct) // MOST_CORNERS + 1]
