"""The grid, from the source or inferred from the columns, and places on it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import combinations, count
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
import shapely

from ...model.building import Building, GridAxis, Point
from ..options import Register
from ..plan import REMEMBERED, Line, point2, spot, xy
from .spans import PARALLEL
from .tolerances import TOUCH

ON_GRID = 0.6  # m: a member flush with a facade is still on its grid line
OVERRUN = 2.0  # m that an inferred line runs past the outer members
SQUARE_ENOUGH = 0.3  # lines at a smaller sine give no intersection to name things by
COVERED = 0.5  # the source's grid is used if this share of the columns and walls are on it
LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]  # they look like 1 and 0


class Node(NamedTuple):
    """The grid intersection that is nearest to a point."""

    axes: tuple[str, str]
    distance: float

    @property
    def tag(self) -> str:
        """For an id: "B3", or "2.3" where both names are figures."""
        return _tag(self.axes)

    @property
    def text(self) -> str:
        return ("" if self.distance <= ON_GRID else "near ") + "/".join(self.axes)


@lru_cache(maxsize=REMEMBERED)
def _tag(axes: tuple[str, str]) -> str:
    first, second = (re.sub(r"[^\w.]", "", re.sub("['′]", "p", name)) for name in axes)
    apart = first[-1:].isdigit() == second[:1].isdigit() or first[-1:].isdigit()
    return f"{first}.{second}" if apart else first + second


class Grid:
    def __init__(self, axes: Sequence[GridAxis]) -> None:
        self.axes = tuple(sorted(axes, key=lambda axis: _natural(axis.name)))
        self._names: list[tuple[str, str]] = []
        points = []
        lines = [
            (a.name, Line.through(a.start, a.end), shapely.LineString([a.start, a.end]))
            for a in self.axes
        ]
        for (name, line, drawn), (other_name, other, other_drawn) in combinations(lines, 2):
            if line.sine(other) > SQUARE_ENOUGH:
                point = line.place(line.crossing(other))
                if all(each.dwithin(spot(point), 2 * OVERRUN) for each in (drawn, other_drawn)):
                    self._names.append((name, other_name))
                    points.append(point)
        self._points = np.reshape(points, (-1, 2))
        self._nearest: dict[Point, Node] = {}

    def node(self, point: Sequence[float]) -> Node:
        if (place := (point[0], point[1])) not in self._nearest:
            distances = np.hypot(*(self._points - place).T).round(3)
            nearest = int(distances.argmin())
            self._nearest[place] = Node(self._names[nearest], float(distances[nearest]))
        return self._nearest[place]

    @cached_property
    def nodes(self) -> list[tuple[Node, Point]]:
        places = zip(self._names, self._points, strict=True)
        return [(Node(names, 0.0), point2(point)) for names, point in places]

    def covers(self, points: Sequence[Point]) -> bool:
        if not self._names:
            return False
        lines = shapely.MultiLineString([[axis.start, axis.end] for axis in self.axes])
        near = shapely.dwithin(lines, shapely.points(points), ON_GRID)
        return bool(np.mean(near) >= COVERED)


def grid_of(
    building: Building, drawn: Sequence[GridAxis], earlier: Register | None = None
) -> tuple[Grid, bool]:
    """The grid, and whether it is not the source's. An earlier revision's is kept if it fits."""
    centres = [column.head[:2] for column in building.columns]
    centres += [point2(xy(wall.outline.centroid)) for wall in building.walls]
    grid = Grid(_distinct(drawn))
    if grid.covers(centres):
        return grid, False
    inferred, local = _inferred(building), building.placement.from_source
    kept = [
        GridAxis(axis.name, point2(local(axis.start)), point2(local(axis.end)))
        for axis in (earlier.grid if earlier else ())
    ]
    return (_extended(kept, inferred, centres) if Grid(kept).covers(centres) else inferred), True


def _extended(kept: Sequence[GridAxis], inferred: Grid, centres: Sequence[Point]) -> Grid:
    """A new row of columns gets a line. No line that there was changes its name."""
    axes, taken = list(kept), {axis.name for axis in kept}
    for way in (0, 1):
        old, new = (
            sorted((a for a in each if abs(a.start[way] - a.end[way]) <= TOUCH), key=_at(way))
            for each in (kept, inferred.axes)
        )
        for axis in new if old else ():
            at = axis.start[way]
            row = {round(centre[1 - way]) for centre in centres if abs(centre[way] - at) <= ON_GRID}
            if len(row) > 1 and all(abs(at - each.start[way]) > ON_GRID for each in old):
                before = [each for each in old if each.start[way] < at]
                names: Iterable[str] = (str(i + 1) if way else _letter(i) for i in count())
                if len(before) < len(old):
                    names = ((before or old)[-1 if before else 0].name + "'" * i for i in count())
                axes.append(replace(axis, name=next(name for name in names if name not in taken)))
                taken.add(axes[-1].name)
    if len(axes) == len(kept):
        return Grid(kept)
    return Grid([_lengthened(axis, inferred.axes) for axis in axes])


def _at(way: int) -> Callable[[GridAxis], float]:
    return lambda axis: axis.start[way]


def _lengthened(axis: GridAxis, others: Sequence[GridAxis]) -> GridAxis:
    line = Line.through(axis.start, axis.end)
    stations = [line.station(end) for each in (axis, *others) for end in (each.start, each.end)]
    return GridAxis(axis.name, point2(line.at(min(stations))), point2(line.at(max(stations))))


def _natural(name: str) -> tuple[bool, list[str]]:
    """Letters before figures, and 2 before 10."""
    return name[:1].isdigit(), [word.zfill(8) for word in re.split(r"(\d+)", name)]


def _distinct(axes: Sequence[GridAxis]) -> list[GridAxis]:
    """Programs repeat the grid on every storey."""
    kept: list[GridAxis] = []
    for axis in sorted(axes, key=lambda axis: (axis.name, axis.start, axis.end)):
        lines = (Line.through(other.start, other.end) for other in kept if other.name == axis.name)
        if all(abs(e.offset(axis.start)) + abs(e.offset(axis.end)) > TOUCH for e in lines):
            kept.append(axis)
    return kept


def _inferred(building: Building) -> Grid:
    """Letters along x and figures along y, through the columns and along the walls."""
    votes: tuple[list[float], list[float]] = ([], [])
    for column in building.columns:
        for way in (0, 1):
            votes[way].append(column.head[way])
    for leg in (leg for wall in building.walls for leg in wall.legs):
        for way in (0, 1):
            if abs(leg.start[way] - leg.end[way]) <= PARALLEL * leg.axis.length:
                votes[way].append(leg.start[way])
    plans = [member.footprint for member in building.members.values() if member.kind != "footing"]
    left, bottom, right, top = shapely.total_bounds(plans) + OVERRUN * np.array([-1, -1, 1, 1])
    xs, ys = _lines(votes[0]) or [(left + right) / 2], _lines(votes[1]) or [(bottom + top) / 2]
    return Grid(
        [GridAxis(_letter(i), point2((x, bottom)), point2((x, top))) for i, x in enumerate(xs)]
        + [GridAxis(str(i), point2((left, y)), point2((right, y))) for i, y in enumerate(ys, 1)]
    )


def _lines(positions: list[float]) -> list[float]:
    lines: list[float] = []
    votes = Counter(round(position, 3) for position in positions)
    for position in sorted(votes, key=lambda position: (-votes[position], position)):
        if all(abs(position - line) > ON_GRID for line in lines):
            lines.append(position)
    return sorted(lines)


def _letter(index: int) -> str:
    rounds, place = divmod(index, len(LETTERS))
    return (_letter(rounds - 1) if rounds else "") + LETTERS[place]
