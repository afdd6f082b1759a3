"""A deck as a plate: its beams bend with it, and its walls and columns are springs.

The frame designs beams for no twist, walls for no moment from a slab, and columns for the moments
of their beams alone. So a slab is free to turn on them all, unless a cantilever needs them to
hold it. A flat slab is built into its columns.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..arrays import Array
from ..building import Beam, Column, Member, Point, Slab, Wall
from ..frame import Frame
from ..idealisation.choices import Modelling
from .decks import Deck
from .mesh import Mesh, cell_size
from .orthotropy import stiffness_shares
from .plate import DEFLECTION, Plate, Springs, curvature, slope
from .points import holds, scatter

POISSON = 0.2
FREE_TO_TURN = 1e-3  # of a support's stiffness against turning: enough that nothing floats
FRAMED = 0.02  # likewise for a column with beams, which may have to hold a stray one
PIN = 1e7  # kN/m, under a beam's end whose support is on another floor
SQUARE = 1e-3  # m: a line whose ends differ by less is along an axis


class Stiffness(NamedTuple):
    """Of one support. Bending is scaled as if the slab were uncracked.

    A beam has EI and GJ. A wall has vertical and turning stiffness for each metre of its length.
    A column has its vertical stiffness, then that against slopes along two principal axes.
    """

    direct: float
    turning: tuple[float, ...]
    axes: tuple[tuple[float, float], ...] = ()


def stiffnesses(
    deck: Deck, frame: Frame, modelling: Modelling, like: Deck
) -> tuple[Stiffness, ...]:
    """Of the deck's supports. It is held as `like` is, which has its shape."""
    elements, gross, elastic_of = (
        frame.elements,
        1 / modelling.cracked_bending,
        cache(modelling.elastic),
    )
    above = {column.stands_on: column.id for column in frame.building.columns}

    def of(index: int, member: Member) -> Stiffness:
        own, elastic = frame.pieces[member.id][0], elastic_of(member.material)
        held = 1.0 if index in like.clamps else FREE_TO_TURN
        if isinstance(member, Beam):
            twist = elastic.G * member.section.properties.torsion
            return Stiffness(gross * elements.bending[own, 0], (held * twist,))
        if isinstance(member, Wall):
            modulus = elastic.E / (member.top - member.bottom)
            thickness = min(leg.thickness for leg in member.legs)
            return Stiffness(modulus * thickness, (held * modulus * thickness**3 / 3,))
        assert isinstance(member, Column)
        # 4EI/L in all: the vertical springs, spread over the section, give one of the four.
        turning = 3 * elements.bending[own] / member.length * elements.fixity[own, 1]
        if member.id in above:
            upper = frame.pieces[above[member.id]][0]
            turned = (elements.axes[own, :0:-1] @ elements.axes[upper, :0:-1].T) ** 2
            rigidity = turned @ elements.bending[upper] * elements.fixity[upper, 0]
            turning = turning + 4 * rigidity / elements.lengths[upper]
        turning = turning * (1.0 if index in like.built_in else FRAMED)
        axial = elastic.E * member.section.properties.area / member.length
        axes = tuple((x, y) for x, y, _ in elements.axes[own, :0:-1].tolist())
        return Stiffness(axial, tuple((gross * turning).tolist()), axes)

    return tuple(of(index, member) for index, member in enumerate(deck.supports))


def deck_mesh(deck: Deck) -> Mesh:
    lines: list[BaseGeometry] = [line for member in deck.supports for line in _axes(member)]
    lines += [deck.supports[i].footprint.envelope.boundary for i in deck.flat_columns]
    lines += list(shapely.get_rings([slab.outline for slab in deck.slabs]))
    points, line = shapely.get_coordinates(lines, return_index=True)
    runs = np.abs(np.diff(points, axis=0)) * (line[:-1] == line[1:])[:, None]
    size = cell_size(deck.span, deck.plan.area)
    square = [(runs[:, a] < SQUARE) & (runs[:, 1 - a] > size / 2) for a in (0, 1)]
    return Mesh.over(deck.plan, size, [points[:-1][square[a], a].tolist() for a in (0, 1)])


