"""The plate's solver and the look-up of cells, on a plan with a hole, a notch and an island."""

import numpy as np
import pytest
import shapely

from armatura.model.plates.dissection import Factor
from armatura.model.plates.mesh import Mesh

PLAN = shapely.box(0, 0, 8, 6) - shapely.box(2, 2, 3, 3) - shapely.box(5, 4, 9, 9)
MESH = Mesh.over(PLAN | shapely.box(10, 0, 12, 2), 0.5)


def test_it_agrees_with_a_dense_solver():
    random = np.random.default_rng(1)
    halves = random.normal(size=(len(MESH.corner), 16, 16))
    cells, loads = halves @ halves.mT, random.normal(size=(MESH.count, 3))
    whole = np.zeros((MESH.count, MESH.count))
    np.add.at(whole, (MESH.freedoms[:, :, None], MESH.freedoms[:, None]), cells)
    assert Factor(MESH, cells).solve(loads) == pytest.approx(np.linalg.solve(whole, loads))


def test_a_mechanism_is_refused():
    with pytest.raises(np.linalg.LinAlgError):
        Factor(MESH, np.zeros((len(MESH.corner), 16, 16)))


def test_a_point_on_an_edge_is_read_in_a_cell_that_holds_it():
    points = shapely.get_coordinates(PLAN.segmentize(0.1).buffer(1e-7))
    assert shapely.dwithin(MESH.boxes()[MESH.cells(points)], shapely.points(points), 1e-6).all()
