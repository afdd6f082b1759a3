import numpy as np
from pytest import approx
from scipy.optimize.elementwise import find_root

from armatura.design.roots import find_roots


def test_roots_agree_with_scipy_on_smooth_kinked_and_flat_functions():
    targets = np.random.default_rng(0).uniform(0.05, 1.9, 200)
    for shape in (np.exp, lambda x: x**9, lambda x: np.minimum(50 * x, 1 + x), np.cbrt):
        values = shape(targets)
        expected = find_root(lambda x, v, f=shape: f(x) - v, (0.0, 2.0), args=(values,)).x
        found = find_roots(lambda x, i, f=shape, v=values: f(x) - v[i], 0 * values, 0 * values + 2)
        assert found == approx(expected, rel=1e-13)
        assert found == approx(targets, rel=1e-12)


def test_there_is_no_root_without_a_change_of_sign_and_one_may_be_at_an_end():
    offsets = np.array([-1.0, np.nan, 0.0, 1.0, 0.25])
    found = find_roots(lambda x, i: x - offsets[i], np.zeros(5), np.ones(5))
    assert found == approx([np.nan, np.nan, 0.0, 1.0, 0.25], nan_ok=True)
