"""Lines broken at labels, against shapely's difference."""

import numpy as np
import pytest
import shapely

from armatura.export.drawings.drafting.clearances import patch
from armatura.export.drawings.drafting.figures import Layer, Line, Text
from armatura.export.drawings.drafting.gaps import SHORTEST, broken


@pytest.mark.parametrize("seed", range(5))
def test_what_is_left_of_a_guide_is_what_no_label_covers(seed):
    chance = np.random.default_rng(seed)
    places, angles = chance.uniform(0, 40, (30, 2)).tolist(), chance.choice([0, 90, 33], 30)
    labels = [
        Text("8Ø10/200", tuple(at), angle=a).corners for at, a in zip(places, angles, strict=True)
    ]
    covered = shapely.union_all(shapely.polygons(labels))
    for corners in (*chance.uniform(0, 40, (10, 2, 2)).tolist(), [(0, 9), (20, 9), (20, 40)]):
        pieces = broken([Line(Layer.GUIDE, tuple(map(tuple, corners)))], [*map(patch, labels)])
        left = shapely.get_parts(shapely.line_merge(shapely.LineString(corners) - covered))
        lengths = sorted(shapely.LineString(piece.corners).length for piece in pieces)
        assert lengths == pytest.approx(sorted(n for n in shapely.length(left) if n > SHORTEST))


def test_a_leader_runs_up_to_its_own_label_and_skips_another():
    labels = [((x, -1), (x + 2, -1), (x + 2, 1), (x, 1)) for x in (4, 9)]
    pieces = broken([Line(Layer.LEADER, ((0, 0), (10, 0)))], [*map(patch, labels)])
    assert [piece.corners for piece in pieces] == [((0, 0), (4, 0)), ((6, 0), (10, 0))]
