"""Checks that beams and columns share."""

from collections.abc import Iterator

from ..basis import Basis
from ..checks import Check, limit
from ..ec2 import anchorage, cover
from ..materials import Concrete
from .hooks import Bond

SEISMIC = "G + ψ2 Q ± E"  # the name of the seismic combination

CONCRETE_CLASS = limit("Concrete class", "EN 1998-1 5.4.1.1(1)", "MPa", "f_ck_min", "f_ck")
STEEL_CLASS = limit(
    "Steel ductility class (A = 1, C = 3)", "EN 1998-1 5.4.1.1(3)", "-", "needed", "given"
)
COVER = limit("Cover for bond", "EN 1992-1-1 4.4.1.2(3)", "mm", "d_bL + 10", "c + d_bw")
DURABILITY = limit("Cover for durability", "EN 1992-1-1 4.4.1", "mm", "c_needed", "c")
FIRE_SIZE = limit("Size for fire", "EN 1992-1-2 5", "mm", "b_min", "b")
FIRE_COVER = limit("Axis distance for fire", "EN 1992-1-2 5", "mm", "c_axis_min", "c_axis")
LAP = limit(
    "Lap length",
    "EN 1992-1-1 8.7.3",
    "mm",
    "max(1.5 * d_bL / 4 * f_yd / f_bd, 15 * d_bL, 200)",
    "l_0",
)
LAP_HOOPS = limit("Hoop spacing along a lap", "EN 1998-1 5.6.3(3)c", "mm", "s", "min(b_c / 4, 100)")
LAP_LINKS = limit(
    "Links along a lap of large bars",
    "EN 1992-1-1 8.7.4.1",
    "mm",
    "s",
    "2 / 3 * l_0 * (d_bw / d_bL) ** 2",
)


def material_checks(
    concrete: Concrete, bar: int, hoop: int, nominal: float, basis: Basis
) -> Iterator[Check]:
    least = basis.ductility.least_fck
    yield CONCRETE_CLASS.check(least, concrete.fck, f_ck_min=least, f_ck=concrete.fck)
    needed, given = (
        " ABC".index(c) for c in (basis.ductility.steel_classes[0], basis.steel.ductility)
    )
    yield STEEL_CLASS.check(needed, given, needed=needed, given=given)
    yield COVER.check(bar + 10, nominal + hoop, d_bL=bar, c=nominal, d_bw=hoop)


def protection_checks(
    kind: str, size: float, nominal: float, axis: float, basis: Basis
) -> Iterator[Check]:
    """`size` is the least width or thickness, and `axis` runs from a face to the main bars."""
    needed, rating = basis.durable_cover(kind == "slab"), basis.settings.materials.fire
    yield DURABILITY.check(needed, nominal, c_needed=needed, c=nominal)
    if rating:
        least, deep = cover.least_size(kind, rating), cover.axis_distance(kind, rating, size)
        yield FIRE_SIZE.check(least, size, rating, b_min=least, b=size)
        yield FIRE_COVER.check(deep, axis, rating, c_axis_min=deep, c_axis=axis)


def bond_inputs(bond: Bond) -> dict[str, float]:
    f_bd = anchorage.bond_strength(bond.diameter, bond.concrete, bond.good)
    return {"d_bL": bond.diameter, "f_yd": bond.steel.fyd, "f_bd": f_bd}


def lap_checks(bond: Bond, l_0: float, s: float, hoop: int, where: str) -> Iterator[Check]:
    yield LAP.check(bond.lap, l_0, "", where, l_0=l_0, **bond_inputs(bond))
    if bond.diameter >= anchorage.LARGE_LAPPED_BAR:
        widest = anchorage.widest_links_at_lap(l_0, hoop, bond.diameter)
        yield LAP_LINKS.check(s, widest, "", where, s=s, l_0=l_0, d_bw=hoop, d_bL=bond.diameter)
