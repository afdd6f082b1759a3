"""What the names of materials and elements say: the substance, its weight and its grade."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from ..model.building import Family


class Substance(NamedTuple):
    name: str
    family: Family
    unit_weight: float  # kN/m³
    words: str  # a pattern for names in lower case without accents


_REINFORCED = (
    r"reinforced.?concrete|concrete.{0,3}reinforced|stahlbeton|\bstb\b|\brcc?\b|beton arme"
    r"|betonarme|(?:hormigon|concreto|betao) armado|(?:cemento|calcestruzzo) armato|gewapend"
    r"|zelbet|zelezobeton|vasbeton|железобетон|οπλισμεν|钢筋混凝土|钢筋砼|鋼筋混凝土"
)
CONCRETE = Substance(
    "concrete",
    "concrete",
    25.0,
    _REINFORCED + r"|concret|beton|betao|betong|hormigon|formigo|calcestruzzo|\bcls\b|бетон"
    r"|σκυροδε|μπετον|混凝土|砼|precast|cast.in|in.?situ",
)
STEEL = Substance(
    "steel",
    "steel",
    78.5,
    r"steel|stahl|acier|acero|\baco\b|acciaio|staal|\bstal\b|ocel|celik|сталь|χαλυβ|钢|metal"
    r"|\bs ?(?:235|275|355|450)|\bq(?:235|345|355)|\ba(?:36|992|572|500)\b",
)
# The first match holds: "concrete block" is masonry, and "Stahlbeton" is not steel.
# The unit weights are usual values, in the ranges of EN 1991-1-1 Annex A where it has one.
SUBSTANCES = (
    Substance("air", "other", 0.0, r"\bair\b|\bluft|\baire\b|空气"),
    Substance(
        "insulation",
        "other",
        0.5,
        r"insulat|damm|isol[aie]|aisla|\b[ex]ps\b|wool|polysty|μονωσ|утепл|隔热|保温",
    ),
    Substance(
        "aerated concrete",
        "masonry",
        8.0,
        r"aerated|\baac\b|porenbeton|gasbeton|gazbeton|ytong|cell?ula[ri]|газобетон|加气",
    ),
    Substance(
        "dense masonry",
        "masonry",
        18.0,
        r"concrete (?:masonry|block)|\bcmu\b|kalksand|\bks\b|solid brick|parpaing|betonstein",
    ),
    Substance(
        "masonry",
        "masonry",
        15.0,
        r"brick|masonry|block|mauerwerk|\bmw\b|ziegel|brique|maconn|ladrillo|bloque|bloco|tijolo"
        r"|alvenaria|mampost|matton|laterizi|muratura|baksteen|metselwerk|cegl|tugla|кирпич"
        r"|τουβλ|πλινθ|τοιχοποι|砖|砌",
    ),
    Substance("lightweight concrete", "other", 16.0, r"leichtbeton|light.?weight|beton leger"),
    Substance("screed", "other", 22.0, r"screed|estrich|\bchape|massetto|mortar|morte|стяжк|砂浆"),
    Substance(
        "plasterboard",
        "other",
        9.0,
        r"gyps|gips|plasterboard|drywall|trockenbau|placo|yeso|gesso|γυψ|гипс|石膏",
    ),
    Substance("stud framing", "other", 1.0, r"\bstuds?\b|furring|batten|standerw"),
    Substance("plaster", "other", 18.0, r"plaster|render|stucco|putz|enduit|intonaco|σοβα|抹灰"),
    CONCRETE,
    Substance(
        "timber",
        "timber",
        5.0,
        r"timber|wood|lumber|glulam|\bclt\b|\bgl ?\d\d|holz|\bbois\b|madera|madeira|legno|hout"
        r"|drewno|ahsap|дерев|древес|ξυλ|木",
    ),
    Substance("aluminium", "other", 27.0, r"alumin|алюмин|αλουμιν|铝"),
    STEEL,
    Substance("glass", "other", 25.0, r"\bglas|verre|vidrio|vidro|vetro|стекл|玻璃"),
    Substance("stone", "masonry", 25.0, r"stone|naturstein|pierre|piedra|pietra|granit|marbl|石材"),
    Substance("tiles", "other", 20.0, r"\btile|fliese|ceramic|keramik|\bteja|tuile|κεραμ|瓦"),
    Substance("membrane", "other", 12.0, r"membran|bitum|asphalt|proofing|vapou?r|felt|沥青|防水"),
)

_MEMBERS = (
    r"\b(?:column|beam|girder|stutze|unterzug|poteau|poutre|pilar|columna|viga|pilastro|trave"
    r"|kolom|balk|kolon|kiris|колонна|балка|ригель|δοκος|υποστυλωμα)s?\b|梁|柱"
)

PSI = 0.006895  # MPa
# fck by cube strength, EN 1992-1-1 Table 3.1
_FCK_BY_CUBE = {
    **{15: 12, 20: 16, 25: 20, 30: 25, 37: 30, 45: 35, 50: 40},
    **{55: 45, 60: 50, 67: 55, 75: 60, 85: 70, 95: 80, 105: 90},
}
_CYLINDER = (
    r"(?<![a-z0-9])[cс] ?(\d\d) ?[/_-] ?(?:" + "|".join(map(str, _FCK_BY_CUBE)) + r")(?!\d)",
    r"(?<![a-z0-9])h[ap]-?(\d\d)(?!\d)",
    r"f'?ck? ?=? ?(\d\d)(?!\d)",
)
_CUBE_OR_CYLINDER = (r"(?<![a-z0-9])[cbmсв]-?(\d\d)(?![\dx×])", r"(?<![\d.,])(\d\d) ?mpa")


# Words of the countries whose codes name concrete by its cylinder strength. British and Chinese
# practice names it by the cube, and English names say nothing of where they are from.
_CYLINDER_COUNTRIES = (
    r"beton|betao|hormigon|formigo|concreto|calcestruzzo|σκυροδε|μπετον|zelbet"
    r"|\b(?:stutze|unterzug|poteau|poutre|pilar|viga|pilastro|trave|kolom|kolon|kiris|δοκος)\b"
)


class Grade(NamedTuple):
    text: str
    fck: float  # MPa
    ambiguous: bool  # one figure, which may be either strength
    cube: bool = False


@lru_cache(maxsize=4096)
def _plain(name: str) -> str:
    if name.isascii():
        return name.lower()
    letters = unicodedata.normalize("NFKD", name.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@cache
def substance_of(name: str) -> Substance | None:
    text = _plain(name).replace("_", " ")
    return next((each for each in SUBSTANCES if re.search(each.words, text)), None)


def says_reinforced(name: str) -> bool:
    return re.search(_REINFORCED, _plain(name)) is not None


@cache
def suggests_cylinders(name: str) -> bool:
    """Whether a name is in a language, or has a full class, that makes "C30" mean C30/37."""
    text = _plain(name).replace("_", " ")
    return any(re.search(pattern, text) for pattern in (_CYLINDER_COUNTRIES, _CYLINDER[0]))


@cache
def grade_in(name: str, cylinders: bool = False) -> Grade | None:
    """The concrete grade in a name.

    A lone figure is read as a cube strength, the lower case, unless it follows a C and the model
    is from where that means `cylinders`.
    """
    text = _plain(name)
    if psi := re.search(r"(?<![\d.,])([2-9]|1[0-2]),?(\d00) ?psi", text):  # always a cylinder's
        return Grade(psi[0].upper(), round(int(psi[1] + psi[2]) * PSI, 1), ambiguous=False)
    for pattern in (*_CYLINDER, *_CUBE_OR_CYLINDER):
        for match in re.finditer(pattern, text):
            strength = int(match[1])
            if pattern in _CYLINDER and 12 <= strength <= 90:
                return Grade(match[0].upper(), float(strength), ambiguous=False)
            if cylinders and match[0][0] == "c" and strength in _FCK_BY_CUBE.values():
                return Grade(match[0].upper(), float(strength), ambiguous=True)
            if strength >= 15 and (strength % 5 == 0 or strength in _FCK_BY_CUBE):
                fck = _FCK_BY_CUBE.get(strength, 0.8 * strength)
                return Grade(match[0].upper(), float(fck), ambiguous=True, cube=True)
    return None


def names_a_member(name: str) -> bool:
    return re.search(_MEMBERS, _plain(name).replace("_", " ")) is not None


def may_be_structure(name: str, *materials: str) -> bool:
    """Whether an element of no stated kind is worth measuring."""
    concrete = any(substance_of(each) is CONCRETE for each in (name, *materials))
    return concrete or names_a_member(name) or any(grade_in(each) for each in materials)
