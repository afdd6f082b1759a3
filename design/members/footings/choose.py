"""Chooses the lightest meshes that a block needs."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product, starmap

from ...bars import bar_area
from ...basis import Basis
from ...checks import Check
from ...ec2.bending import least_tension_steel
from ..meshes import BOTTOM, TOP, Mesh
from ..units import KNM, MM
from .cage import FootingCage, Layer
from .demands import FootingDemands, Loading
from .verify import layer_checks, shear_checks, without_bars

FIXING_COST = 40  # mm² of steel that placing one more bar is worth
SHEAR_RATIO = 0.008  # ρ beyond which more steel is a poor cure for shear: deepen the footing
MORE_STEEL = 1.25  # in each try to cure shear
MESHES = sorted(
    starmap(Mesh, product((10, 12, 14, 16, 20, 25), (250, 200, 175, 150, 125, 100))),
    key=lambda mesh: (bar_area(mesh.diameter) + FIXING_COST) / mesh.spacing,
)
LARGEST_BAR = max(diameter for diameter, _ in MESHES)
SMALLEST_BAR = 12  # mm under a column or wall: thinner bars are trodden out of place


def choose_footings(demands: FootingDemands, basis: Basis) -> tuple[FootingCage, ...]:
    """A cage for each of `demands.blocks`."""
    return tuple(choose_meshes(demand.loading, basis) for demand in demands.blocks)


def choose_meshes(loading: Loading, basis: Basis) -> FootingCage:
    block, settings = loading.block, basis.settings
    stock = settings.design.stock_length_m * MM
    cage = FootingCage(block, loading.concrete, basis.steel, settings.soil.cover_mm, stock, ())
    cage = _with_face(cage, BOTTOM, loading)
    hogs = not all(_passes(without_bars(cage, TOP, axis, loading)) for axis in (0, 1))
    if hogs or (block.loads and not block.is_rigid):
        cage = _with_face(cage, TOP, loading)
    return _for_shear(cage, loading)


def _passes(checks: Iterable[Check]) -> bool:
    return all(check.passes for check in checks)


def _with_face(cage: FootingCage, face: int, loading: Loading, least: float = 0.0) -> FootingCage:
    """The greater moment gets the outer layer. Each has at least `least` mm² in a metre."""
    moments = loading.flexure.moments[face]
    smallest = SMALLEST_BAR if cage.block.loads else 0

    def usage(option: FootingCage) -> float:
        return max(check.ratio for check in layer_checks(option, option.layers[-1], loading))

    def serves(option: FootingCage) -> bool:
        return all(check.ratio <= 1 for check in layer_checks(option, option.layers[-1], loading))

    for axis in sorted((0, 1), key=lambda axis: -round(moments[axis].value, 3)):
        meshes = [m for m in MESHES if m.diameter >= smallest and m.area >= least]
        hopeless = _surely_short(cage, moments[axis].value)
        likely = (cage.plus(Layer(face, axis, *mesh)) for mesh in meshes if mesh.area >= hopeless)
        every = (cage.plus(Layer(face, axis, *mesh)) for mesh in meshes)
        cage = next(filter(serves, likely), None) or min(every, key=usage)
    return cage


def _surely_short(cage: FootingCage, M_Ed: float) -> float:
    """mm² in a metre below which no mesh can pass, whatever its lever arm."""
    d, steel = cage.h - cage.cover, cage.steel
    least = least_tension_steel(MM, d - 2 * LARGEST_BAR, cage.concrete.fctm, steel.fyk)
    return max(M_Ed * KNM / (steel.fyd * max(d, 1.0)), float(least))


def _for_shear(cage: FootingCage, loading: Loading) -> FootingCage:
    """More steel, if that is enough to do without links."""
    faces = dict.fromkeys(layer.face for layer in cage.layers)
    heaviest = min(SHEAR_RATIO * cage.h * MM, MESHES[-1].area)
    trial, least = cage, min(layer.area for layer in cage.layers)
    while not _passes(shear_checks(trial, loading)):
        least *= MORE_STEEL
        if least > heaviest:
            return cage
        trial = replace(cage, layers=())
        for face in faces:
            trial = _with_face(trial, face, loading, least)
    return trial
