"""One plate under one set of loads: from its deflections to what its bars must resist."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.ndimage import maximum_filter1d, uniform_filter, uniform_filter1d
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array, Mask
from ....model.building import Beam, Column, Member, Wall
from ....model.plates.decks import Deck
from ....model.plates.moments import wood_armer
from ....model.plates.plate import DEFLECTION, Bending, gathered, in_blocks
from ....model.plates.points import holds
from ....model.plates.supports import Supported
from ...materials import Concrete
from ..meshes import TOP
from ..units import KN, MM
from .demands import LOAD_SQUARES, PEAK_SQUARES, DeckDemand, Head
from .detailing import USUAL_DEPTH, gather_over_columns, partial_fixity, shifted, wedged
from .loads import IMPOSED, DeckLoads, PointLoads
from .local_shear import LocalShear
from .perimeters import loaded_areas
from .profile import Profile
from .raster import Raster
from .sway import Sway

# A moment under this share of the cracking moment asks for no bars: it is shed to the rest.
NEGLIGIBLE = 0.1
MECHANISM = 1.0  # m of elastic deflection
NEIGHBOUR = 1.5  # m: a nearer support does not bound a column's bay


@dataclass(frozen=True, eq=False)
class Study:
    decks: tuple[Deck, ...]
    supported: Supported
    profile: Profile
    concrete: Concrete
    loads: DeckLoads
    sway: Sway

    @property
    def raster(self) -> Raster:
        return self.profile.raster

    @cached_property
    def point_loads(self) -> PointLoads:
        return self.loads.as_points(self.raster, self.supported.mesh.size / 2)

    @cached_property
    def bending(self) -> Bending:
        points, forces, case, cases, _ = self.point_loads
        return self.supported.plate.solve(points, forces, case, cases)

    @cached_property
    def sag(self) -> Array:
        raster = self.raster
        far, share = raster.opposite
        ends = np.concatenate([raster.face[raster.inside], far]) @ np.array([1, 1j])
        places, which = np.unique(ends, return_inverse=True)
        sunk = self.bending.at(np.column_stack([places.real, places.imag]))
        face = sunk[:, which[: len(far)]] * (1 - share) + sunk[:, which[len(far) :]] * share
        return raster.filled(self.loads.envelope.lasting(self.deflections - face))

    @cached_property
    def deflections(self) -> Array:
        return in_blocks(self.bending.at, self.raster.centres[self.raster.inside])

    def stands(self) -> bool:
        if not (self.loads.patches and self.raster.inside.any()):
            return False
        try:
            deflections = self.deflections
        except np.linalg.LinAlgError:
            return False
        return bool(np.abs(deflections).sum(axis=0).max() < MECHANISM)

    def demand(self) -> DeckDemand:
        raster, profile, concrete = self.raster, self.profile, self.concrete
        heads = tuple(self._heads())
        ultimate, characteristic, lasting = self._moments()
        static, seismic = self.sway.moments(self.decks, raster)
        persistent, steady = self._shared(ultimate + static), self._shared(lasting)
        swayed = self._shared(lasting + seismic) if seismic.any() else steady
        moments = np.maximum(persistent, swayed)
        gather_over_columns(moments[TOP], [(h.area, h.bay) for h in heads], raster)
        moments = np.maximum(shifted(moments, raster), partial_fixity(moments, raster))
        spanning = ~profile.idle & ~wedged(raster)
        moments *= spanning & (moments * KN > NEGLIGIBLE * profile.cracking_moments(concrete))
        _, forces, case, cases, _ = self.point_loads
        springs = [s for own in self.supported.springs for s in own if s.strain == DEFLECTION]
        shear = self._shear(relieved=True)
        nil = np.zeros(0)  # what only a deck with ribs has
        return DeckDemand(
            decks=self.decks,
            raster=raster,
            profile=profile,
            concrete=concrete,
            envelope=self.loads.envelope,
            moments=moments,
            swayed=shifted(swayed * (swayed > persistent), raster) >= moments,
            characteristic=self._shared(characteristic) * spanning,
            lasting=steady * spanning,
            shear=shear,
            face_shear=self._face_shear() if profile.any_ribs else shear,
            sag=self.sag,
            concentrated=self._on_patch(LOAD_SQUARES),
            peak=self._on_patch(PEAK_SQUARES) if profile.any_ribs else nil,
            point_load=self.loads.concentrated,
            across_ribs=(persistent * profile.idle).max(axis=1) if profile.any_ribs else nil,
            heads=heads,
            applied=np.bincount(case, forces, cases).astype(float),
            reactions=np.sum(
                [self.bending.forces(s).sum(axis=1) for s in gathered(springs)], axis=0
            ),
        )

    def _moments(self) -> Array:
        """Ultimate, characteristic and lasting, each the greater at centre and face."""
        raster, envelope = self.raster, self.loads.envelope

        def enveloped(points: Array) -> Array:
            moments = self.bending.moments(points)
            linear = envelope.summed(wood_armer(moments, moments.sum(axis=1)))
            states = (envelope.ultimate, envelope.characteristic, envelope.lasting)
            return np.array([state(linear).max(axis=2) for state in states])

        full = raster.filled(in_blocks(enveloped, raster.centres[raster.inside]))
        at_faces = in_blocks(enveloped, raster.sections[raster.at_face])
        full[..., raster.at_face] = np.maximum(full[..., raster.at_face], at_faces)
        return full

    def _shared(self, moments: Array) -> Array:
        shared = [self.raster.shared(moments[:, axis].clip(0), axis) for axis in (0, 1)]
        return np.maximum(np.stack(shared, axis=1), self.raster.along_skew_faces(moments)).clip(0)

    def _on_patch(self, side: int) -> Array:
        return np.asarray(side**2 * uniform_filter(self._design_load, side))

    @cached_property
    def _on_slabs(self) -> PointLoads:
        return self.point_loads.only(~holds(self.raster.deck.bearing, self.point_loads.points))

    @cached_property
    def _design_load(self) -> Array:
        return self._by_square(self._on_slabs)

    def _by_square(self, loads: PointLoads) -> Array:
        """kN of design load on each square."""
        raster, (points, forces, case, *_) = self.raster, loads
        by_kind = np.zeros((IMPOSED + 1, *raster.slab.shape))
        slots = np.ravel_multi_index(
            (case.clip(max=IMPOSED), *raster.squares(points)), by_kind.shape
        )
        np.add.at(by_kind.ravel(), slots, forces)
        return raster.filled(self.loads.envelope.ultimate(by_kind[:, raster.inside]))

    @cached_property
    def _clear(self) -> Mask:
        """The squares at d or more from the faces, where shear is checked, 6.2.1(8)."""
        raster = self.raster
        clear = raster.inside & (raster.distance > USUAL_DEPTH * raster.h / MM - raster.step / 2)
        # The beams are designed to bring all the load to their supports, and the mesh is too
        # coarse to say how much of it takes a short cut across the corner.
        for seat in _beam_seats(raster.deck):
            window, near = raster.beside(seat, self.supported.mesh.size)
            clear[window] &= ~near
        return clear

    def _either_way(self, shears: Array) -> Array:
        return np.maximum(*map(self.loads.envelope.ultimate, (shears, -shears)))

    @cached_property
    def _plate_shear(self) -> Array:
        points = self.raster.centres[self.raster.inside]
        found = in_blocks(lambda block: self._either_way(self.bending.shears(block)), points)
        return self.raster.filled(found)

    @cached_property
    def _local_shear(self) -> LocalShear:
        loads = self._on_slabs.only(self._on_slabs.local)
        return LocalShear.of(loads, self.raster, self.supported.mesh, self._clear)

    def _shear(self, relieved: bool) -> Array:
        """A cell's shear is that of its middle, so the pressure on half a cell is added, and what
        it misses of local loads. Those near a support may be `relieved`, 6.2.2(6)."""
        raster, clear, peaks = self.raster, self._clear, self._plate_shear.copy()
        squares, missed = self._local_shear.missed(relieved)
        if squares.any():
            whole = self._either_way(self.bending.shears(raster.centres[squares]) + missed)
            peaks[:, squares] = np.maximum(peaks[:, squares], whole)
        pressure = np.median(self._design_load[raster.inside]) / raster.step**2
        shared = np.array([raster.shared(peaks[axis], axis, clear) for axis in (0, 1)])
        extra = pressure * self.supported.mesh.size / 2
        return np.asarray(shared * (1 + extra / np.maximum(np.hypot(*shared), 1e-9)))

    def _face_shear(self) -> Array:
        """The struts get no relief near a support, 6.2.1(8). The plate's own shear is not to be
        trusted there, so the load up to the face is added to that of the nearest clear squares."""
        raster, near = self.raster, self.raster.inside & ~self._clear
        size = 2 * int(np.ceil(USUAL_DEPTH * raster.h.max() / MM / raster.step)) + 1
        found = self._shear(relieved=False)  # which has the local loads already
        load = self._by_square(self._on_slabs.only(~self._on_slabs.local))
        for axis in (0, 1):
            between = size * uniform_filter1d(load * near, size, axis, mode="constant")
            beside = maximum_filter1d(near, 3, axis, mode="constant")
            found[axis] += raster.shared(between + load, axis, self._clear & beside) / raster.step
        return found

    def _heads(self) -> Iterator[Head]:
        deck = self.raster.deck
        d = USUAL_DEPTH * max(slab.thickness for slab in deck.slabs)
        others = np.array([m.footprint for m in deck.supports if not isinstance(m, Beam)])
        for area in loaded_areas(deck, d):
            forces = np.zeros((self.point_loads.cases, 3))
            walls = [i for i, m in enumerate(deck.supports) if isinstance(m, Wall)]
            under = [i for i in walls if deck.supports[i].footprint.intersects(area.outline)]
            for springs in (
                s for i in sorted({area.support, *under}) for s in self.supported.springs[i]
            ):
                within = shapely.intersects_xy(area.outline, springs.points)
                if springs.strain == DEFLECTION:
                    arms = np.column_stack([np.ones(len(within)), springs.points - area.centre])
                else:
                    arms = np.array([0.0, springs.strain[1, 0], springs.strain[0, 1]])
                forces += self.bending.forces(springs) @ (within[:, None] * arms)
            forces[:, 0] -= self._by_beams(deck.supports[area.support])
            own = [each.supports[area.support] for each in self.decks]
            sway = self.sway.transfers([member.id for member in own if isinstance(member, Column)])
            gaps = shapely.distance(area.outline.centroid, others) + area.sides.min() / 2
            bay = gaps[gaps > NEIGHBOUR].min(initial=2 * self.raster.distance.max())
            yield Head(area, forces, sway, float(bay))

    def _by_beams(self, head: Member) -> Array:
        """By case, the shear that beams bring to a head, from the slope of their moments."""
        shear = np.zeros(self.point_loads.cases)
        for index, beam in enumerate(self.raster.deck.supports):
            if isinstance(beam, Beam) and head.id in beam.supports:
                springs, EI = (
                    self.supported.springs[index][0],
                    self.supported.stiffnesses[index].direct,
                )
                away = np.asarray(shapely.distance(head.footprint, shapely.points(springs.points)))
                near = (away > 0) & (away < min(3 * self.supported.mesh.size, beam.length / 2))
                if near.sum() > 2:
                    moments = -EI * self.bending.at(springs.points[near], springs.strain)
                    shear += np.polyfit(away[near], moments.T, 1)[0]
        return shear


def _beam_seats(deck: Deck) -> Iterator[BaseGeometry]:
    """The columns that have beams, and the ends of beams on other beams and on walls."""
    columns = {member.id for member in deck.supports if isinstance(member, Column)}
    for index, member in enumerate(deck.supports):
        if isinstance(member, Column) and index not in deck.flat_columns:
            yield member.footprint
        elif isinstance(member, Beam):
            for name, end in zip(member.supports, (member.start, member.end), strict=True):
                if name is not None and name not in columns:
                    yield shapely.Point(end[:2]).buffer(member.section.b, cap_style="square")
