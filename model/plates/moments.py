"""Wood and Armer's moments, for bars along x and y."""

import numpy as np

from ..arrays import Array

MOST_SKEW = 4.0  # bounds k, so that a case unlike the leading one is not penalised


def wood_armer(moments: Array, leading: Array) -> Array:
    """(face, axis, sense of twist, cases, points), from `moments` (3, cases, points).

    The bottom face comes first. Bars that resist m_x + k·|m_xy| and m_y + |m_xy| / k are safe for
    any k > 0. It is 1, unless the `leading` moments (3, points) need no bars one way. With k fixed
    and both senses of twist kept, the results are linear in the load, so cases can be enveloped.
    """
    found = np.empty((2, 2, 2, *moments.shape[1:]))
    for face, sign in zip(found, (1.0, -1.0), strict=True):
        m_x, m_y = sign * leading[:2]
        twist = np.abs(leading[2]) + 1e-12
        k = np.maximum(-m_x / twist, 1.0) / np.maximum(-m_y / twist, 1.0)
        k = k.clip(1 / MOST_SKEW, MOST_SKEW)
        for senses, m, share in zip(face, sign * moments[:2], (k, 1 / k), strict=True):
            twisting = share * moments[2]
            np.add(m, twisting, out=senses[0])
            np.subtract(m, twisting, out=senses[1])
    return found
