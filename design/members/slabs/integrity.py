"""Bottom bars through each flat-slab column, from which the slab could hang after punching."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...bars import bar_area
from ...checks import Check
from ...ec2.punching import CONTROL_DISTANCE
from ..meshes import BOTTOM
from ..units import KN, MM, round_up
from . import rules
from .layout import Group
from .placing import Room, across, cut
from .punching import Punching
from .resistance import Provision

DIAMETERS = (12, 16, 20, 25)
CAGE = 0.05  # m from a column's face to the inside of its own bars
LENGTH_STEP = 0.25  # m
CLOSEST = 0.06  # m between centres
OVER_MESH = 0.032  # m from the cover: they lie on two layers of mesh


def integrity_bars(provision: Provision, room: Room) -> Iterator[Group]:
    for head in (head for head in provision.demand.heads if head.area.rest is None):
        study = Punching(head, provision)
        most = max(int((head.area.sides.min() - 2 * CAGE) / CLOSEST), 2)
        options = [(size, count) for count in range(2, most + 1) for size in DIAMETERS]
        options.sort(key=lambda option: option[0] ** 2 * option[1] ** 1.5)  # few bars are easier
        for diameter, count in options:
            groups = [_through(study, room, axis, diameter, count) for axis in (0, 1)]
            if all(check.passes for check in integrity_checks(study, groups, "")):
                break
        yield from groups


def _through(study: Punching, room: Room, axis: int, diameter: int, count: int) -> Group:
    area, slab = study.head.area, room.deck.slabs[study.slab]
    held = study.provision.bond(BOTTOM, diameter)
    half = max(area.sides[1 - axis] / 2 - CAGE, CLOSEST)
    band = area.centre[1 - axis] - half, area.centre[1 - axis] + half
    places, pitch = across(band, 2 * half / count)
    soffit = room.deck.top - slab.top + slab.thickness
    inset = room.cover + OVER_MESH + (axis + 0.5) * diameter / MM
    depth = soffit - min(inset, slab.thickness / 2 + axis * diameter / MM / 2)
    reach = area.sides[axis] / 2 + CONTROL_DISTANCE * study.d / MM
    wanted = [[(area.centre[axis] - reach, area.centre[axis] + reach)]] * count
    runs = cut(
        wanted, room.at(depth).crossings(axis, places), places, held.length / MM, LENGTH_STEP, False
    )
    spacing = round_up(MM * pitch, 10)
    return Group(
        BOTTOM, axis, diameter, spacing, pitch, band, depth, runs, 0, round_up(held.lap, 50)
    )


def integrity_checks(study: Punching, groups: Sequence[Group], where: str) -> Iterator[Check]:
    """A bar hangs the slab from each face past which it is anchored, beyond the punching cone."""
    head, provision = study.head, study.provision
    counts, A_s = [0, 0], 0.0
    centre, halves = head.area.centre.tolist(), (head.area.sides / 2).tolist()
    for group in groups:
        along, across_bars = centre[group.axis], centre[1 - group.axis]
        half, half_width = halves[group.axis], halves[1 - group.axis]
        if group.band[1] < across_bars - half_width or across_bars + half_width < group.band[0]:
            continue
        length = provision.bond(BOTTOM, group.diameter).length / MM
        for run in (run for run in group.runs if run.start < along < run.end):
            places = run.first + group.pitch * np.arange(run.bars)
            through = int((np.abs(places - across_bars) < half_width).sum())
            beyond = np.array([along - run.start, run.end - along]) - half - study.d / MM
            counts[group.axis] += through
            A_s += through * bar_area(group.diameter) * (beyond / length).clip(0, 1).sum()
    V_Ed, fyk = float(provision.demand.envelope.lasting(head.forces)[0]), provision.basis.steel.fyk
    yield rules.INTEGRITY_BARS.check(2, min(counts), "", where, n=min(counts))
    yield rules.INTEGRITY.check(
        V_Ed, A_s * fyk / KN, "G + ψ2 Q", where, V_Ed=V_Ed, A_s=A_s, f_yk=fyk
    )
