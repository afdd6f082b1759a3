"""A deck as small squares, in each of which moments and bars are compared."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self, TypeAlias

import numpy as np
import shapely
from scipy.ndimage import distance_transform_edt, uniform_filter, uniform_filter1d
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array, Indices, Mask
from ....model.building import Column
from ....model.plates.decks import Deck
from ....model.plates.figures import Span
from ....model.plates.points import holds
from ..units import MM

STEP = 0.2  # m, unless the mesh is very fine or very coarse
FACE_PITCH = 0.05  # m between the points that stand for the supports' faces
OFF_FACE = 0.005  # m: a face's moment is read this far into the slab
SPREAD = 2  # thicknesses to each side, over which a peak is shared between bars
ONE_LINE = 1.5  # m: columns nearer than this to a line bound the same bays
TIP = 0.15  # m: a sharp corner is not checked where it is under twice this wide
FACING = 0.95  # cosine
ACROSS = 1.9  # times its distance from a square, at least, to the support that faces the nearest
NO_SLAB = -1

Window: TypeAlias = tuple[slice, slice]
WHOLE: Window = slice(None), slice(None)


@dataclass(frozen=True, eq=False)
class Raster:
    """Its arrays are (columns, rows). Lengths are in metres, but for `h`."""

    deck: Deck
    step: float
    lines: tuple[Array, Array]  # x and y of the squares' centres
    centres: Array  # (columns, rows, 2)
    slab: Indices  # index into the deck's slabs, or NO_SLAB
    face: Array  # (columns, rows, 2): the nearest point of a support
    support: Indices  # index of that support

    @classmethod
    def over(cls, deck: Deck, cell: float, side_cover: float) -> Self:
        step = min(cell / 2, max(STEP, cell / 3))
        low, high = np.reshape(deck.panels.bounds, (2, 2))
        counts = np.ceil((high - low) / step - 1e-6)
        xs, ys = (
            middle + step * (np.arange(count) - (count - 1) / 2)
            for middle, count in zip((low + high) / 2, counts, strict=True)
        )
        centres = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1)
        slab = np.full(centres.shape[:2], NO_SLAB)
        for index, panel in enumerate(deck.slabs):
            left, bottom, right, top = panel.outline.bounds
            window = _between(xs, (left, right)), _between(ys, (bottom, top))
            if not (panel.ribs and panel.ribs.angle):  # bars along x and y do not suit skew ribs
                slab[window][holds(panel.outline, centres[window])] = index
        body = deck.plan.buffer(-TIP, join_style="mitre")
        body = body.buffer(TIP - side_cover, join_style="mitre", mitre_limit=1.5)
        slab[~holds(body, centres) | holds(deck.bearing, centres)] = NO_SLAB
        outlines = shapely.segmentize([m.footprint for m in deck.supports], FACE_PITCH)
        faces, owner = shapely.get_coordinates(outlines, return_index=True)
        nearest = np.zeros_like(slab)
        nearest[slab >= 0] = KDTree(faces, 64, compact_nodes=False).query(centres[slab >= 0])[1]
        for index in (index for index, panel in enumerate(deck.slabs) if panel.ribs):
            ends = np.flatnonzero(np.isin(owner, list(deck.spanned_to(index))))
            if len(ends):  # ribs span past what lies beside them
                nearest[slab == index] = ends[KDTree(faces[ends]).query(centres[slab == index])[1]]
        return cls(deck, step, (xs, ys), centres, slab, faces[nearest], owner[nearest])

    @cached_property
    def inside(self) -> Mask:
        return self.slab >= 0

    @cached_property
    def present(self) -> frozenset[int]:
        """The slabs that have any squares."""
        return frozenset(self.slabs_in(self.inside))

    def by_slab(self) -> dict[int, Indices]:
        """Each slab's squares, as indices into a flattened array."""
        order = self.slab.argsort(axis=None, kind="stable")
        parts = np.split(order, np.bincount(self.slab.ravel() + 1).cumsum())[1:]
        return {index: squares for index, squares in enumerate(parts) if len(squares)}

    def slabs_in(self, squares: Mask) -> list[int]:
        """In order, of some squares that are inside."""
        return np.flatnonzero(np.bincount(self.slab[squares])).tolist()

    @cached_property
    def nearest_slab(self) -> Indices:
        i, j = distance_transform_edt(~self.inside, return_indices=True)[1]
        return np.asarray(self.slab[i, j])

    @cached_property
    def distance(self) -> Array:
        """To the nearest support."""
        return np.asarray(np.linalg.norm(self.centres - self.face, axis=-1) * self.inside)

    @property
    def outward(self) -> Array:
        """The unit vector from the nearest support."""
        return (self.centres - self.face) / np.maximum(self.distance, 1e-9)[..., None]

    @cached_property
    def opposite(self) -> tuple[Array, Array]:
        """For the squares inside: the face of the beam or wall across the slab from the nearest,
        and the share of the way to it. The share is 0 where no two such supports face each other.
        """
        supports, inside = self.deck.supports, self.inside
        lines = [index for index, member in enumerate(supports) if not isinstance(member, Column)]
        near, outward, distance = self.face[inside], self.outward[inside], self.distance[inside]
        far, facing = near.copy(), np.isin(self.support[inside], lines)
        if not facing.any():
            return far, np.zeros(len(near))
        outlines = shapely.segmentize([supports[index].footprint for index in lines], FACE_PITCH)
        faces = shapely.get_coordinates(outlines)
        aims = near + outward * 2 * self.greatest(self.distance)[inside, None]
        far[facing] = faces[KDTree(faces, 64, compact_nodes=False).query(aims[facing])[1]]
        span = ((far - near) * outward).sum(axis=1)
        facing &= span > np.maximum(FACING * np.linalg.norm(far - near, axis=1), ACROSS * distance)
        return far, np.where(facing, distance / np.maximum(span, 1e-9), 0.0)

    @cached_property
    def at_face(self) -> Mask:
        return self.inside & (self.distance < self.step + FACE_PITCH / 5)

    @cached_property
    def skew(self) -> Mask:
        """Where the nearest support is a beam or wall that lies along neither axis."""
        return self.inside & np.isin(self.support, self.deck.skew_supports)

    @cached_property
    def sections(self) -> Array:
        """Where each square is checked: at its centre, or at the face that it is next to."""
        return np.where(self.at_face[..., None], self.face + OFF_FACE * self.outward, self.centres)

    @cached_property
    def h(self) -> Array:
        """Thickness in mm."""
        return np.array([round(MM * slab.thickness, 3) for slab in self.deck.slabs])[self.slab]

    @cached_property
    def drop(self) -> Array:
        """Of each slab's top, below the deck's."""
        return np.array([self.deck.top - slab.top for slab in self.deck.slabs])[self.slab]

    @cached_property
    def flat_slabs(self) -> list[int]:
        columns = set(self.deck.flat_columns)
        return [index for index, held in enumerate(self.deck.holders) if held & columns]

    @cached_property
    def meshed_on_top(self) -> list[int]:
        ribbed = (index for index, slab in enumerate(self.deck.slabs) if slab.ribs)
        return sorted({*self.flat_slabs, *ribbed})

    @cached_property
    def flat(self) -> Mask:
        return np.isin(self.slab, self.flat_slabs)

    @property
    def bay(self) -> Indices:
        """A number for each panel, and for each bay between the columns of a flat slab."""
        key = self.slab.copy()
        columns = [self.deck.supports[i].footprint.centroid for i in self.deck.flat_columns]
        for axis, places in enumerate(np.sort(shapely.get_coordinates(columns), axis=0).T):
            lines = places[np.diff(places, prepend=-np.inf) > ONE_LINE]
            between = np.searchsorted(lines, self.centres[..., axis])
            key = key * (len(lines) + 1) + between * self.flat
        bay = np.full_like(key, NO_SLAB)
        bay[self.inside] = np.unique(key[self.inside], return_inverse=True)[1]
        return bay

    def window(self, axis: int, along: Span, across: Span) -> Window:
        """The squares whose centres lie in a rectangle."""
        xs, ys = (across, along) if axis else (along, across)
        return _between(self._listed[0], xs), _between(self._listed[1], ys)

    @cached_property
    def _listed(self) -> list[list[float]]:
        return [line.tolist() for line in self.lines]

    def around(self, figure: BaseGeometry, distance: float) -> Window:
        left, bottom, right, top = figure.bounds
        return self.window(
            0, (left - distance, right + distance), (bottom - distance, top + distance)
        )

    def near(self, figure: BaseGeometry, distance: float) -> Mask:
        (window, near), found = self.beside(figure, distance), np.zeros_like(self.inside)
        found[window] = near
        return found

    def beside(self, figure: BaseGeometry, distance: float) -> tuple[Window, Mask]:
        """A window, and those of its squares that are near."""
        window = self.around(figure, distance)
        return window, holds(figure.buffer(distance), self.centres[window]) & self.inside[window]

    def squares(self, points: Array) -> tuple[Indices, Indices]:
        """The square that each point is in, or nearest to."""
        i, j = (
            (line[1:] - self.step / 2).searchsorted(points[..., axis])
            for axis, line in enumerate(self.lines)
        )
        return i, j

    def filled(self, values: Array) -> Array:
        """From values (..., squares inside) to (..., columns, rows)."""
        full = np.zeros((*values.shape[:-1], *self.slab.shape))
        for field, own in zip(
            full.reshape(-1, *self.slab.shape), values.reshape(-1, values.shape[-1]), strict=True
        ):
            field[self.inside] = own
        return full

    def greatest(self, values: Array) -> Array:
        """For each square, the greatest value in its slab, and at least zero."""
        found = np.zeros(len(self.deck.slabs) + 1)
        np.maximum.at(found, self.slab.ravel(), values.ravel())
        return np.asarray(found[self.slab])

    def shared(self, values: Array, axis: int, within: Mask | None = None) -> Array:
        """The mean over a short width across `axis`, among squares of one thickness."""
        mean = np.zeros_like(values)
        within = self.inside if within is None else within
        for size, slabs in self._spreads:
            alike = within & slabs
            total, count = (
                uniform_filter1d(field, size, axis=-1 - axis, mode="constant")
                for field in (values * alike, alike.astype(float))
            )
            np.divide(total, count, out=mean, where=alike)
        return mean

    def along_skew_faces(self, values: Array) -> Array:
        """The mean over a short length of each skew face, and zero elsewhere.

        A mean along x or y would reach out from such a face, to where the moment is less.
        """
        mean = np.zeros_like(values)
        for size, slabs in self._spreads if self.deck.skew_supports else ():
            alike = self.skew & self.at_face & slabs
            total, count = (
                uniform_filter(field, size, mode="constant", axes=(-2, -1))
                for field in (values * alike, alike.astype(float))
            )
            np.divide(total, count, out=mean, where=alike)
        return mean

    @cached_property
    def _spreads(self) -> list[tuple[int, Mask]]:
        """Each kind of slab's squares, and how many share. One-way ribs do not help each other."""
        kinds: dict[tuple[float, int], list[int]] = {}
        for index, slab in enumerate(self.deck.slabs):
            reach = SPREAD * round(slab.thickness, 6)
            if slab.ribs and len(slab.ribs.spans) == 1:
                reach = slab.ribs.spacing[slab.ribs.spans[0]] / 2
            size = 2 * max(int(reach / self.step + 1e-6), 1) + 1
            kinds.setdefault((round(slab.thickness, 6), size), []).append(index)
        return [(size, np.isin(self.slab, slabs)) for (_, size), slabs in kinds.items()]


def _between(line: Sequence[float] | Array, span: Span) -> slice:
    return slice(bisect_left(line, span[0] - 1e-9), bisect_left(line, span[1] + 1e-9))
