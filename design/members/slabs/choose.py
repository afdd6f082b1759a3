"""Lays out a deck's bars.

Free edges get U-bars, and each panel a bottom mesh. Top bars go over beams and walls, or all over
a flat slab with more in its column strips. Whatever is still short then gets bars of its own:
corners, the distribution steel of top bars, skew supports and openings.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from ....model.arrays import Array, Mask
from ...basis import Basis
from ...ec2 import punching, slabs
from ..meshes import BOTTOM, FACES, TOP
from ..units import KN, MM
from . import zones
from .cage import SlabCage
from .deflection import sags
from .demands import LAYERS, DeckDemand, side_cover
from .edges import trim_edges
from .integrity import integrity_bars
from .layout import Group, Layout
from .placing import Room
from .punching import Punching
from .raster import WHOLE, Window
from .resistance import INNER_LAYER, Provision
from .rib_bars import RibCourse, rib_links
from .sizing import Course

PASSES = 3  # over what is still short
LINKLESS_RATIO = 0.006  # ρl up to which more top bars are preferred to links
PUNCHING_MARGIN = 1.05  # for the depth, which is not known until the bars are
FULLEST = 0.9  # of the moment that the concrete can take: more bars than that do no good
EVEN = 1.5  # on the sum of cubes: panels that bend about alike both ways all keep x outside
STIFFENINGS, CURABLE = 2, 1.35  # tries, and the most sag over its limit that steel may cure
MOST_STIFFENING = 2.5  # times the steel in one try: sag falls only as about its fourth root


def choose_bars(demands: Sequence[DeckDemand], basis: Basis) -> list[SlabCage]:
    """A cage for each deck of each demand."""
    cages: list[SlabCage] = []
    for shape, alike in groupby(demands, lambda demand: demand.raster.deck):
        room = Room(shape, side_cover(basis), basis.slab_cover / MM)
        for demand in alike:
            layout = _with_links(*_stiff_enough(demand, basis, room), room)
            cages += [SlabCage(deck, demand, layout) for deck in demand.decks]
    return cages


def _stiff_enough(demand: DeckDemand, basis: Basis, room: Room) -> tuple[Layout, Provision]:
    """A bay that sags a little too much gets more steel. One that sags far more needs concrete."""
    raster = demand.raster
    d = np.maximum(raster.h - basis.slab_cover - INNER_LAYER, 1.0)
    empty = Provision(demand, basis)
    most = np.reshape(
        [empty.resistance((*layer, WHOLE), np.inf, d) for layer in LAYERS], demand.moments.shape
    )
    trims, trimmers = trim_edges(empty, room)
    stock = basis.settings.design.stock_length_m
    edged = Layout((), tuple(trims), tuple(trimmers), (), (), basis.slab_cover, stock)
    moments, kept = demand.moments.copy(), None
    for _ in range(STIFFENINGS + 1):
        provision = empty.trimmed(edged.trims, edged.cover)
        groups = _lay(provision, room, np.minimum(moments, FULLEST * most))
        ratio = sags(provision).ratio
        failing = len(np.unique(raster.slab[ratio > 1]))
        if kept is None or failing < kept[0]:  # steel that cures nothing is not kept
            kept = failing, replace(edged, groups=groups), provision
        curable = (ratio > 1) & ~np.isin(raster.slab, raster.slab[ratio > CURABLE])
        if not curable.any():
            break
        for i, j in np.argwhere(curable):
            reach = int(raster.distance[i, j] / raster.step) + 2
            bay = slice(max(i - reach, 0), i + reach + 1), slice(max(j - reach, 0), j + reach + 1)
            _stiffen(moments, provision, bay, min(1.1 * ratio[i, j] ** 4, MOST_STIFFENING))
    assert kept is not None
    return kept[1:]


def _stiffen(moments: Array, provision: Provision, bay: Window, factor: float) -> None:
    """Raise a bay's moments until they ask for this much more steel than it has."""
    for face, axis in LAYERS:
        own, target = provision.demand.moments[face, axis][bay], moments[face, axis][bay]
        if own.any():
            resisted = provision.moment(face, axis, bay).flat[own.argmax()]
            np.maximum(target, own * factor * resisted / own.max(), out=target)


