"""Placements and transformation operators, as 4 × 4 matrices in the file's unit."""

import math

import numpy as np

from ...model.arrays import Array
from ..limits import DEEPEST_NESTING
from .entities import Entity, NotPlain, fields
from .nesting import too_deep

Vector = tuple[float, float, float]

X, Y, Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
SAME_PLACE = np.eye(4)


class Placements:
    """Reads each placement of a file once. Few numbers at a time, so plain floats are quickest."""

    def __init__(self) -> None:
        self._matrices: dict[int, Array] = {}
        self._frames: dict[tuple[tuple[float, ...], Vector, Vector], Array] = {}
        self._directions: dict[int, Vector] = {}
        self._depths: dict[int, int] = {}

    def world(self, placement: Entity | None, within: tuple[int, ...] = ()) -> Array:
        """From the axes of an IfcLocalPlacement to the world's."""
        if placement is None:
            return SAME_PLACE
        if (id := placement.id()) not in self._depths:
            if id in within or len(within) > DEEPEST_NESTING:
                raise too_deep(placement, id in within)
            parent, axes = fields(placement, "PlacementRelTo", "RelativePlacement")
            matrix = self.world(parent, (*within, id)) @ self.axes(axes)
            depth = 0 if parent is None else self._depths[parent.id()] + 1
            if depth > DEEPEST_NESTING:
                raise too_deep(placement, False)
            self._matrices[id], self._depths[id] = matrix, depth
        return self._matrices[id]

    def axes(self, axes: Entity | None) -> Array:
        if axes is None:
            return SAME_PLACE
        if (id := axes.id()) not in self._matrices:
            if axes.is_a() == "IfcAxis2Placement2D":
                origin, x, z = *fields(axes, "Location", "RefDirection"), None
            else:
                origin, x, z = fields(axes, "Location", "RefDirection", "Axis")
            (at,) = fields(origin, "Coordinates")
            key = at, self.direction(z, Z), self.direction(x, X)
            if key not in self._frames:  # programs write the same axes again for each element
                self._frames[key] = _frame(*key)
            self._matrices[id] = self._frames[key]
        return self._matrices[id]

    def operator(self, operator: Entity) -> Array:
        if (id := operator.id()) not in self._matrices:
            if operator.is_a() != "IfcCartesianTransformationOperator3D":
                raise NotPlain
            z, x = self.direction(operator.Axis3, Z), self.direction(operator.Axis1, X)
            matrix = _frame(operator.LocalOrigin.Coordinates, z, x)
            if (y := operator.Axis2) is not None and self.direction(y, Y) @ matrix[:3, 1] < 0:
                matrix[:3, 1] *= -1
            matrix[:3, :3] *= operator.Scale or 1.0
            self._matrices[id] = matrix
        return self._matrices[id]

    def direction(self, direction: Entity | None, default: Vector) -> Vector:
        if direction is None:
            return default
        if (id := direction.id()) not in self._directions:
            x, y, z = (*fields(direction, "DirectionRatios")[0], 0.0)[:3]
            if not (length := math.hypot(x, y, z)):
                raise NotPlain
            self._directions[id] = x / length, y / length, z / length
        return self._directions[id]


def _frame(origin: tuple[float, ...], z: Vector, towards_x: Vector) -> Array:
    along = towards_x[0] * z[0] + towards_x[1] * z[1] + towards_x[2] * z[2]
    x = [towards_x[0] - along * z[0], towards_x[1] - along * z[1], towards_x[2] - along * z[2]]
    length = math.hypot(*x)
    # The schema's default when z lies along the world's x
    a, b, c = (x[0] / length, x[1] / length, x[2] / length) if length > 1e-8 else Y
    at = (*origin, 0.0)
    return np.array(
        [
            (a, z[1] * c - z[2] * b, z[0], at[0]),
            (b, z[2] * a - z[0] * c, z[1], at[1]),
            (c, z[0] * b - z[1] * a, z[2], at[2]),
            (0.0, 0.0, 0.0, 1.0),
        ]
    )
