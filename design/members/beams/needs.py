"""How many bars each face needs at each point, for many beam lines of one concrete at once."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from ....model.arrays import Array, Indices, Mask
from ...bars import bar_area
from ...ec2 import bending, shear
from ...ec2.cracking import Cracked
from ...ec8 import beams as ec8
from .cage import developed_share
from .cuts import Points
from .demands import HOG, SAG, LineDemand
from .mould import Mould
from .placing import Placer, centroid_inset
from .service import service_usage

MARGIN = 1.005  # the closed form here and the section engine differ by less than this
WIDEST_PITCH = 175  # mm between the through bars, against wide cracks


@dataclass(frozen=True, eq=False)
class Loading:
    """What acts at the points of a line, or of several end to end, whatever their bars."""

    points: Array  # rows: x, the compressed flange, and 1 where an end joint anchors the bars
    moments: Array  # (3, 2 faces, points): ultimate, quasi-permanent and characteristic
    given: Array  # (2 faces, points): the steel that the engineer gives, or 0
    ties: Array  # (2 faces, points): the greatest moment of a deep beam, all along it, or 0
    levers: Array  # (points,): z of a deep beam, or infinite
    spans: Array  # rows: the number of points, b_eff, and the flange's depth
    regions: Array  # rows: the first point, the number of points, A_slab, and the flange

    @classmethod
    def of_each(
        cls, demands: Sequence[LineDemand], moulds: Sequence[Mould], cover: float
    ) -> list[Self]:
        spans = [span for demand in demands for span in demand.spans]
        points = Points(spans, [span.points.tolist() for span in spans])
        d = np.array([[demand.h - cover] for demand in demands for _ in demand.spans])
        moments = np.array([points.shifted_moments(d)[0], *points.service_moments()])
        ends = np.cumsum([len(mould.x) for mould in moulds])[:-1]
        by_line = (np.split(a[..., points.real], ends, axis=-1) for a in (points.flanges, moments))
        return list(map(cls._of, demands, moulds, *by_line))

    @classmethod
    def _of(cls, demand: LineDemand, mould: Mould, flanges: Array, moments: Array) -> Self:
        x, spans, regions = np.array(mould.x), [], []
        for span, own in zip(demand.spans, mould.spans, strict=True):
            spans.append((len(span.points), span.flange_width, span.flange_depth))
            for start, end, slab_steel, flange in span.regions:
                first = bisect_left(mould.x, start - 1, own.start, own.stop)
                if count := bisect_left(mould.x, end + 1, first, own.stop) - first:
                    regions.append((first, count, slab_steel, flange))
        first_end, last_end = demand.spans[0].ends[0], demand.spans[-1].ends[1]
        in_joint = np.where(2 * x < x[0] + x[-1], first_end.critical, last_end.critical)
        return cls(
            np.array([x, flanges, in_joint]),
            moments,
            _given_areas(demand, mould),
            *_deep_ties(demand, mould),
            np.array(spans).T,
            np.array(regions).reshape(-1, 4).T,
        )

    @classmethod
    def joined(cls, lines: Sequence[Self]) -> Self:
        sizes = np.array([line.points.shape[1] for line in lines])
        regions = np.concatenate([line.regions for line in lines], axis=1)
        regions[0] += np.repeat(sizes.cumsum() - sizes, [line.regions.shape[1] for line in lines])
        return cls(
            np.concatenate([line.points for line in lines], axis=-1),
            np.concatenate([line.moments for line in lines], axis=-1),
            np.concatenate([line.given for line in lines], axis=-1),
            np.concatenate([line.ties for line in lines], axis=-1),
            np.concatenate([line.levers for line in lines]),
            np.concatenate([line.spans for line in lines], axis=-1),
            regions,
        )


def _given_areas(demand: LineDemand, mould: Mould) -> Array:
    """The bars of the start, the middle and the end each stand for a third of their span."""
    areas = np.zeros((2, len(mould.x)))
    for span, points in zip(demand.spans, mould.spans, strict=True):
        for face, sets in enumerate(span.given.faces):
            if sets:
                third = np.minimum(3 * (span.points - span.faces[0]) // span.clear, 2).astype(int)
                areas[face, points] = np.take([sum(map(bar_area, bars)) for bars in sets], third)
    return areas


def _deep_ties(demand: LineDemand, mould: Mould) -> tuple[Array, Array]:
    moments, levers = np.zeros((2, len(mould.x))), np.full(len(mould.x), np.inf)
    for span, points in zip(demand.spans, mould.spans, strict=True):
        if span.deep_lever:
            moments[:, points], levers[points] = span.forces.moment.max(1)[:, None], span.deep_lever
    return moments, levers


class Laid(NamedTuple):
    """The bars of one face of a line so far."""

    counts: Indices  # at each point: wanted
    placed: Indices  # the same, and those that run on past the points that want them
    anchors: tuple[float, ...] = ()  # of the through bars, as `Run.row` starts; none at first


class Round(NamedTuple):
    placer: Placer
    loading: Loading
    mu_phi: float
    fewest: int  # anywhere
    faces: Sequence[Laid]


class Need(NamedTuple):
    counts: Indices  # (2 faces, points): no fewer than before, and no more than fit
    crowding: float  # the most bars needed on a face, over the number that fit
    unmet: bool  # whether the forces and rules ask for more than are placed


def bars_needed(rounds: Sequence[Round]) -> list[Need]:
    """For each line. They share a concrete and a bar size, and their round."""
    if not rounds:
        return []
    batch = _Batch(rounds)
    areas = batch.for_service(batch.for_ductility(batch.for_moments()))
    if rounds[0].faces[HOG].anchors:
        # On a narrow beam the bars are not fully anchored, and more of them make up for it. In a
        # joint, full anchorage is a rule and more bars are no cure.
        x, _, in_joint = batch.loading.points
        anchors = np.array([[face.anchors for face in found.faces] for found in rounds])
        share = developed_share(x, *anchors.T.repeat(batch.sizes, axis=-1))
        areas /= np.where(in_joint, 1.0, np.maximum(share, 0.1))
    areas[batch.loading.given > 0] = 0.0
    return batch.needs(batch.whole_bars(areas))


class _Batch:
    """Every array runs over the points of all the lines."""

    def __init__(self, rounds: Sequence[Round]) -> None:
        self.placer = placer = rounds[0].placer
        self.concrete, self.steel = placer.mould.concrete, placer.basis.steel
        self.area = bar_area(placer.diameter)
        self.loading = loading = Loading.joined([found.loading for found in rounds])
        self.sizes = np.array([len(found.placer.mould.x) for found in rounds])
        self.mu_phi = rounds[0].mu_phi
        lines = [(p.mould.b, p.mould.h, p.mould.gives_way, p.width) for p, *_ in rounds]
        self.b, self.h, gives_way, self.width = np.array(lines).T.repeat(self.sizes, axis=1)
        numbers = [(found.placer.per_layer, found.placer.most, found.fewest) for found in rounds]
        self.per_layer, self.most, self.fewest = np.array(numbers).T.repeat(self.sizes, axis=1)
        self.span_sizes = sizes = loading.spans[0].astype(np.intp)
        self.flange_width, self.flange_depth = loading.spans[1:].repeat(sizes, axis=1)
        faces = [found.faces[face] for face in (HOG, SAG) for found in rounds]
        self.placed = np.concatenate([face.placed for face in faces]).reshape(2, -1)
        self.counts = np.concatenate([face.counts for face in faces]).reshape(2, -1)
        given = np.maximum(self.placed, self.counts)
        deepest = centroid_inset(given, self.per_layer, placer.inset, placer.pitch)
        self.insets = _greatest_in_each(deepest, sizes) + gives_way

    def needs(self, asked: Indices) -> list[Need]:
        starts = self.sizes.cumsum() - self.sizes
        needed = np.maximum(np.maximum(asked, self.counts), self.fewest)
        crowding = np.maximum.reduceat(needed.max(axis=0), starts) / self.most[starts]
        unmet = np.logical_or.reduceat((asked > self.placed).any(axis=0), starts)
        fitting = np.minimum(needed, self.most)
        counts = [fitting[:, a:b] for a, b in pairwise([*starts.tolist(), None])]
        return list(map(Need, counts, crowding.tolist(), unmet.tolist()))

    def whole_bars(self, areas: Array) -> Indices:
        return np.ceil(areas / self.area - 1e-9).astype(np.intp)

    def for_moments(self) -> Array:
        (hog, sag), (top, bottom) = MARGIN * self.loading.moments[0], self.insets
        over, under_top = self._for_moment(hog, self.b, top, bottom)
        under, over_bottom = self._for_moment(sag, self.loading.points[1], bottom, top)
        lever = np.minimum(self.loading.levers, shear.LEVER_ARM * (self.h - self.insets))
        ties = self.loading.ties / (np.maximum(lever, 1.0) * self.steel.fyd)
        return np.asarray(np.maximum(np.maximum([over, under], [over_bottom, under_top]), ties))

    def _for_moment(
        self, M_Ed: Array, width: Array, inset: Array, d2: Array
    ) -> tuple[Array, Array]:
        """Tension and compression steel. `width` is compressed."""
        concrete, steel = self.concrete, self.steel
        d = np.maximum(self.h - inset, d2 + self.placer.diameter)
        in_flange, compression = bending.required_steel(M_Ed, width, d, d2, concrete, steel)
        stress = bending.stress_block(concrete)[0] * concrete.fcd
        depth = np.minimum(self.flange_depth, bending.DEEPEST_ZONE * d)
        deep = (width > self.b) & (in_flange * steel.fyd > stress * width * depth)
        if deep.any():
            b, d, depth = self.b[deep], d[deep], depth[deep]
            outstands = stress * (width[deep] - b) * depth
            rest = np.maximum(M_Ed[deep] - outstands * (d - depth / 2), 0)
            in_web, compression[deep] = bending.required_steel(
                rest, b, d, d2[deep], concrete, steel
            )
            in_flange[deep] = in_web + outstands / steel.fyd
        return in_flange, compression

    def for_ductility(self, areas: Array) -> Array:
        """In a critical region, each face's steel balances the other's."""
        first, sizes = self.loading.regions[:2].astype(np.intp)
        if not len(sizes):
            return areas
        slab_steel, flange = self.loading.regions[2:].repeat(sizes, axis=1)
        at = np.arange(sizes.sum()) + (first - (sizes.cumsum() - sizes)).repeat(sizes)
        given = self.loading.given[:, at]
        top, bottom = _greatest_in_each(
            np.where(given, given, self.placed[:, at] * self.area), sizes
        )
        top += slab_steel
        spare = ec8.most_tension_ratio(0.0, self.mu_phi, self.concrete.fcd, self.steel) * (
            self.h[at] - self.insets[:, at].max(axis=0)
        )
        np.maximum.at(areas[HOG], at, np.maximum(bottom / 2, bottom - spare * flange))
        np.maximum.at(areas[SAG], at, np.maximum(top / 2, top - spare * self.b[at]))
        return areas

    def for_service(self, areas: Array) -> Array:
        """Add bars until cracks and stresses are within their limits."""
        for face in (HOG, SAG):
            counts = np.maximum(self.whole_bars(areas[face]), 2)
            at, sizes = np.arange(len(counts)), self.span_sizes
            while len(at):
                over = self._over_in_service(face, at, sizes, counts[at])
                counts[at[over]] += 1
                areas[face, at[over]] = counts[at[over]] * self.area
                unsettled = np.logical_or.reduceat(over, sizes.cumsum() - sizes)
                at, sizes = at[unsettled.repeat(sizes)], sizes[unsettled]
        return areas

    def _over_in_service(self, face: int, at: Indices, sizes: Indices, counts: Indices) -> Mask:
        """At the points of whole spans, of these sizes. The section is as `service` has it."""
        placer, b, h = self.placer, self.b[at], self.h[at]
        d = h - centroid_inset(counts, self.per_layer[at], placer.inset, placer.pitch)
        pitch = np.minimum(self.width[at], WIDEST_PITCH)
        bar = placer.diameter, placer.inset - placer.diameter / 2, pitch

        A_s = np.asarray(counts * self.area)

        def section(width: Array) -> Cracked:
            return Cracked(A_s, d, width, b, h, *bar, self.concrete, self.steel)

        found = section(self.flange_width[at] if face == SAG else b)
        if face == SAG:
            in_flange = _greatest_in_each(found.x, sizes) <= self.flange_depth[at]
            if not in_flange.all():
                found = section(np.where(in_flange, self.flange_width[at], b))
        lasting, rare = self.loading.moments[1:, face, at]
        usage = service_usage(found, lasting, rare, placer.basis)
        return np.asarray((MARGIN * usage > 1) & (counts <= self.most[at]))


def _greatest_in_each(values: Array | Indices, sizes: Indices) -> Array:
    """Each value replaced by the greatest of its group. Groups follow along the last axis."""
    greatest = np.maximum.reduceat(values, sizes.cumsum() - sizes, axis=-1)
    return np.asarray(greatest.repeat(sizes, axis=-1))
