"""What the engineer decides. Each class is a table of the project file.

A key's name ends in its unit. The bounds are wide: they catch a wrong unit, not a bold choice.
"""

import re
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from .annexes import DuctilityClass, Ground, Importance
from .ec2.cover import Exposure, FireRating
from .ec8.behaviour import System
from .given_bars import GivenBars
from .materials import CUBE_STRENGTH
from .opinions.settings import Opinions
from .tables import Table, in_latin

Pressure = Annotated[float, Field(ge=0, le=100)]
Share = Annotated[float, Field(ge=0, le=1)]
Cracking = Annotated[float, Field(ge=0.001, le=1)]
Rocking = Annotated[float, Field(ge=0, le=1e12)]
PlanPoint = tuple[float, float]  # in the source's coordinates, in metres
StoreyRef = int | str  # counted from 1 at the bottom, or by name


def _concrete_class(text: str) -> str:
    known = [f"C{fck}/{cube}" for fck, cube in CUBE_STRENGTH.items()]
    name = in_latin(text).replace(" ", "").replace("-", "/")
    if name not in known:
        raise ValueError(f"it must be one of {', '.join(known)}")
    return name


ConcreteClass = Annotated[str, AfterValidator(_concrete_class)]


def _steel_class(text: str) -> str:
    name = in_latin(text).replace(" ", "")
    if not re.fullmatch(r"B(4\d\d|5\d\d|600)[ABC]", name):
        raise ValueError("it must be like B500C, with fyk from 400 to 600 and class A, B or C")
    return name


class Materials(Table):
    # Without it, each member has the grade that the model states, or else C25/30.
    concrete: ConcreteClass | None = None
    steel: Annotated[str, AfterValidator(_steel_class)] = "B500C"
    exposure: Exposure = "XC3"
    design_life_years: Literal[50, 100] = 50
    fire: FireRating | None = None
    # Nominal, to the outer bars. Without them, what the exposure and the fire rating need.
    cover_mm: int | None = Field(default=None, ge=15, le=100)
    slab_cover_mm: int | None = Field(default=None, ge=15, le=100)
    aggregate_mm: int = Field(default=20, ge=8, le=63)
    alpha_cc: float | None = Field(default=None, ge=0.8, le=1.0)  # in place of the annex's


class Site(Table):
    zone: str | None = None
    agR_g: float | None = Field(default=None, gt=0, le=1.5)
    ground: Ground = "B"
    importance: Importance = "II"
    spectrum_type: Literal[1, 2] = 1
    # A site's own elastic spectrum at 5% damping, as [period in s, acceleration in g].
    spectrum: tuple[tuple[float, Annotated[float, Field(gt=0, le=10)]], ...] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.zone is not None and self.agR_g is not None:
            raise ValueError("give zone or agR_g, not both")
        periods = [period for period, _ in self.spectrum or ()]
        rising = all(first < second for first, second in pairwise(periods))
        if self.spectrum is not None and not (len(periods) > 1 and periods[0] == 0 and rising):
            raise ValueError("the spectrum's periods must rise from 0")
        return self

    @property
    def given(self) -> bool:
        hazard = {"zone", "agR_g", "spectrum"} & self.model_fields_set
        return bool(hazard) and "ground" in self.model_fields_set


class Seismic(Table):
    """A key left out is worked out from the building."""

    ductility: DuctilityClass = "DCM"
    method: Literal["modal", "lateral-force"] = "modal"
    period: Literal["modal", "formula"] = "modal"  # T1 of the lateral force method
    directions: Literal["srss", "30%"] = "srss"
    torsion: Literal["torques", "mass-positions"] = "torques"
    eccentricity_m: float | None = Field(default=None, ge=0, le=20)
    regular_in_plan: bool | None = None
    regular_in_elevation: bool | None = None
    torsionally_flexible: bool | None = None
    system_x: System | None = None
    system_y: System | None = None
    kw_x: float | None = Field(default=None, ge=0.5, le=1)
    kw_y: float | None = Field(default=None, ge=0.5, le=1)
    q_x: float | None = Field(default=None, ge=1, le=6.75)
    q_y: float | None = Field(default=None, ge=1, le=6.75)
    phi: Share | None = None
    basement_storeys: int | None = Field(default=None, ge=0)
    partitions: Literal["brittle", "ductile", "isolated"] = "brittle"
    infill_shear_MPa: float = Field(default=0.2, ge=0, le=2)  # 0 if they are kept off the frame
    irregular_infills: bool | None = None
    secondary: tuple[str, ...] = ()


class Use(Table):
    """Loads on a floor. The imposed ones default to the annex's for the category."""

    category: Annotated[str, AfterValidator(in_latin)] = "A"
    finishes_kPa: Pressure = 1.5
    partitions_kPa: Pressure = 1.0  # those that the model does not show; none on roofs, balconies
    imposed_kPa: Pressure | None = None
    balconies_kPa: Pressure | None = None
    stairs_kPa: Pressure | None = None


