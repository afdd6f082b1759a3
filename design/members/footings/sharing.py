"""Tie beams take most of the seismic moment at the foot of a column on a pad.

With fixed bases the frame leaves all of it to the pad. But a pad on soil is usually far
easier to turn than the beams that tie it, so they are given their share here, and their shear
is put back on the footings at both ends. On springs the frame's analysis does this itself.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Array
from ....model.building import BASE, Beam, Building, Column, Footing
from ....model.spans import beam_axes
from ...analysis import Analysis
from ...basis import Basis
from .ground import subgrade_modulus
from .loads import Load, footings_under, ground_loads, moved

MOST_SHARE = 0.85  # the pad keeps some, since the soil may be stiffer than it is taken to be
BOTH_WAYS = 0.5  # the least singular value of ties' directions that hold a pad about both axes
SLENDEREST = 12  # span over depth of a tie that is stiff enough to take the moment


class Sharing(NamedTuple):
    loads: list[Load]
    moments: dict[str, Array]  # by tie: (seismic cases, 2 ends), sagging positive, in kNm


@lru_cache(maxsize=1)  # the ties and the footings both ask
def shared_loads(analysis: Analysis) -> Sharing:
    return share_with_ties(ground_loads(analysis), analysis.frame.building, analysis.basis)


def outside_footings(
    figures: Sequence[BaseGeometry], ties: Sequence[Beam], building: Building
) -> NDArray[np.object_]:
    """What is left of a figure of each tie, without the footings at its ends."""
    left = np.array(figures, dtype=object)
    for end in (0, 1):
        seats = [building.members[tie.supports[end] or ""].footprint for tie in ties]
        left = shapely.difference(left, np.array(seats, dtype=object))
    return left


def share_with_ties(loads: Sequence[Load], building: Building, basis: Basis) -> Sharing:
    found = Sharing(list(loads), {})
    if basis.settings.soil.subgrade_modulus_kN_m3 is not None:
        return found
    standing: dict[str, list[int]] = defaultdict(list)
    for index, load in enumerate(loads):
        for name in footings_under(load) if load.upright else ():
            standing[name].append(index)
    ends: dict[str, list[tuple[Beam, int]]] = defaultdict(list)
    for beam in building.beams:
        stiff = beam.storey == BASE and beam.length <= SLENDEREST * beam.section.h
        if stiff and len({name for name in beam.supports if standing.get(name or "")}) == 2:
            for end, support in enumerate(beam.supports):
                ends[support or ""].append((beam, end))
    stiffness = _stiffnesses(
        [beam for ties in ends.values() for beam, end in ties if end], building, basis
    )
    for name, ties in ends.items():
        pad, [index, *others] = building.members[name], standing[name]
        turning = np.array([beam_axes(beam)[1, :2] for beam, _ in ties])
        held = len(ties) > 1 and np.linalg.svd(turning, compute_uv=False)[-1] > BOTH_WAYS
        if (
            held
            and not others
            and isinstance(loads[index].member, Column)
            and isinstance(pad, Footing)
        ):
            load = found.loads[index] = replace(loads[index], tied=True)
            arm = np.array([0.0, 0.0, load.point[2] - pad.top + pad.depth])
            taken = _ties_share(pad, turning, [stiffness[beam.id] for beam, _ in ties], basis)
            shares = taken * moved(load.shaken, arm)[:, 3:5] @ np.linalg.pinv(turning)
            for (beam, end), share in zip(ties, shares.T, strict=True):
                moments = found.moments.setdefault(beam.id, np.zeros((len(share), 2)))
                moments[:, end] = share * (1 - 2 * end)
    for name, moments in found.moments.items():
        tie = building.members[name]
        assert isinstance(tie, Beam)
        _put_back(tie, moments, found.loads, standing)
    return found


def _stiffnesses(ties: Sequence[Beam], building: Building, basis: Basis) -> dict[str, float]:
    """Of each tie's ends against turning. They are rigid within the footings."""
    clear = shapely.length(outside_footings([tie.axis for tie in ties], ties, building))
    found, cracked = {}, basis.settings.modelling.cracked_bending
    for tie, span in zip(ties, clear.tolist(), strict=True):
        EI = basis.elastic(tie.material).E * tie.section.properties.inertia_h * cracked
        found[tie.id] = 6 * EI * tie.length**2 / max(span, tie.section.h) ** 3
    return found


def _ties_share(pad: Footing, turning: Array, stiffnesses: list[float], basis: Basis) -> float:
    """By stiffness, about the ties' weaker axis. Each turns about a row of `turning`."""
    of_ties = float(np.linalg.eigvalsh(turning.T * stiffnesses @ turning)[0])
    of_soil = subgrade_modulus(basis.settings.soil) * pad.outline.area**2 / 12
    return min(of_ties / (of_ties + of_soil), MOST_SHARE)


def _put_back(tie: Beam, moments: Array, loads: list[Load], standing: dict[str, list[int]]) -> None:
    """What the tie's ends do to the footings, added to the nearest column or wall on each."""
    _, across, up = beam_axes(tie)
    shear = up / tie.length
    for end, point in enumerate((tie.start, tie.end)):
        by_unit = np.array(
            [[*-shear, *across * (1 - end)], [*shear, *across * end]]
        )  # of each moment
        index, *others = standing[tie.supports[end] or ""]
        if others:
            index = min(
                index, *others, key=lambda i: loads[i].region.distance(shapely.Point(point[:2]))
            )
        load = loads[index]
        loads[index] = replace(
            load, shaken=load.shaken + moments @ moved((2 * end - 1) * by_unit, point - load.point)
        )
