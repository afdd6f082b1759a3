import numpy as np
from pytest import approx

from armatura.design.members.beams.rows import interpolated


def test_each_span_is_interpolated_as_numpy_would():
    chance = np.random.default_rng(0)
    stations, values = np.sort(chance.random((5, 9))), chance.normal(size=(2, 5, 9))
    x = np.hstack([chance.uniform(-0.5, 1.5, (5, 20)), stations])
    expected = [[*map(np.interp, x, stations, face)] for face in values]
    assert interpolated(x, stations, values) == approx(np.array(expected), rel=1e-12)
