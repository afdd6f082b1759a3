"""Punching at one head: its forces and strengths, its links, and its checks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....model.arrays import Mask
from ....model.building import Point
from ....model.floors import TOUCH
from ...bars import bar_area
from ...checks import Check
from ...ec2 import punching, slabs
from ..meshes import TOP
from ..units import KN, KNM, MM, round_down
from . import rules
from .cage import link_tail
from .demands import Head
from .detailing import USUAL_DEPTH
from .layout import Links
from .perimeters import Perimeter, perimeter
from .raster import Window
from .resistance import Provision

LINK_DIAMETERS = (8, 10, 12)
MOST_PERIMETERS = 12
CLOSEST_LEGS = 0.5  # d along a perimeter: closer ones are made larger
SEISMIC = "G + ψ2 Q + E"


@dataclass(frozen=True)
class Action:
    """In kN and kNm. Moments are about the centroid of the basic perimeter."""

    V_Ed: float
    M_x: float
    M_y: float
    beta: float
    combination: str


@dataclass(frozen=True, eq=False)
class Punching:
    """Lengths are in mm, and stresses in MPa."""

    head: Head
    provision: Provision

    @cached_property
    def squares(self) -> Mask:
        """Those whose top bars count, 6.4.4(1)."""
        return self.provision.demand.raster.near(self.head.area.outline, self._spread)

    @cached_property
    def window(self) -> Window:
        return self.provision.demand.raster.around(self.head.area.outline, self._spread)

    @property
    def _spread(self) -> float:
        step = self.provision.demand.raster.step
        return max(punching.RATIO_REACH * USUAL_DEPTH * self.h / MM, 2 * step)

    @cached_property
    def slab(self) -> int:
        """The thinnest that the basic perimeter reaches."""
        panels = self.provision.demand.raster.deck.slabs
        gaps = shapely.distance(self.head.area.outline, [slab.outline for slab in panels])
        reach = punching.CONTROL_DISTANCE * USUAL_DEPTH * panels[gaps.argmin()].thickness
        near = np.flatnonzero(gaps <= gaps.min() + reach).tolist()
        return int(min(near, key=lambda index: (panels[index].thickness, gaps[index])))

    @cached_property
    def h(self) -> float:
        return round(MM * self.provision.demand.raster.deck.slabs[self.slab].thickness, 3)

    @cached_property
    def d(self) -> float:
        """Eq. (6.32)."""
        own = self.squares[self.window] & (self.provision.demand.raster.h[self.window] == self.h)
        if not own.any():
            return USUAL_DEPTH * self.h
        return float(
            np.floor(np.mean([self.provision.depth(TOP, a, self.window)[own] for a in (0, 1)]))
        )

    @cached_property
    def rho(self) -> float:
        areas = [self.provision.bars(TOP, axis).anchored[self.squares] for axis in (0, 1)]
        mean = math.sqrt(areas[0].mean() * areas[1].mean()) if self.squares.any() else 0.0
        return min(mean / self.d, slabs.MOST_RATIO_IN_SHEAR)

    @cached_property
    def v_Rd_c(self) -> float:
        return float(slabs.shear_strength(self.d, self.rho, self.provision.demand.concrete))

    def at(self, distance: float) -> Perimeter:
        plan = self.provision.demand.raster.deck.plan
        return perimeter(self.head.area, plan, distance / MM, self.d / MM)

    @cached_property
    def basic(self) -> Perimeter:
        return self.at(punching.CONTROL_DISTANCE * self.d)

    @property
    def u_1(self) -> float:
        return max(MM * self.basic.line.length, 1.0)

    @cached_property
    def action(self) -> Action:
        """Of the persistent and the seismic situation, the one with the greater β·V."""
        head, envelope = self.head, self.provision.demand.envelope
        forces = head.forces.copy()
        if not self.basic.line.is_empty:
            forces[:, 1:] -= np.outer(forces[:, 0], self.basic.centroid - head.area.centre)
        actions = []
        states = (envelope.ultimate, envelope.name), (envelope.lasting, SEISMIC)
        for (state, name), sway in zip(states, head.sway, strict=True):
            V_Ed, M_x, M_y = (np.maximum(state(forces), state(-forces)) + sway).tolist()
            actions.append(Action(V_Ed, M_x, M_y, self._beta(V_Ed, [M_x, M_y]), name))
        return max(actions, key=lambda action: action.beta * action.V_Ed)

    def _beta(self, V_Ed: float, moments: list[float]) -> float:
        """Never less than the simplified value. The end of a wall counts as an edge column."""
        if self.head.area.rest is not None or self.basic.line.is_empty:
            return punching.USUAL_BETA["edge"]
        sides, W = self.head.area.sides, np.maximum(self.basic.W, 1e-6) * MM**2
        axes = [
            (punching.moment_share(sides[a], sides[1 - a]), KNM * moments[a], W[a]) for a in (0, 1)
        ]
        beta = punching.eccentricity_factor(max(KN * V_Ed, 1.0), self.u_1, *axes)
        return max(beta, punching.USUAL_BETA[self.basic.position])

    def v_Ed(self, u: float) -> float:
        """Eq. (6.38)."""
        return KN * self.action.beta * self.action.V_Ed / (max(u, 1.0) * self.d)

    def links(self, index: int, room: BaseGeometry) -> Links | None:
        """Perimeters of links out to where concrete alone will do, if it needs and can have any."""
        d, basis = self.d, self.provision.basis
        excess = self.v_Ed(self.u_1) - 0.75 * self.v_Rd_c
        if self.v_Ed(self.u_1) <= self.v_Rd_c or self.h < punching.THINNEST_WITH_LINKS:
            return None
        first = round_down(punching.FIRST_LINKS * d, 10)
        s_r = round_down(punching.RADIAL_SPACING * d, 10)
        distances = [first, first + s_r]
        while (
            len(distances) < MOST_PERIMETERS and self.v_Ed(self._outer(distances[-1])) > self.v_Rd_c
        ):
            distances.append(distances[-1] + s_r)
        A_sw = excess * s_r * self.u_1 / (1.5 * punching.link_strength(d, basis.steel.fyd))
        lines = [self.at(distance).line for distance in distances]
        s_t = punching.TANGENTIAL_SPACING * d
        least = punching.least_link_area(
            s_r, s_t, self.provision.demand.concrete.fck, basis.steel.fyk
        )
        most_legs = MM * lines[0].length / (CLOSEST_LEGS * d)
        diameter = next(
            (
                size
                for size in LINK_DIAMETERS
                if bar_area(size) >= max(least, A_sw / max(most_legs, 1))
            ),
            LINK_DIAMETERS[-1],
        )
        legs = math.ceil(A_sw / bar_area(diameter))
        rings = [_spaced(line, legs, s_t, room, link_tail(diameter) / MM) for line in lines]
        return Links(index, self.slab, diameter, first, s_r, tuple(rings)) if any(rings) else None

    def _outer(self, last_links: float) -> float:
        return MM * self.at(last_links + punching.OUTER_DISTANCE * self.d).line.length

    def reach(self, links: Links | None) -> float:
        """How far from the face, in mm, these checks speak for the slab's shear."""
        basic = punching.CONTROL_DISTANCE * self.d
        return max(basic, _last(links) + punching.OUTER_DISTANCE * self.d) if links else basic

    def checks(self, links: Links | None, where: str) -> Iterator[Check]:
        concrete, action, d, u_1 = self.provision.demand.concrete, self.action, self.d, self.u_1
        name, area = action.combination, self.head.area
        forces = {"V_Ed": action.V_Ed, "beta": action.beta, "d": d}
        strength = {"v_Rd_c": self.v_Rd_c, "rho_l": self.rho, "M_x": action.M_x, "M_y": action.M_y}
        faces = area.outline.buffer(2 * TOUCH, join_style="mitre").boundary.intersection(
            self.provision.demand.raster.deck.panels
        )
        contact = MM * faces.length * area.outline.length / (area.outline.length + 16 * TOUCH)
        c_2 = MM * area.sides[1 - (self.basic.open_sides or (0,))[0]]
        u_0 = max(punching.face_perimeter(self.basic.position, contact, c_2, d), 1.0)
        most = punching.crushing_strength(concrete)
        yield rules.CRUSHING.check(
            self.v_Ed(u_0),
            most,
            name,
            where,
            **forces,
            u_0=u_0,
            f_ck=concrete.fck,
            f_cd=concrete.fcd,
        )
        if links is None:
            yield rules.PUNCHING.check(
                self.v_Ed(u_1), self.v_Rd_c, name, where, **forces, **strength, u_1=u_1
            )
            return
        steel, s_r = self.provision.basis.steel, links.spacing
        A_sw = bar_area(links.diameter) * min(map(len, links.perimeters))
        yield rules.LINKED_PUNCHING.check(
            self.v_Ed(u_1),
            punching.reinforced_strength(self.v_Rd_c, A_sw, s_r, u_1, d, steel.fyd),
            name,
            where,
            **forces,
            **strength,
            u_1=u_1,
            A_sw=A_sw,
            s_r=s_r,
            f_ywd_ef=punching.link_strength(d, steel.fyd),
        )
        u_out = max(self._outer(_last(links)), 1.0)
        yield rules.BEYOND_LINKS.check(
            self.v_Ed(u_out), self.v_Rd_c, name, where, **forces, u_out=u_out, v_Rd_c=self.v_Rd_c
        )
        yield from self._link_checks(links, where)

    def _link_checks(self, links: Links, where: str) -> Iterator[Check]:
        d, s_r, count = self.d, links.spacing, len(links.perimeters)
        fck, fyk = self.provision.demand.concrete.fck, self.provision.basis.steel.fyk
        s_t = max(
            MM * self.at(links.first + index * s_r).line.length / max(len(ring), 1)
            for index, ring in enumerate(links.perimeters)
        )
        A_leg, least = bar_area(links.diameter), punching.least_link_area(s_r, s_t, fck, fyk)
        yield rules.LINKS_THICKNESS.check(punching.THINNEST_WITH_LINKS, self.h, "", where, h=self.h)
        yield rules.PERIMETERS.check(2, count, "", where, n=count)
        yield rules.FIRST_LINKS.check(
            links.first, punching.FIRST_LINKS * d, "", where, s_0=links.first, d=d
        )
        yield rules.RADIAL_SPACING.check(s_r, punching.RADIAL_SPACING * d, "", where, s_r=s_r, d=d)
        yield rules.TANGENTIAL_SPACING.check(
            s_t, punching.TANGENTIAL_SPACING * d, "", where, s_t=s_t, d=d
        )
        yield rules.LEAST_LINK.check(
            least, A_leg, "", where, s_r=s_r, s_t=s_t, f_ck=fck, f_yk=fyk, A_leg=A_leg
        )


def _last(links: Links) -> float:
    return links.first + links.spacing * (len(links.perimeters) - 1)


def _spaced(
    line: BaseGeometry, legs: int, widest: float, room: BaseGeometry, tail: float
) -> tuple[Point, ...]:
    """Points on the part of a perimeter where a link and its tails, along x, fit."""
    count = max(legs, math.ceil(MM * line.length / widest))
    bounds = shapely.bounds(line) + np.array([-1, -1, 1, 1])
    near = shapely.clip_by_rect(room, *bounds) if line.length else line
    usable = line.intersection(near.buffer(-TOUCH)).intersection(
        shapely.transform(near.buffer(-TOUCH), lambda points: points - (tail, 0))
    )
    if not usable.length:
        return ()
    shares = (np.arange(count) + 0.5) / count
    points = shapely.line_interpolate_point(shapely.line_merge(usable), shares, normalized=True)
    return tuple((x, y) for x, y in shapely.get_coordinates(points).round(4).tolist())
