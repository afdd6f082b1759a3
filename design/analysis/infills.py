"""What masonry infills do to a frame that is analysed bare, EN 1998-1 4.3.6 and 5.9."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from ...model.arrays import Array
from ...model.building import Building, Column, Weight
from ...model.spans import column_axes, joint_depths

FULL_HEIGHT = 0.6  # share of a storey that a wall must fill to brace it
LOPSIDED = 0.25  # of a floor's dimension, between its middle and the infills' centroid
CONTACT = 0.05  # m between an infill and a column that it bears on
OPEN_STRIP = 0.25  # m: a gap under the beam narrower than this does not make a short column
IN_PLANE = 0.7  # cosine: an infill within 45° of a plane of bending acts in it
THINNEST = 0.09  # m: a thinner partition braces nothing


class Panel(NamedTuple):
    storey: int  # in which it stands
    region: shapely.Polygon
    along: Array  # unit vector in plan
    length: float
    thickness: float
    height: float


class Contact(NamedTuple):
    """How infills meet a column, as it bends along `h` or along `b`."""

    one_sided: bool = False
    free_length: float | None = None  # m left clear above an infill that stops short
    panel: Panel | None = None  # the strongest of full height


def panels(building: Building) -> list[Panel]:
    found = [_panel(weight) for weight in building.weights if weight.what == "infill"]
    return [p for p in found if p.storey < len(building.storeys) and p.thickness >= THINNEST]


def _panel(weight: Weight) -> Panel:
    box = shapely.get_coordinates(weight.region.minimum_rotated_rectangle)
    run = max(np.diff(box[:3], axis=0), key=np.linalg.norm)
    length = float(np.linalg.norm(run))
    thickness = weight.region.area / length
    return Panel(weight.storey + 1, weight.region, run / length, length, thickness, weight.height)


def _bracing(building: Building) -> list[Panel]:
    def rise(storey: int) -> float:
        return building.elevation(storey) - building.elevation(storey - 1)

    return [p for p in panels(building) if p.height >= FULL_HEIGHT * rise(p.storey)]


def bracing_areas(building: Building) -> Array:
    """(storeys, 2): the plan area of infill that works along x and along y, in m²."""
    areas = np.zeros((len(building.storeys), 2))
    for panel in _bracing(building):
        areas[panel.storey] += panel.region.area * panel.along**2
    return areas


def lopsided(building: Building) -> bool:
    """Whether the infills of some storey lie mostly to one side, 4.3.6.3.1."""
    by_storey: dict[int, list[Panel]] = defaultdict(list)
    for panel in _bracing(building):
        by_storey[panel.storey].append(panel)
    for storey, found in by_storey.items():
        box = np.array(building.floor_plate(storey).bounds).reshape(2, 2)
        areas = np.array([p.region.area * p.along[::-1] ** 2 for p in found])
        offsets = np.array([p.region.centroid.coords[0] for p in found]) - box.mean(axis=0)
        moment = np.abs((areas * offsets).sum(axis=0))
        if (moment > LOPSIDED * (box[1] - box[0]) * areas.sum(axis=0) + 1e-9).any():
            return True
    return False


def contacts(building: Building) -> dict[str, tuple[Contact, Contact]]:
    """For the columns that an infill touches."""
    found, depths = panels(building), joint_depths(building)
    if not (found and building.columns):
        return {}
    tree = shapely.STRtree([panel.region for panel in found])
    touching: dict[int, list[Panel]] = defaultdict(list)
    footprints = [column.footprint for column in building.columns]
    for index, panel in tree.query(footprints, "dwithin", CONTACT).T:
        if found[panel].storey == building.columns[index].storey:
            touching[index].append(found[panel])
    return {
        column.id: (
            _contact(column, near, 0, depths[column.id][0]),
            _contact(column, near, 1, depths[column.id][1]),
        )
        for index, near in touching.items()
        for column in [building.columns[index]]
    }


def _contact(column: Column, near: list[Panel], plane: int, joint_depth: float) -> Contact:
    axis = column_axes(column)[2 - plane, :2]
    half = (column.section.h, column.section.b)[plane] / 2
    clear = column.length - joint_depth
    sides: dict[int, list[Panel]] = defaultdict(list)
    for panel in near:
        if abs(panel.along @ axis) > IN_PLANE:
            reach = (shapely.get_coordinates(panel.region) - column.head[:2]) @ axis
            for side in (1, -1):
                if (side * reach).max() > half + OPEN_STRIP:
                    sides[side].append(panel)
    tallest = [max(group, key=lambda panel: panel.height) for group in sides.values()]
    short = [clear - panel.height for panel in tallest if panel.height < clear - OPEN_STRIP]
    full = [panel for panel in tallest if panel.height >= clear - OPEN_STRIP]
    return Contact(
        len(full) == 1, min(short, default=None), max(full, key=lambda p: p.thickness, default=None)
    )