def signature(supports: Sequence[Stiffness]) -> Hashable:
    """The same for supports that would give one deck the same plate."""
    return tuple(f"{value:.4g}" for each in supports for value in (each.direct, *each.turning))


@dataclass(frozen=True, eq=False)
class Supported:
    deck: Deck
    mesh: Mesh
    stiffnesses: tuple[Stiffness, ...]
    modulus: float  # of the slabs, kPa

    @cached_property
    def springs(self) -> tuple[tuple[Springs, ...], ...]:
        """Those of each support."""
        pairs = zip(self.deck.supports, self.stiffnesses, strict=True)
        return tuple(tuple(self._springs(index, *pair)) for index, pair in enumerate(pairs))

    @cached_property
    def plate(self) -> Plate:
        springs = [s for own in self.springs for s in own]
        even = ~self.mesh.on_edges([self.deck.plan, *(slab.outline for slab in self._thinner)])
        shares = stiffness_shares(self.deck, self.mesh, POISSON)
        # Of a copy: a cycle would keep the factors in memory until the collector runs.
        return Plate(self.mesh, replace(self).rigidity, POISSON, springs, even, shares)

    @cached_property
    def _thinner(self) -> list[Slab]:
        thickest = max(slab.thickness for slab in self.deck.slabs)
        return [slab for slab in self.deck.slabs if slab.thickness < thickest]

    def rigidity(self, points: Array) -> Array:
        """Over its supports, the deck is as thick as its thickest slab."""
        thickness = max(slab.thickness for slab in self.deck.slabs) * holds(self.deck.plan, points)
        x, y = points.T
        for slab in self._thinner:
            left, bottom, right, top = slab.outline.bounds
            near = np.flatnonzero((left <= x) & (x <= right) & (bottom <= y) & (y <= top))
            thickness[near[holds(slab.outline, points[near])]] = slab.thickness
        return np.asarray(
            self.modulus * thickness * thickness * thickness / (12 * (1 - POISSON**2))
        )

    @cached_property
    def _beam_ends(self) -> dict[str | None, list[Point]]:
        """By what they rest on."""
        ends: dict[str | None, list[Point]] = {}
        for beam in (member for member in self.deck.supports if isinstance(member, Beam)):
            for name, end in zip(beam.supports, (beam.start, beam.end), strict=True):
                ends.setdefault(name, []).append(end[:2])
        return ends

    def _springs(self, index: int, member: Member, stiffness: Stiffness) -> Iterator[Springs]:
        if isinstance(member, Column):
            if (ends := self._beam_ends.get(member.id)) and index not in self.deck.built_in:
                points, areas = np.array(ends), np.ones(len(ends))
            else:
                points, areas, _ = scatter([member.footprint], self.mesh.size / 3)
            share = areas / areas.sum()
            yield Springs(points, stiffness.direct * share, DEFLECTION)
            for turning, side in zip(stiffness.turning, stiffness.axes, strict=True):
                yield Springs(points, turning * share, slope(np.array(side)))
        for line in _axes(member):
            start, end = shapely.get_coordinates(line)
            points, lengths = self.mesh.along(start, end)
            along = (end - start) / line.length
            across = along[::-1] * (-1, 1)
            bends = isinstance(member, Beam)
            direct = curvature(along, along) if bends else DEFLECTION
            turn = curvature(along, across) if bends else slope(across)
            yield Springs(points, stiffness.direct * lengths, direct)
            yield Springs(points, stiffness.turning[0] * lengths, turn)
        if isinstance(member, Beam):
            present = {None, *(support.id for support in self.deck.supports)}
            for name, place in zip(member.supports, (member.start, member.end), strict=True):
                if name not in present:
                    yield Springs(np.array([place[:2]]), np.array([PIN]), DEFLECTION)


def _axes(member: Member) -> list[shapely.LineString]:
    if isinstance(member, Wall):
        return [leg.axis for leg in member.legs]
    return [member.axis] if isinstance(member, Beam) else []
