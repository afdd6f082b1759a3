"""The project, its storeys and its grid, and the writing of the file."""

import math
from pathlib import Path

from ...design.outcome import Outcome
from ...model.building import BASE, Building
from ..schedules.table import stamp
from ..title import Title
from .analysis import add_analysis_model
from .bars import Reinforcement
from .clear_text import Entity, exchange_file
from .members import Products
from .step import UP, Step

UNITS = {"LENGTHUNIT": "METRE", "AREAUNIT": "SQUARE_METRE", "PLANEANGLEUNIT": "RADIAN"}


def write_ifc(outcome: Outcome, title: Title, path: Path) -> None:
    building = outcome.building
    with exchange_file(path, f"Armatura {title.version}") as file:
        step = Step(file, f"{title.project} {building.name}")
        whole, placement, storeys = _spatial_structure(step, building, title, stamp(outcome, title))
        products = Products(step, outcome, placement)
        products.by_storey[BASE] += _grids(step, building, placement)
        for storey, contents in products.by_storey.items():
            if contents:
                step.contain(storeys[storey], contents)
        add_analysis_model(step, outcome.analysis.frame, products.members, whole, placement)
        reinforcement = Reinforcement(step, outcome.analysis.basis.steel.name, placement)
        reinforcement.add(outcome.bars, building, storeys, products.members)


def _spatial_structure(
    step: Step, building: Building, title: Title, status: str
) -> tuple[Entity, Entity, dict[int, Entity]]:
    """The building, its placement and its storeys."""
    units = [step.new("IfcSIUnit", UnitType=kind, Name=name) for kind, name in UNITS.items()]
    units.append(step.new("IfcSIUnit", UnitType="MASSUNIT", Prefix="KILO", Name="GRAM"))
    project = step.root(
        "IfcProject",
        title.project,
        Phase=status or None,
        RepresentationContexts=[step.context],
        UnitsInContext=step.new("IfcUnitAssignment", units),
    )
    angle = building.placement.angle
    turned = step.axes((*building.placement.origin, 0.0), UP, (math.cos(angle), math.sin(angle), 0))
    on_site = step.new("IfcLocalPlacement", None, turned)
    site = step.root("IfcSite", "Site", ObjectPlacement=on_site)
    placement = step.new("IfcLocalPlacement", on_site, step.unmoved)
    whole = step.root("IfcBuilding", title.project, ObjectPlacement=placement)
    storeys = {
        storey: step.root(
            "IfcBuildingStorey",
            building.storey_name(storey),
            ObjectPlacement=step.new("IfcLocalPlacement", placement, step.axes((0, 0, level))),
            Elevation=level,
        )
        for storey in range(BASE, len(building.storeys))
        for level in [float(building.elevation(storey))]
    }
    step.aggregate(project, [site])
    step.aggregate(site, [whole])
    step.aggregate(whole, storeys.values())
    return whole, placement, storeys


def _grids(step: Step, building: Building, placement: Entity) -> list[Entity]:
    families: tuple[list[Entity], list[Entity]] = ([], [])
    along_x = [abs(a.end[0] - a.start[0]) > abs(a.end[1] - a.start[1]) for a in building.grid]
    if all(along_x) or not any(along_x):
        return []
    for axis, family in zip(building.grid, along_x, strict=True):
        families[family].append(
            step.new("IfcGridAxis", axis.name, step.polyline([axis.start, axis.end]), True)
        )
    own = step.new("IfcLocalPlacement", placement, step.axes((0, 0, building.base)))
    return [step.root("IfcGrid", "Grid", ObjectPlacement=own, UAxes=families[0], VAxes=families[1])]