class AreaLoad(Use):
    """Replaces the keys that it gives on some storeys, panels or a region."""

    storeys: tuple[StoreyRef, ...] = ()
    panels: tuple[str, ...] = ()
    region: tuple[PlanPoint, ...] = ()


class LineLoad(Table):
    """Along a line in plan, or else on the beams named, or else on every beam."""

    storeys: tuple[StoreyRef, ...] = ()
    beams: tuple[str, ...] = ()
    line: tuple[PlanPoint, ...] = ()
    permanent_kN_m: float = Field(default=0, ge=0, le=1000)
    imposed_kN_m: float = Field(default=0, ge=0, le=1000)

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if self.line and (self.beams or len(set(self.line)) < 2):
            raise ValueError("give either beams, or a line of two or more different points")
        return self


class PointLoad(Table):
    storeys: tuple[StoreyRef, ...] = Field(min_length=1)
    at: PlanPoint
    permanent_kN: float = Field(default=0, ge=0, le=1e5)
    imposed_kN: float = Field(default=0, ge=0, le=1e5)


class Snow(Table):
    zone: str | None = None
    sk_kPa: Pressure | None = None  # at the site's altitude
    altitude_m: float = Field(default=0, ge=0, le=1500)
    exposure: Literal["windswept", "normal", "sheltered"] = "normal"

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.zone is None) == (self.sk_kPa is None):
            raise ValueError("give either zone or sk_kPa")
        return self


class Wind(Table):
    zone: str | None = None
    vb_m_s: float | None = Field(default=None, gt=0, le=80)
    terrain: Literal["0", "I", "II", "III", "IV"] = "II"

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.zone is None) == (self.vb_m_s is None):
            raise ValueError("give either zone or vb_m_s")
        return self


class Temperature(Table):
    rise_K: float = Field(default=20, ge=0, le=100)
    fall_K: float = Field(default=20, ge=0, le=100)


class Loads(Use):
    self_weight: tuple[Literal["column", "wall", "beam", "slab", "footing"], ...] = (
        "column",
        "wall",
        "beam",
        "slab",
        "footing",
    )
    pattern: bool = True
    area: tuple[AreaLoad, ...] = ()
    line: tuple[LineLoad, ...] = ()
    point: tuple[PointLoad, ...] = ()
    snow: Snow | None = None
    wind: Wind | None = None
    temperature: Temperature | None = None


class Soil(Table):
    # Without it, the bases are fixed.
    subgrade_modulus_kN_m3: float | None = Field(default=None, ge=1000, le=1e7)
    ground_level_m: float | None = None  # by default the top of the basement, or the base
    unit_weight_kN_m3: float = Field(default=20, ge=5, le=30)
    K0: float = Field(default=0.5, ge=0, le=3)
    surcharge_kPa: Pressure = 5.0
    # Pressures under a footing, with its weight: in service, at the ultimate limit state (by
    # default 1.4 times the first), and in the seismic situation (by default 1.5 times).
    allowable_kPa: float = Field(default=200, ge=20, le=10_000)
    bearing_kPa: float | None = Field(default=None, ge=20, le=20_000)
    seismic_bearing_kPa: float | None = Field(default=None, ge=20, le=20_000)
    friction_deg: float = Field(default=30, ge=5, le=45)  # δ_k, between footing and soil
    backfill_m: float = Field(default=0, ge=0, le=10)  # soil that lies on the footings
    cover_mm: int = Field(default=50, ge=25, le=150)  # of footings, which are cast on blinding


class Release(Table):
    members: tuple[str, ...] = Field(min_length=1)
    start: Share = 1.0  # fixity: 0 is a hinge, 1 is monolithic
    end: Share = 1.0


class Springs(Table):
    """Under a column or wall, which cannot slide or twist. A key left out is rigid."""

    rocking_kNm_rad: tuple[Rocking, Rocking] | None = None  # about x and y; 0 is a pin
    vertical_kN_m: float | None = Field(default=None, ge=100, le=1e10)


class Support(Springs):
    members: tuple[str, ...] = Field(min_length=1)


class Stiffness(Table):
    rigid_zone_factor: Share = 0.5
    cracked_axial: Cracking = 1.0
    cracked_bending: Cracking = 0.5
    cracked_shear: Cracking = 0.5
    cracked_torsion: Cracking = 0.1
    release: tuple[Release, ...] = ()
    support: tuple[Support, ...] = ()


class Detailing(Table):
    by_others: tuple[Literal["slab", "stair", "footing"], ...] = ()  # loads and supports only
    # Where others design the slabs: their bars along a beam, top and bottom together.
    slab_steel_mm2_m: float = Field(default=400, ge=0, le=5000)
    stock_length_m: float = Field(default=12, ge=6, le=18)
    bars: tuple[GivenBars, ...] = ()


class Settings(Table):
    site: Site = Site()
    materials: Materials = Materials()
    seismic: Seismic = Seismic()
    loads: Loads = Loads()
    soil: Soil = Soil()
    modelling: Stiffness = Stiffness()
    design: Detailing = Detailing()
    opinions: Opinions = Opinions()
