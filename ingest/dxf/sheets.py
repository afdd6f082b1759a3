"""Find the plans on a sheet, and give each the strokes and texts that are nearest to it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import STRtree
from shapely.geometry.base import BaseGeometry

from ..finder import Finder
from ..plan import Box, clusters
from .drawing import Figure, Stroke, Text
from .text import labels
from .text.words import is_title, rank_of, titles_no_plan

JOINED = 0.3  # m: members this near are of one frame
APART = 1.2  # m: frames nearer than this, as at a joint, are of one plan
ON_GRID = 0.7  # m
LONGEST_SPAN = 13.0  # m
NARROWEST_PLAN = 2.0  # m
TITLE_REACH = 7.0  # m
ANNEX = 9.0  # m: a few columns this near to a plan may belong to it


@dataclass(eq=False)
class View:
    """One plan, or something else with columns in it, before its members are recognised."""

    uprights: list[Figure]
    hull: BaseGeometry
    strokes: list[Stroke] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    @property
    def title(self) -> Text | None:
        def merit(text: Text) -> tuple[bool, bool, float, bool, float]:
            outside = not self.hull.contains(text.point)
            ranked = rank_of(text.words) is not None
            distance = self.hull.distance(text.point)
            return outside, distance < TITLE_REACH, round(text.height, 2), ranked, -distance

        reach = max(Box.around(self.hull).length / 2, ANNEX)
        near = (text for text in self.texts if self.hull.dwithin(text.point, reach))
        titles = (
            text
            for text in near
            if is_title(text.words)
            # Details and sections crowd round a plan, and their titles are not its own.
            if not titles_no_plan(text.words) or self.hull.dwithin(text.point, TITLE_REACH / 2)
        )
        return max(titles, key=merit, default=None)

    @property
    def levels(self) -> list[float]:
        """That which the title gives, and then those marked in the plan, the commonest first."""
        title = self.title
        beside = [t for t in self.texts if title and t.point.dwithin(title.point, 8 * title.height)]
        beside.sort(key=lambda text: text is not title)
        inside = [t for t in self.texts if self.hull.contains(t.point) and len(t.words) < 20]
        titled, marked = (
            [level for text in texts if (level := labels.level_in(text.words)) is not None]
            for texts in (beside, inside)
        )
        return list(dict.fromkeys(titled[:1] + sorted(marked, key=lambda z: -marked.count(z))))


def find_views(
    uprights: Sequence[Figure],
    framing: Sequence[Stroke],
    grid: Sequence[Stroke],
    strokes: Sequence[Stroke],
    texts: Sequence[Text],
) -> list[View]:
    """In reading order: by rows from the top, and from left to right."""
    shapes = [figure.outline for figure in uprights] + [stroke.line for stroke in framing]
    links = STRtree(shapes).query(shapes, predicate="dwithin", distance=JOINED).T.tolist()
    count = len(uprights)
    frames = [group for group in clusters(len(shapes), links) if group[0] < count]
    links += _along_grid(shapes[:count], grid)
    in_frames = ([index for index in group if index < count] for group in frames)
    bare = (
        own for own, group in zip(in_frames, frames, strict=True) if len(own) in (1, len(group))
    )
    links += _among_bare(shapes, [index for own in bare for index in own])
    groups = [group for group in clusters(len(shapes), links) if group[0] < count]
    views = [
        View(
            [uprights[i] for i in group if i < count],
            shapely.GeometryCollection([shapes[i] for i in group]).convex_hull,
        )
        for group in groups
    ]
    views = _with_annexes(_overlapping_joined(views))
    _share_out(views, [], texts)
    views = _in_reading_order(_under_one_title(views))
    _share_out(views, strokes, texts)
    return views


def _share_out(views: list[View], strokes: Sequence[Stroke], texts: Sequence[Text]) -> None:
    tree = STRtree([view.hull for view in views])
    middles = shapely.centroid([stroke.line for stroke in strokes])
    for stroke, index in zip(strokes, tree.nearest(middles), strict=True):
        views[index].strokes.append(stroke)
    for text in texts:
        views[int(tree.nearest(text.point))].texts.append(text)


def _under_one_title(views: list[View]) -> list[View]:
    """A part with no title, close beside a plan that has one, is a detached wing of it."""
    titled = [view for view in views if view.title]
    wings: dict[View, list[View]] = {view: [view] for view in titled}
    for view in (view for view in views if view not in titled):
        near = [plan for plan in titled if plan.hull.dwithin(view.hull, ANNEX / 2)]
        host = min(near, key=lambda plan: plan.hull.distance(view.hull), default=view)
        wings.setdefault(host, []).append(view)
    return [_joined(group) for group in wings.values()]


def _joined(views: list[View]) -> View:
    hull = shapely.GeometryCollection([view.hull for view in views]).convex_hull
    return View([figure for view in views for figure in view.uprights], hull)


def is_plan_sized(view: View) -> bool:
    return Box.around(view.hull).width >= NARROWEST_PLAN and (
        len(view.uprights) > 2 or sum(figure.outline.length for figure in view.uprights) > 10
    )


def _along_grid(
    shapes: Sequence[BaseGeometry], grid: Sequence[Stroke]
) -> Iterator[tuple[int, int]]:
    finder = Finder(enumerate(shapes))
    for stroke in grid:
        on_it = finder.near(stroke.line, ON_GRID)
        on_it.sort(key=lambda index: stroke.line.project(shapes[index].centroid))
        yield from (
            (i, j) for i, j in pairwise(on_it) if shapes[i].dwithin(shapes[j], LONGEST_SPAN)
        )


def _among_bare(shapes: Sequence[BaseGeometry], bare: list[int]) -> list[tuple[int, int]]:
    """Columns with no beams between them are of one plan if they are a span or so apart."""
    if len(bare) < 2:
        return []
    tree = KDTree(shapely.get_coordinates(shapely.centroid([shapes[i] for i in bare])))
    spacing = float(np.median(np.asarray(tree.query(tree.data, k=2)[0])[:, 1]))
    reach = min(max(2 * spacing, ANNEX * 0.8), LONGEST_SPAN)
    return [(bare[i], bare[j]) for i, j in sorted(tree.query_pairs(reach))]


def _overlapping_joined(views: list[View]) -> list[View]:
    while True:
        hulls = [view.hull for view in views]
        links = STRtree(hulls).query(hulls, predicate="dwithin", distance=APART).T.tolist()
        groups = clusters(len(views), links)
        if len(groups) == len(views):
            return views
        views = [_joined([views[i] for i in group]) for group in groups]


def _with_annexes(views: list[View]) -> list[View]:
    """What is too small for a plan goes to the nearest, to be judged there as a stray."""
    plans = [view for view in views if is_plan_sized(view)]
    for view in views if plans else ():
        if view not in plans:
            min(plans, key=lambda plan: plan.hull.distance(view.hull)).uprights += view.uprights
    return plans or [_joined(views)]


def _in_reading_order(views: list[View]) -> list[View]:
    rows: list[list[View]] = []
    for view in sorted(views, key=lambda view: -view.hull.bounds[3]):
        if rows and view.hull.centroid.y > rows[-1][0].hull.bounds[1]:
            rows[-1].append(view)
        else:
            rows.append([view])
    return [view for row in rows for view in sorted(row, key=lambda view: view.hull.centroid.x)]
