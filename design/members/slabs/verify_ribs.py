"""What only a ribbed or waffle slab is checked for."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ....model.arrays import Array
from ....model.building import Slab
from ...bars import bar_area
from ...basis import Basis
from ...checks import Check, Rule
from ...ec2 import punching, ribs, slabs
from ...ec2.bending import least_bar_gap
from ...ec2.shear import least_link_ratio, strut_efficiency, widest_link_spacing
from ..meshes import TOP
from ..rules import protection_checks
from ..units import KN, MM
from . import rules
from .demands import PEAK_SQUARES
from .layout import Group, Layout, Links
from .punching import Punching
from .resistance import Provision
from .rib_bars import rib_shear


class Field(NamedTuple):
    """A rule in every square, with its inputs."""

    rule: Rule
    demand: Array
    capacity: Array
    inputs: dict[str, Array | float]


def shear_fields(provision: Provision, layout: Layout) -> Iterator[Field]:
    """For one rib. Where the concrete alone will not do, links take all the shear.

    The struts take the shear at the face of the support, and the rest that at d from it.
    """
    demand, steel = provision.demand, provision.basis.steel
    raster, concrete = demand.raster, demand.concrete
    for axis in (0, 1):
        pitches = [slab.ribs.spacing[axis] if slab.ribs else 1.0 for slab in raster.deck.slabs]
        pitch = np.array(pitches)[raster.slab]
        V_Ed, V_Rd_c, d = rib_shear(provision, axis)
        web, (A_sw, s) = demand.profile.web(axis), _links(provision, layout, axis)
        b_w, linked = MM * web * pitch, (V_Ed > V_Rd_c) & (A_sw > 0)
        plain, V_Ed = V_Ed * pitch * ~linked, V_Ed * pitch * linked
        section: dict[str, Array | float] = {"b_w": b_w, "d": d}
        yield Field(
            rules.RIB_SHEAR,
            plain,
            V_Rd_c * pitch,
            section | {"V_Ed": plain, "v_Rd_c": V_Rd_c / (web * d)},
        )
        inputs = section | {"V_Ed": V_Ed, "cot": ribs.STRUT}
        V_Rd_s = ribs.link_shear(A_sw / s, d, steel) / KN
        yield Field(
            rules.RIB_LINKS, V_Ed, V_Rd_s, inputs | {"A_sw": A_sw, "s": s, "f_yd": steel.fyd}
        )
        at_face = demand.face_shear[axis] * pitch * demand.profile.spanning_ribs(axis)
        sizes = {**section, "nu": strut_efficiency(concrete.fck), "f_cd": concrete.fcd}
        with_links, without = at_face * linked, at_face * ~linked
        V_Rd_max = ribs.strut_shear(d, b_w, concrete) / KN
        yield Field(
            rules.RIB_STRUT, with_links, V_Rd_max, sizes | {"V_Ed": with_links, "cot": ribs.STRUT}
        )
        V_Rd_max = ribs.crushing_shear(d, b_w, concrete) / KN
        yield Field(rules.RIB_CRUSHING, without, V_Rd_max, sizes | {"V_Ed": without})
        yield Field(
            rules.RIB_LINK_SPACING, s * linked, widest_link_spacing(1.0) * d, {"s": s, "d": d}
        )
        least = least_link_ratio(concrete.fck, steel.fyk) * s * b_w * linked
        grades = {"f_ck": concrete.fck, "f_yk": steel.fyk}
        yield Field(rules.LEAST_RIB_LINK, least, A_sw, {"s": s, "b_w": b_w, "A_sw": A_sw, **grades})


def _links(provision: Provision, layout: Layout, axis: int) -> tuple[Array, Array]:
    """The area of one link, and the spacing, in each square."""
    raster = provision.demand.raster
    A_sw, s = np.zeros(raster.slab.shape), np.full(raster.slab.shape, MM)
    for links in (links for links in layout.rib_links if links.axis == axis):
        window = raster.window(axis, (links.start, links.end), links.rib[1:])
        own = raster.slab[window] == links.slab
        A_sw[window][own] = 2 * bar_area(links.diameter)
        s[window][own] = max(links.spacing, MM * (links.end - links.start) / max(links.bars - 1, 1))
    return A_sw, s


def topping_fields(provision: Provision) -> Iterator[Field]:
    """Its one mesh resists sagging between the ribs, and hogging over them."""
    demand, steel = provision.demand, provision.basis.steel
    profile, raster, concrete = demand.profile, demand.raster, demand.concrete
    resistances, ratios, depths = [], [], []
    for axis in (0, 1):
        A_s, below_top = provision.bars(TOP, axis).A_s, raster.h - provision.depth(TOP, axis)
        arms = np.clip([below_top, profile.topping - below_top], 0.0, profile.topping)
        resistances.append(slabs.moment_resistance(A_s, arms, concrete, steel) / KN)
        depths.append(arms.max(axis=0))
        ratios.append(A_s / depths[-1])
    side, clear = PEAK_SQUARES * raster.step, profile.clear
    P_Ed, m_Rd = np.maximum(demand.peak, demand.point_load), np.sum(resistances, axis=1).min(axis=0)
    m_Ed = ribs.topping_moment(demand.peak, side, clear / MM, P_Ed) * profile.hollow
    loads: dict[str, Array | float] = {"P_patch": demand.peak, "b": MM * side, "P_Ed": P_Ed}
    yield Field(rules.TOPPING_BENDING, m_Ed, m_Rd, loads | {"l": clear, "m_Rd": m_Rd})
    # It alone holds a rib that an opening cuts.
    sagging, hogging = np.where(profile.idle[0], *resistances)
    tops = [provision.bars(TOP, axis) for axis in (0, 1)]
    deep = [slabs.moment_resistance(bars.A_s, bars.d, concrete, steel) / KN for bars in tops]
    hogging = np.where(profile.hollow, hogging, np.where(profile.idle[0], *deep))
    for m_Ed, m_Rd in zip(demand.across_ribs, (sagging, hogging), strict=True):
        yield Field(rules.ACROSS_RIBS, m_Ed, m_Rd, {"m_Ed": m_Ed, "m_Rd": m_Rd})
    d = np.mean(depths, axis=0)
    u_1 = ribs.LOADED_PERIMETER + 2 * np.pi * punching.CONTROL_DISTANCE * d
    v_Rd_c = slabs.shear_strength(d, np.sqrt(np.prod(ratios, axis=0)), concrete)
    v_Ed = KN * P_Ed / (u_1 * d) * profile.hollow
    yield Field(
        rules.TOPPING_PUNCHING, v_Ed, v_Rd_c, {"P_Ed": P_Ed, "u_1": u_1, "d": d, "v_Rd_c": v_Rd_c}
    )


def geometry_checks(slab: Slab) -> Iterator[Check]:
    own = slab.ribs
    assert own is not None
    h, h_f = round(MM * slab.thickness, 1), round(MM * own.topping, 1)
    for axis in own.spans:
        s, b_w = round(MM * own.spacing[axis], 1), round(MM * own.width[axis], 1)
        clear = round(MM * own.clear(axis), 1)
        yield rules.RIB_SPACING.check(s, ribs.WIDEST_SPACING, s=s)
        yield rules.RIB_DEPTH.check(h - h_f, ribs.DEEPEST_RIB * b_w, h=h, h_f=h_f, b_w=b_w)
        h_min, least = (ribs.least_topping(gap, own.blocks > 0) for gap in (0.0, clear))
        yield rules.TOPPING.check(least, h_f, l=clear, h_min=h_min, h_f=h_f)
        between = round(MM * own.clear(1 - axis), 1)
        yield rules.CROSS_RIBS.check(between, ribs.CROSS_RIBS * h, l=between, h=h)


def placing_checks(
    slab: Slab, index: int, top: float, groups: Sequence[Group], basis: Basis
) -> Iterator[Check]:
    """Of the bars among the voids. `top` is the deck's."""
    own, aggregate = slab.ribs, basis.settings.materials.aggregate_mm
    assert own is not None
    h_f = MM * own.topping
    for group in (group for group in groups if group.runs):
        below_top, size = MM * (group.depth - top + slab.top), group.diameter
        if group.face == TOP and own.zone.intersects(shapely.multilinestrings(group.ends())):
            c = round(h_f - below_top - size / 2, 1)
            yield rules.TOPPING_COVER.check(rules.OVER_VOIDS, c, c=c)
        if group.rib_of == index:
            b_w, s = MM * own.width[group.axis], MM * group.apart
            side = round((b_w - (group.abreast - 1) * s - size) / 2, 1)
            axis = min(side + size / 2, MM * slab.thickness - below_top)
            yield rules.BOND_COVER.check(size + 10, side, d_bL=size, c=side)
            yield from protection_checks("slab", h_f, min(basis.slab_cover, side), axis, basis)
            if group.abreast > 1:
                gap = least_bar_gap(size, aggregate)
                yield rules.BAR_GAP.check(gap, s - size, s=s, d_bL=size, d_g=aggregate)
            if group.axis in own.spans:
                yield from _in_fire(b_w, axis, basis)


def _in_fire(b_w: float, axis: float, basis: Basis) -> Iterator[Check]:
    """A rib is taken as a beam, EN 1992-1-2 5.7.5(1)."""
    checks = protection_checks("beam", b_w, np.inf, axis, basis)
    return (check for check in checks if check.combination)


def head_checks(study: Punching, links: Links | None) -> Iterator[Check]:
    """The perimeters that punching was checked on must lie in solid concrete."""
    voids = [slab.ribs.voids for slab in study.provision.demand.raster.deck.slabs if slab.ribs]
    if voids:
        solid = round(MM * float(shapely.distance(study.head.area.outline, voids).min()), 1)
        reach = study.reach(links)
        yield rules.SOLID_HEAD.check(reach, solid, l_perimeter=reach, l_solid=solid)
