"""A Kirchhoff plate on springs. Deflection is positive downward, and sagging moments positive."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy import sparse

from ..arrays import Array, Indices, Mask
from .dissection import Factor
from .mesh import Mesh, Strain, hermite

SAMPLES = 8  # Gauss points each way in a cell: enough to follow an edge that cuts it
VOID = 1e-4  # of the rigidity, given to the empty part of a cut cell so that it is not loose
BLOCK = 2048  # points at a time: their arrays then stay in the processor's cache

DEFLECTION: Strain = {(0, 0): 1.0}


def in_blocks(field: Callable[[Array], Array], points: Array, most: int = BLOCK) -> Array:
    """A field (..., points), found for a few of its points at a time."""
    blocks = np.array_split(points, len(points) // most + 1)
    return np.concatenate([field(block) for block in blocks], axis=-1)


def slope(along: Array) -> Strain:
    return {(1, 0): along[0], (0, 1): along[1]}


def curvature(along: Array, across: Array) -> Strain:
    """The second derivative in two directions: bending if they are one, twist if square."""
    (a, b), (c, d) = along, across
    return {(2, 0): a * c, (1, 1): a * d + b * c, (0, 2): b * d}


@dataclass(frozen=True, eq=False)
class Springs:
    """They resist one strain at some points. A beam is springs that resist curvature."""

    points: Array
    stiffness: Array
    strain: Strain


def gathered(springs: Sequence[Springs]) -> Iterator[Springs]:
    """One set for each strain."""
    alike: dict[Hashable, list[Springs]] = defaultdict(list)
    for each in springs:
        alike[tuple((order, float(factor)) for order, factor in each.strain.items())].append(each)
    for same in alike.values():
        points, stiffness = zip(*((each.points, each.stiffness) for each in same), strict=True)
        yield Springs(np.concatenate(points), np.concatenate(stiffness), same[0].strain)


@dataclass(frozen=True, eq=False)
class Plate:
    mesh: Mesh
    rigidity: Callable[[Array], Array]  # D at points, in kNm; 0 where there is no concrete
    poisson: float
    springs: Sequence[Springs]
    even: Mask | None = None  # the cells that are known to have one rigidity all over
    # (cells, 3): factors on D for bending along x, along y, and for twist with Poisson's effect
    shares: Array | None = None

    def rigidities(self, points: Array) -> Array:
        """(3, points): along x, along y, and in twist."""
        shares = np.ones((3, 1)) if self.shares is None else self.shares[self.mesh.cells(points)].T
        return np.asarray(shares * self.rigidity(points))

    def sampler(self, points: Array, strain: Strain) -> sparse.csr_array:
        """The matrix that gives a strain at these points from the freedoms."""
        return self.samplers(points, [strain])[0]

    def samplers(self, points: Array, strains: Sequence[Strain]) -> list[sparse.csr_array]:
        cell = self.mesh.cells(points)
        starts, columns = np.arange(0, 16 * len(cell) + 1, 16), self.mesh.freedoms[cell].ravel()
        return [
            sparse.csr_array((rows.ravel(), columns, starts), shape=(len(cell), self.mesh.count))
            for rows in self.mesh.strains(points, cell, strains)
        ]

    def solve(self, points: Array, forces: Array, case: Indices, cases: int) -> "Bending":
        """Under point forces, each in one case. Raises `LinAlgError` for a mechanism."""
        loads = np.zeros((self.mesh.count, cases))
        for block in np.array_split(np.arange(len(points)), len(points) // BLOCK + 1):
            cell, rows = self._rows(points[block], DEFLECTION)
            slots = self.mesh.freedoms[cell] * cases + case[block, None]
            np.add.at(loads.ravel(), slots.ravel(), (rows * forces[block, None]).ravel())
        return Bending(self, self._factor.solve(loads))

    def solve_each(self, points: Array, forces: Array) -> "Bending":
        """Under `forces` (cases, points)."""
        loads = self.sampler(points, DEFLECTION).T @ forces.T
        return Bending(self, self._factor.solve(loads))

    def _rows(self, points: Array, strain: Strain) -> tuple[Indices, Array]:
        cell = self.mesh.cells(points)
        return cell, self.mesh.strains(points, cell, [strain])[0]

    @cached_property
    def _factor(self) -> Factor:
        stiffness = self._cell_stiffness()
        if self.springs:
            stiffness += self._spring_stiffness()
        return Factor(self.mesh, stiffness)

    def _spring_stiffness(self) -> Array:
        """(cells, 16, 16): in each, the sum of its springs' rows times themselves."""
        sets = [(*self._rows(s.points, s.strain), s.stiffness) for s in gathered(self.springs)]
        cell, rows, stiffness = map(np.concatenate, zip(*sets, strict=True))
        forces, slots = rows * stiffness[:, None], 16 * cell[:, None] + np.arange(16)
        starts, shape = np.arange(0, rows.size + 1, 16), (self.mesh.freedoms.size, len(cell))
        by_cell = sparse.csc_array((forces.ravel(), slots.ravel(), starts), shape=shape)
        return np.asarray(by_cell @ rows).reshape(-1, 16, 16)

    def _cell_stiffness(self) -> Array:
        """(cells, 16, 16), from integrals over a unit square that are scaled to each cell."""
        mesh, (places, integrands) = self.mesh, _unit_square(self.poisson)
        even = np.zeros(len(mesh.corner), dtype=bool) if self.even is None else self.even
        whole = self.rigidity(mesh.corner + mesh.sides / 2) * even
        points = mesh.corner[~even, None] + places * mesh.sides[~even, None]
        sampled = self.rigidity(points.reshape(-1, 2)).reshape(-1, len(places))
        found = np.append(whole, sampled)
        sampled = np.where(sampled > 0, sampled, VOID * found[found > 0].min())
        a, b = mesh.sides.T[..., None]
        terms = np.hstack([b / a**3, a / b**3, 1 / (a * b)])
        terms = terms if self.shares is None else terms * self.shares
        stiffness = (terms * whole[:, None]) @ integrands.sum(axis=1)
        factors = (terms[~even, :, None] * sampled[:, None]).reshape(-1, 3 * len(places))
        stiffness[~even] = factors @ integrands.reshape(-1, 256)
        stiffness = stiffness.reshape(-1, 16, 16)
        stiffness *= mesh.scales[:, :, None]
        stiffness *= mesh.scales[:, None]
        return np.asarray(stiffness)


