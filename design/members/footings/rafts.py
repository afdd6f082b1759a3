"""Rafts, strips and shared pads, as plates on Winkler springs that cannot pull."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array, Mask
from ....model.plates.mesh import Mesh
from ....model.plates.plate import DEFLECTION, Bending, Plate, Springs, in_blocks
from ....model.plates.points import holds
from ...basis import POISSON
from .actions import Actions
from .blocks import Block
from .contact import MOST_ROUNDS, TRACE, Contact
from .effects import Flexure, flexure
from .loads import as_points, moved

CELLS, FINEST = 450, 0.35  # about so many cells, none finer than this in metres
COARSEST = 0.9  # m: with lines on the faces, this still finds the moment there within 5%
DEGREE = 6  # of the polynomial loads whose deflections describe the lifting
LEAST_AREA = 1e-6  # m² of concrete that has a spring under it
BALANCED = 1e-3  # share of the loads that the pressure may miss, in force or in moment over 1 m
SLACK = 1e-6  # of the soil's stiffness: what holds the plate while balanced loads bend it
# Half-widths, in effective depths, over which peaks are averaged across a section.
MOMENT_BAND, SHEAR_BAND = 1.0, 2.0
BANDS = 400  # at a time: each has five points, and a large raft has hundreds of cases
# The strains of m_x and m_y, of m_xy, and of v_x and v_y.
BENDING = {(2, 0): 1.0, (0, 2): POISSON}, {(0, 2): 1.0, (2, 0): POISSON}
TWIST = {(1, 1): 1 - POISSON}
SHEAR = {(3, 0): 1.0, (1, 2): 1.0}, {(0, 3): 1.0, (2, 1): 1.0}


def load_points(block: Block, actions: Actions) -> tuple[Array, Array]:
    """Points in the block's coordinates, and the downward force (cases, points) on each.

    Shear acts with its arm to the underside.
    """
    points, forces = [np.zeros((0, 2))], [np.zeros((len(actions.names), 0))]
    for index, load in enumerate(block.loads):
        arm = np.array([0.0, 0.0, load.point[2] - block.centre[2]])
        points.append(block.local(load.spread[0]))
        forces.append(as_points(moved(actions.forces[:, index], arm), load.point, *load.spread))
    return np.concatenate(points), np.concatenate(forces, axis=1)


@dataclass(frozen=True, eq=False)
class Raft:
    block: Block
    actions: Actions
    weight: float  # of the footing and what lies on it, kPa
    modulus: float  # of the concrete, kPa
    subgrade: float  # kN/m³

    @cached_property
    def mesh(self) -> Mesh:
        plan = self.block.plan
        width = 2 * plan.area / plan.length
        size = max(min((plan.area / CELLS) ** 0.5, width / 2), FINEST)
        if size < self.block.depth or not self.block.stems:
            return Mesh.over(plan, size)
        # A coarse cell smooths away the peak under a column, unless it ends at the face.
        seats = [shapely.transform(stem.region, self.block.local) for stem in self.block.stems]
        faces = shapely.bounds(seats).reshape(-1, 2).T.tolist()
        return Mesh.over(plan, min(size, COARSEST), faces)

    @cached_property
    def _soil(self) -> tuple[Array, Array]:
        """The centroid and area of the concrete in each quarter of a cell."""
        half = self.mesh.sides[:, None] / 2
        corner = self.mesh.corner[:, None] + half * [(0, 0), (0, 1), (1, 0), (1, 1)]
        points, areas = corner + half / 2, np.repeat(half.prod(axis=2), 4, axis=1)
        cut = self._cut
        bounds = np.dstack([corner, corner + half])[cut].reshape(-1, 4)
        quarters = np.asarray(shapely.box(*bounds.T))
        shapely.prepare(self.block.plan)
        partly = ~shapely.covers(self.block.plan, quarters)
        quarters[partly] = shapely.intersection(quarters[partly], self.block.plan)
        areas[cut] = shapely.area(quarters).reshape(-1, 4)
        kept = areas > LEAST_AREA
        points[kept & cut[:, None]] = shapely.get_coordinates(
            shapely.centroid(quarters[kept[cut].ravel()])
        )
        return points[kept], areas[kept]

    @cached_property
    def _cut(self) -> Mask:
        return self.mesh.on_edges([self.block.plan])

    @cached_property
    def _loads(self) -> tuple[Array, Array]:
        return load_points(self.block, self.actions)

    @cached_property
    def contact(self) -> Contact:
        """The plate is solved on springs that pull, then let go of where they do.

        The correction is a sum of smooth deflections, among them the rigid ones. So the pressure
        is never negative and balances the loads exactly.
        """
        (points, areas), (places, forces) = self._soil, self._loads
        springs = self.subgrade * areas
        plate = self._plate(springs)
        own = self.actions.weight[:, None] * self.weight
        x, y = (points / self.block.sides).T
        terms = np.polynomial.legendre.legvander2d(x, y, (DEGREE, DEGREE))
        low = np.add.outer(*[np.arange(DEGREE + 1)] * 2).ravel() <= DEGREE
        smooth, sizes, _ = np.linalg.svd(terms[:, low], full_matrices=False)
        pushes = smooth[:, sizes > 1e-9 * sizes[0]].T * springs
        shapes = plate.solve_each(points, pushes).at(points)
        bending = plate.solve_each(places, forces)
        pressure = in_blocks(bending.at, points)
        pressure += own / self.subgrade
        _let_go(pressure, shapes, pushes @ shapes.T, springs)
        np.maximum(pressure, 0.0, out=pressure)
        pressure *= self.subgrade
        firsts = areas[:, None] * _moments(points)
        unbalanced = pressure @ firsts - own * firsts.sum(axis=0) - forces @ _moments(places)
        scale = np.abs(forces).sum(axis=1) + own[:, 0] * areas.sum()
        stands = np.abs(unbalanced).max(axis=1) <= BALANCED * scale
        pressure[~stands] = 0.0
        return Contact(points, areas, pressure, stands)

    def bending(self) -> Bending:
        contact, (places, forces) = self.contact, self._loads
        points = np.vstack([places, contact.points])
        loads = np.vstack([forces.T, -contact.pressure.T])
        loads[len(places) :] += self.actions.weight * self.weight
        loads[len(places) :] *= contact.areas[:, None]
        loads *= contact.stands
        return self._plate(SLACK * self.subgrade * contact.areas).solve_each(points, loads.T)

    def flexure(self, d: float) -> Flexure:
        """Moments outside the stems, with the twist added to both, and shears from `d` away."""
        block, mesh = self.block, self.mesh
        seats = shapely.transform(shapely.union_all([s.region for s in block.stems]), block.local)
        middles = mesh.corner + mesh.sides / 2
        faces = shapely.get_coordinates(shapely.segmentize(seats, d / 2))
        bent = np.vstack([middles[holds(block.plan.difference(seats), middles)], faces])
        clear = block.plan.difference(seats.buffer(max(d - mesh.size / 2, d / 2)))
        sheared = middles[holds(clear, middles)]
        bending, concrete = self.bending(), block.plan.buffer(1e-6)

        def greatest_moments(axis: int, centres: Array) -> Array:
            """(face, cases, 1)."""
            points, shares = _bands(centres, axis, MOMENT_BAND * d, concrete)
            direct = bending.mean_stresses(points, shares, BENDING[axis])
            twists = bending.mean_stresses(points, shares.reshape(-1, 1), TWIST).T
            twist = np.abs(twists).reshape(*shares.shape, len(direct)).sum(axis=1).T
            return np.array([_greatest(twist + direct), _greatest(twist - direct)])

        def greatest_shears(axis: int, centres: Array) -> Array:
            points, shares = _bands(centres, axis, SHEAR_BAND * d, clear)
            return _greatest(np.abs(bending.mean_stresses(points, shares, SHEAR[axis])))

        by_axis = [in_blocks(partial(greatest_moments, axis), bent, BANDS) for axis in (0, 1)]
        moments = [list(face) for face in zip(*by_axis, strict=True)]
        shears = [in_blocks(partial(greatest_shears, axis), sheared, BANDS) for axis in (0, 1)]
        return flexure(moments, shears, self.actions)

    def _plate(self, springs: Array) -> Plate:
        D = self.modulus * self.block.depth**3 / (12 * (1 - POISSON**2))
        concrete = self.block.plan.buffer(1e-6)
        soil = Springs(self._soil[0], springs, DEFLECTION)
        return Plate(
            self.mesh,
            lambda points: np.where(holds(concrete, points), D, 0.0),
            POISSON,
            [soil],
            ~self._cut,
        )


def _greatest(values: Array) -> Array:
    return np.asarray(values.max(axis=1, initial=0.0, keepdims=True))


def _moments(points: Array) -> Array:
    return np.column_stack([np.ones(len(points)), points])


def _let_go(sunk: Array, shapes: Array, stiffness: Array, springs: Array) -> None:
    """Make deflections (cases, points) those without the springs that pull, by Ritz's method."""
    for case in np.flatnonzero(sunk.min(axis=1) < 0):
        found = held = sunk[case]
        lifted = np.zeros(len(held), dtype=bool)
        for _ in range(MOST_ROUNDS):
            if np.array_equal(lifted, found < 0):
                break
            lifted = found < 0
            loose = shapes[:, lifted]
            lost = (1 - TRACE) * loose * springs[lifted]
            amounts = np.linalg.solve(stiffness - lost @ loose.T, lost @ held[lifted])
            found = held + amounts @ shapes
        sunk[case] = found


def _bands(centres: Array, axis: int, half: float, region: BaseGeometry) -> tuple[Array, Array]:
    """Points across an axis at each centre, and their shares (centres, points) of its mean."""
    offsets = np.outer(np.linspace(-0.8, 0.8, 5) * half, np.eye(2)[1 - axis])
    points = (centres[:, None] + offsets).reshape(-1, 2)
    inside = holds(region, points).reshape(len(centres), len(offsets))
    return points, inside / inside.sum(axis=1, keepdims=True).clip(1)
