"""The tables of the project file, beside those of the design's settings."""

import datetime
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from ..design.resizing.limits import Limits
from ..design.settings import Settings
from ..design.tables import Table
from ..export.title import Depth
from ..ingest.options import Options, Role
from .decisions.tables import Add, Override
from .dxf_table import DxfTable

FORMAT = 1
THINNEST_SLAB = 70  # mm

# People write `revision = 2` and `date = 2026-03-01` without quotes.
Text = Annotated[
    str, BeforeValidator(lambda v: str(v) if isinstance(v, int | datetime.date) else v)
]
UnitWeight = Annotated[float, Field(ge=0, le=100)]


def _slab_or_none(thickness: int) -> int:
    if thickness and thickness < THINNEST_SLAB:
        raise ValueError(f"give at least {THINNEST_SLAB} mm, or 0 for no slab")
    return thickness


class Job(Table):
    """For the title block and the report's cover."""

    name: Text = ""
    client: Text = ""
    engineer: Text = ""
    address: Text = ""
    revision: Text = ""
    date: Text = ""
    title_block: str = ""  # a DXF file


class Reading(Table):
    """Corrections to how the model's elements are understood."""

    roles: dict[str, Role] = Field(default_factory=dict)  # by GlobalId, or a part of the name
    unit_weights_kN_m3: dict[str, UnitWeight] = Field(default_factory=dict)  # by material
    infill_kN_m3: UnitWeight | None = None
    curtain_wall_kPa: Annotated[float, Field(ge=0, le=10)] = Options.facade_weight
    railing_kN_m: Annotated[float, Field(ge=0, le=10)] = Options.railing_weight
    # For a floor that has beams and no slab at all. 0 leaves it open.
    assumed_slab_mm: Annotated[int, Field(le=600), AfterValidator(_slab_or_none)] = 150

    @property
    def options(self) -> Options:
        return Options(
            unit_weights=self.unit_weights_kN_m3,
            infill_unit_weight=self.infill_kN_m3,
            facade_weight=self.curtain_wall_kPa,
            railing_weight=self.railing_kN_m,
            assumed_slab=self.assumed_slab_mm / 1000 or None,
            roles=self.roles,
        )


class Reporting(Table):
    depth: Depth = "standard"
    members: tuple[str, ...] = ()  # whose whole calculation is written out


class ProjectFile(Settings):
    format: Literal[1] = 1
    source: str
    names: str = ""  # a names file or an earlier results.json, whose names the members keep
    annex: str = "recommended"
    language: str = "en"
    project: Job = Job()
    report: Reporting = Reporting()
    model: Reading = Reading()
    dxf: DxfTable = DxfTable()
    resize: Limits = Limits()
    add: tuple[Add, ...] = ()
    override: tuple[Override, ...] = ()
