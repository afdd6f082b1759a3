"""Floors as wholes: their mass, their mean motion, and the drift and shear beneath them.

A level is a connected part of a storey's floor, with or without a slab. Two towers on one
podium have a level each, so that neither hides in the other's average.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import shapely
from scipy import sparse

from ..arrays import Array, Indices
from ..building import Column
from ..frame import FREE, Frame
from ..graphs import components
from .elements import arm_transfer
from .modes import Masses
from .response import N, Response

POINT = 1e-3  # m: a level with a smaller radius of gyration is one point, and takes no torque
MINOR_PART = 0.1  # share of a storey's mass below which a part goes with the main floor


@dataclass(frozen=True, eq=False)
class Levels:
    masses: Masses
    of_node: Indices
    storey: Indices  # of each level, ascending

    @classmethod
    def of(cls, masses: Masses) -> Self:
        frame = masses.frame
        count = len(frame.nodes)
        ends = np.delete(frame.elements.nodes, frame.verticals, axis=0)
        held = np.flatnonzero(frame.diaphragm != FREE)
        pairs: list[Sequence[int]] = [
            *ends[frame.storey[ends[:, 0]] == frame.storey[ends[:, 1]]].tolist(),
            *((link.first, link.second) for link in frame.links),
            *np.stack([held, count + frame.diaphragm[held]], axis=1).tolist(),
        ]
        part = components(2 * count, pairs)[:count]
        mass = np.bincount(part[masses.node], masses.mass, count)
        of_node = np.full(count, -1, dtype=np.intp)
        storeys: list[int] = []
        for storey in np.unique(masses.storey).tolist():
            here = frame.storey == storey
            parts = np.unique(part[here])
            parts = parts[np.argsort(-mass[parts], kind="stable")]
            of_node[here] = len(storeys)
            storeys.append(storey)
            for other in parts[1:][mass[parts[1:]] > MINOR_PART * mass[parts].sum()]:
                of_node[here & (part == other)] = len(storeys)
                storeys.append(storey)
        return cls(masses, of_node, np.array(storeys))

    def __len__(self) -> int:
        return len(self.storey)

    @property
    def frame(self) -> Frame:
        return self.masses.frame

    @property
    def of_body(self) -> Indices:
        return self.of_node[self.masses.node]

    @property
    def main(self) -> Indices:
        """The heaviest level of each storey."""
        return np.unique(self.storey, return_index=True)[1]

    def total(self, by_body: Array) -> Array:
        return np.bincount(self.of_body, by_body, len(self)).astype(np.float64)

    @cached_property
    def mass(self) -> Array:
        return self.total(self.masses.mass)

    @cached_property
    def elevation(self) -> Array:
        return self.total(self.masses.mass * self.masses.elevation) / self.mass

    @cached_property
    def centre(self) -> Array:
        moments = [self.total(self.masses.mass * x) for x in self.masses.centre.T]
        return np.stack(moments, axis=1) / self.mass[:, None]

    @cached_property
    def inertia(self) -> Array:
        return self.total(self.masses.inertia + self.masses.mass * (self._arms**2).sum(axis=1))

    @cached_property
    def bounds(self) -> Array:
        """(levels, 2, 2): the least and greatest x and y of each level's floor."""
        frame = self.frame
        parts = [catchment for floor in frame.floors.values() for catchment in floor.catchments]
        carriers = [frame.pieces[part.carrier.member.id][0] for part in parts]
        level = self.of_node[frame.elements.nodes[carriers, 1]]
        corners = shapely.bounds(np.array([part.region for part in parts], dtype=object))
        boxes = [
            corners[level == index].reshape(-1, 2) if index in level else centre[None]
            for index, centre in enumerate(self.centre)
        ]
        return np.array([[box.min(axis=0), box.max(axis=0)] for box in boxes])

    @property
    def size(self) -> Array:
        return np.asarray(self.bounds[:, 1] - self.bounds[:, 0])

    @cached_property
    def spread(self) -> sparse.csc_array:
        """Shares forces and torques on levels among their bodies, as inertia would.

        Its transpose gives each level's mean motion.
        """
        masses, level = self.masses, self.of_body
        share = masses.mass / self.mass[level]
        inertia = np.where(self.inertia > POINT**2 * self.mass, self.inertia, np.inf)[level]
        dx, dy = self._arms.T * masses.mass / inertia
        rows = 3 * np.arange(len(level)) + np.array([0, 1, 0, 1, 2])[:, None]
        columns = 3 * level + np.array([0, 1, 2, 2, 2])[:, None]
        values = np.concatenate([share, share, -dy, dx, masses.inertia / inertia])
        shape = (3 * len(level), 3 * len(self))
        return sparse.csc_array((values, (rows.ravel(), columns.ravel())), shape=shape)

    def on_bodies(self, forces: Array) -> Array:
        """From (cases, levels, 3) to (cases, bodies, 3)."""
        shared = self.spread @ forces.reshape(len(forces), -1).T
        return np.asarray(shared.T.reshape(len(forces), -1, 3))

    def motion(self, response: Response) -> Array:
        """(cases, levels, 3) at the centres of mass."""
        bodies = self.masses.motion(response.displacements).reshape(len(response), -1)
        return np.asarray((self.spread.T @ bodies.T).T.reshape(len(response), -1, 3))

    @cached_property
    def of_vertical(self) -> Indices:
        """The level that each of the frame's vertical elements holds up."""
        frame = self.frame
        heads = frame.elements.nodes[frame.verticals, 1]
        members = frame.building.members
        storey = np.array([members[frame.elements.members[e]].storey for e in frame.verticals])
        main = np.searchsorted(self.storey, storey).clip(max=len(self) - 1)
        return np.where(frame.storey[heads] == storey, self.of_node[heads], main)

    @cached_property
    def storey_heights(self) -> Array:
        """For each vertical element, the height of all its column's pieces in that storey."""
        frame, columns = self.frame, self.frame.building.columns
        index = {column.id: i for i, column in enumerate(columns)}
        pairs = [
            (index[column.id], index[below.id])
            for column in columns
            for below in [frame.building.members.get(column.stands_on or "")]
            if isinstance(below, Column) and below.storey == column.storey
        ]
        stack = components(len(frame.verticals), pairs)
        return np.asarray(np.bincount(stack, self._rises)[stack], dtype=np.float64)

    def shears(self, response: Response) -> Array:
        """(cases, levels, 2): the horizontal force passing through the storey beneath."""
        return self._sum(-self.vertical_forces(response)[..., :2] * self._piece_shares[:, None])

    def vertical_forces(self, response: Response) -> Array:
        """(cases, verticals, 6) at mid-height, from below, in the building's axes."""
        verticals = self.frame.verticals
        return response.in_building_axes(verticals, self.frame.elements.lengths[verticals] / 2)

    def gravity_load(self, gravity: Response) -> Array:
        """(levels,): the weight passing through the storey beneath, at mid-height."""
        return np.asarray(self._sum(self.vertical_forces(gravity)[..., 2] * self._piece_shares)[0])

    def drifts(self, response: Response) -> Array:
        """(cases, verticals, 2): how far each one's head moves from its foot, over its height."""
        frame, verticals = self.frame, self.frame.verticals
        nodes = frame.elements.nodes[verticals]
        transfer = arm_transfer(frame.elements.points[verticals] - frame.nodes[nodes])[..., :2, :]
        moved = np.einsum("veij,cvej->cvei", transfer, response.displacements[:, nodes])
        return np.asarray((moved[:, :, 1] - moved[:, :, 0]) / self._rises[:, None])

    def mean_drifts(self, response: Response, gravity: Response) -> Array:
        """(cases, levels, 2): the drift ratio of the weight that the storey carries."""
        verticals = self.frame.verticals
        middles = self.frame.elements.lengths[verticals] / 2
        load = gravity.at(verticals, middles)[0, :, N].clip(1e-9) * self._piece_shares
        total = self._sum(load[None]).clip(1e-12)
        return np.asarray(self._sum(self.drifts(response) * load[:, None]) / total[..., None])

    @cached_property
    def height(self) -> Array:
        """(levels,): the mean height of the storey beneath, or its own where nothing stands."""
        building = self.frame.building
        own = np.diff([building.base, *(storey.elevation for storey in building.storeys)])
        rises, shares = self._sum(np.stack([self._rises, self._piece_shares]))
        return np.asarray(np.divide(rises, shares, out=own[self.storey], where=shares > 0))

    @property
    def _rises(self) -> Array:
        feet, heads = self.frame.elements.points[self.frame.verticals, :, 2].T
        return np.asarray(heads - feet)

    @property
    def _piece_shares(self) -> Array:
        return np.asarray(self._rises / self.storey_heights)

    @property
    def _arms(self) -> Array:
        return np.asarray(self.masses.centre - self.centre[self.of_body])

    def _sum(self, by_vertical: Array) -> Array:
        """Add (cases, verticals, ...) into (cases, levels, ...)."""
        holds = self.of_vertical == np.arange(len(self))[:, None]
        return np.moveaxis(np.tensordot(holds, by_vertical, (1, 1)), 0, 1)