@cache
def _unit_square(poisson: float) -> tuple[Array, Array]:
    """Its Gauss points, and what each adds (3, points, 256) by bending along x, along y, and by
    twist with Poisson's effect."""
    places, weights = np.polynomial.legendre.leggauss(SAMPLES)
    places, weights = (1 + places) / 2, np.outer(weights, weights).reshape(-1, 1) / 4
    cubics = [hermite(places, order) for order in range(3)]
    xx, yy, xy = np.array([np.kron(cubics[i], cubics[2 - i]) for i in (2, 0, 1)], dtype=float)

    def outer(first: Array, second: Array) -> Array:
        return np.asarray(weights * (first[:, :, None] * second[:, None]).reshape(len(first), -1))

    mixed = poisson * (outer(xx, yy) + outer(yy, xx)) + 2 * (1 - poisson) * outer(xy, xy)
    points = np.stack(np.meshgrid(places, places, indexing="ij"), axis=-1).reshape(-1, 2)
    return points, np.array([outer(xx, xx), outer(yy, yy), mixed])


@dataclass(frozen=True, eq=False)
class Bending:
    """A solved plate. Results are (cases, points), after any components."""

    plate: Plate
    motion: Array  # (freedoms, cases)

    def at(self, points: Array, strain: Strain = DEFLECTION) -> Array:
        return np.asarray(self.plate.sampler(points, strain) @ self.motion).T

    def moments(self, points: Array) -> Array:
        """m_x, m_y and m_xy, in kNm/m. Bars along x resist m_x."""
        (D_x, D_y, D_t), nu = self.plate.rigidities(points), self.plate.poisson
        return self._each(
            points,
            {(2, 0): -D_x, (0, 2): -nu * D_t},
            {(0, 2): -D_y, (2, 0): -nu * D_t},
            {(1, 1): -(1 - nu) * D_t},
        )

    def mean_stresses(self, points: Array, shares: Array, strain: Strain) -> Array:
        """(cases, groups) of an isotropic plate: −D times a strain, summed over each group.

        `shares` (groups, points of each) weigh the points.
        """
        weights = -self.plate.rigidity(points) * shares.ravel()
        if shares.shape[1] == 1:
            return self.at(points, {order: weights * factor for order, factor in strain.items()})
        starts = np.arange(0, shares.size + 1, shares.shape[1])
        shape = len(shares), shares.size
        mean = sparse.csr_array((weights, np.arange(shares.size), starts), shape=shape)
        return np.asarray((mean @ self.plate.sampler(points, strain)) @ self.motion).T

    def shears(self, points: Array) -> Array:
        """v_x and v_y, in kN/m. They are truest in the middle of a cell."""
        D_x, D_y, D_t = self.plate.rigidities(points)
        return self._each(points, {(3, 0): -D_x, (1, 2): -D_t}, {(0, 3): -D_y, (2, 1): -D_t})

    def forces(self, springs: Springs) -> Array:
        return self.at(springs.points, springs.strain) * springs.stiffness

    def _each(self, points: Array, *strains: Strain) -> Array:
        samplers = self.plate.samplers(points, strains)
        return np.array([(sampler @ self.motion).T for sampler in samplers])
