"""What a part is made of, from its materials and, failing those, its name."""

from dataclasses import replace
from functools import lru_cache

from ...model.building import Material
from ..materials import CONCRETE, Substance, grade_in, substance_of, suggests_cylinders
from ..parts import Part, Ply, Source
from .journal import Journal, Remark

THINNEST_CORE = 0.07  # m: a concrete layer thinner than this is a topping or a facing

CONCRETE_ASSUMED = Remark(
    "material-assumed",
    "warning",
    "These members name no material that is known, and are taken as concrete",
    "Give them a material if they are not.",
)


def with_grade_custom(source: Source) -> Source:
    """The whole model's names say how a lone grade is read, so that all its parts agree."""
    names = {name for p in source.parts for name in (p.name, *(ply.material for ply in p.plies))}
    if not any(map(suggests_cylinders, names)):
        return source
    return replace(source, parts=tuple(replace(p, cylinder_grades=True) for p in source.parts))


def core_of(part: Part) -> Ply | None:
    """The material that could bear: concrete if there is any, or else the thickest."""
    return _core(part.plies)


@lru_cache(maxsize=1024)
def _core(plies: tuple[Ply, ...]) -> Ply | None:
    def merit(ply: Ply) -> tuple[bool, bool, float, bool]:
        substance = _substance(ply.material)
        concrete = substance is CONCRETE and not 0 < ply.thickness < THINNEST_CORE
        filling = substance is not None and substance.family == "other"
        return concrete, not filling, ply.thickness, substance is not None

    return max(plies, key=merit, default=None)


def coats_of(part: Part) -> tuple[float, float]:
    """The thickness of the layers before and after the core."""
    core = core_of(part)
    if core is None or not core.thickness:
        return 0.0, 0.0
    index = part.plies.index(core)
    before, after = (
        sum(ply.thickness for ply in plies if ply.material != core.material)
        for plies in (part.plies[:index], part.plies[index + 1 :])
    )
    return before, after


def _substance(material: str) -> Substance | None:
    grade = grade_in(material)
    # Timber has grades such as C24 too, but then says that it is timber.
    return substance_of(material) or (CONCRETE if grade else None)


def substance(part: Part) -> Substance | None:
    core = core_of(part)
    if stated := core and _substance(core.material):
        return stated
    named = substance_of(part.name)
    if named and part.claim in ("column", "beam", "bar") and named.family in ("masonry", "other"):
        return None  # "Block A" is more likely a place than a material
    return named


def may_be_concrete(part: Part) -> bool:
    return substance(part) in (CONCRETE, None)


def material_of(part: Part, journal: Journal) -> Material:
    core, found = core_of(part), substance(part)
    name = core.material if core else ""
    if found is None:
        journal.note_parts(CONCRETE_ASSUMED, [part.id])
    elif found is not CONCRETE:
        return Material(found.family, name)
    # In an element's name, "C30" alone may be its mark: it counts beside a word for concrete.
    named = grade_in(part.name, part.cylinder_grades)
    if named and named.ambiguous and substance_of(part.name) is not CONCRETE:
        named = None
    grade = grade_in(name, part.cylinder_grades) or named
    if grade and grade.ambiguous:
        kind = "cube" if grade.cube else "cylinder"
        finding = (
            f"The grade {grade.text} may be a cube or a cylinder strength. It is taken as a "
            f"{kind} strength, which gives fck = {grade.fck:g} MPa, in"
        )
        remark = Remark("grade-ambiguous", "warning", finding, "State the grade in full.")
        journal.note_parts(remark, [part.id])
    return Material("concrete", name, grade.fck if grade else None)