def _lay(provision: Provision, room: Room, moments: Array) -> tuple[Group, ...]:
    inside = provision.demand.raster.inside
    _ask_for_punching(provision, moments[TOP])
    groups = []
    for face in FACES:
        y_outer = _y_is_outer(face, moments[face], provision.demand)
        courses = [
            Course(face, axis, moments[face, axis], y_outer == bool(axis), provision, room)
            for axis in (0, 1)
        ]
        courses[0].crossing, courses[1].crossing = courses[::-1]
        free = inside & ~provision.demand.profile.hollow if face == BOTTOM else inside
        for outer in (True, False):
            for course in courses:
                if (within := inside & (course.outermost == outer)).any():
                    _main_bars(course, within)
                    _make_good(course, within & free)
        for course in courses:  # the inner bars may ask more of the outer, across them
            _make_good(course, free)
            groups += [group for group, _ in course.laid]
    return tuple(groups)


def _y_is_outer(face: int, moments: Array, demand: DeckDemand) -> Mask:
    """The bars that work harder go outside: by panel at the bottom, by deck at the top."""
    raster = demand.raster
    part = raster.slab.clip(0) * (face == BOTTOM)
    x, y = (np.bincount(part.ravel(), (moment * moment * moment).ravel()) for moment in moments)
    return np.asarray((y > EVEN * x)[part])


def _ask_for_punching(provision: Provision, hogging: Array) -> None:
    """Raise the moments at each head until their steel lets it resist, with links if need be."""
    concrete = provision.demand.concrete
    for head in provision.demand.heads:
        study = Punching(head, provision)
        v_Ed, d = PUNCHING_MARGIN * study.v_Ed(study.u_1), study.d
        linked = study.h >= punching.THINNEST_WITH_LINKS
        if linked and slabs.ratio_for_shear(v_Ed, d, concrete) > LINKLESS_RATIO:
            v_Ed /= punching.MOST_GAIN
        rho = slabs.ratio_for_shear(v_Ed, d, concrete)
        if slabs.shear_strength(d, 0.0, concrete) < v_Ed and rho <= slabs.MOST_RATIO_IN_SHEAR:
            moment = slabs.moment_resistance(rho * d, d, concrete, provision.basis.steel) / KN
            near = hogging[:, *study.window]
            np.maximum(near, moment * study.squares[study.window], out=near)


def _main_bars(course: Course, within: Mask) -> None:
    raster, axis = course.raster, course.axis
    for index in raster.slabs_in(within):
        if course.face == BOTTOM and raster.deck.slabs[index].ribs:
            RibCourse(course, index).lay()
        elif course.face == BOTTOM or index in raster.meshed_on_top:
            course.mesh(index)
    if course.face == TOP:
        columns = [head for head in course.provision.demand.heads if head.area.rest is None]
        for zone in zones.over_columns(raster, axis, columns, course.lack() > 0):
            course.fill(zone, within)
        hogging = (course.moments > 0) | np.isin(raster.slab, raster.deck.cantilevers)
        hogging &= ~np.isin(raster.slab, raster.flat_slabs)
        for zone in zones.over_supports(raster, axis, hogging):
            course.fill(zone, within)


def _make_good(course: Course, within: Mask) -> None:
    before = np.inf
    for _ in range(PASSES):
        lack = course.lack() * within
        if not 0 < lack.sum() < before:
            return
        before = lack.sum()
        for zone in zones.covering(course.raster, course.axis, lack > 0):
            course.fill(zone, within)


def _with_links(layout: Layout, provision: Provision, room: Room) -> Layout:
    """Punching links, the bars through columns, and links in ribs."""
    studies = (Punching(head, provision) for head in provision.demand.heads)
    links = [study.links(index, room.through(study.slab)) for index, study in enumerate(studies)]
    integrity = tuple(integrity_bars(provision, room))
    in_ribs = tuple(rib_links(provision, room))
    return replace(layout, links=tuple(filter(None, links)), integrity=integrity, rib_links=in_ribs)
