"""The top level of results.json."""

import math
from collections.abc import Iterable

from ...design.bars import Bar
from ...design.outcome import Outcome
from ...model.building import Building, Point
from ...model.notices import Notice
from ..title import Title
from .analysis import analysis_results
from .members import Json, check_results, member_results, verdict_results
from .opinions import opinion_results
from .rows import Rows

FORMAT = 1


def model_results(building: Building, notices: Iterable[Notice], title: Title) -> Json:
    """What is known before any design."""

    def in_plan(point: Point) -> Point:
        return building.placement.to_source((*point, 0))[:2]

    return {
        "format": FORMAT,
        "program": f"Armatura {title.version}",
        "project": title.project,
        "source": {"file": title.source, "sha256": title.checksum},
        "preliminary": title.preliminary,
        "x_axis_deg": math.degrees(building.placement.angle),
        "ledger": [dict(vars(entry)) for entry in building.ledger],
        "notices": [dict(vars(notice)) for notice in notices],
        "storeys": [{"name": s.name, "elevation_m": s.elevation} for s in building.storeys],
        "grid": [
            {"name": axis.name, "start_m": in_plan(axis.start), "end_m": in_plan(axis.end)}
            for axis in building.grid
        ],
        "members": [member_results(member, building) for member in building.members.values()],
    }


def design_results(outcome: Outcome, title: Title, export_seconds: float) -> Json:
    results, verdicts = model_results(outcome.building, outcome.notices, title), outcome.verdicts
    members = results["members"]
    designed = [member for member in members if member["id"] in verdicts]
    return results | {
        "members": Rows(lambda member: member | verdict_results(verdicts[member["id"]]), designed),
        "by_others": [member for member in members if member["id"] not in verdicts],
        "status": outcome.status,
        "checks": [check_results(check) for check in outcome.building_checks],
        "analysis": analysis_results(outcome.analysis),
        "bars": Rows(_bar, outcome.bars),
        "quantities": {"concrete_m3": outcome.concrete_volume, "steel_kg": outcome.steel_mass},
        **opinion_results(outcome),
        "timings_s": {**outcome.timings, "export": export_seconds},
    }


def _bar(bar: Bar) -> Json:
    shape, count = bar.shape, bar.count
    return {
        "mark": bar.mark,
        "member": bar.member,
        "role": bar.role,
        "diameter_mm": shape.diameter,
        "count": count,
        "spacing_mm": bar.spacing,
        "shape_code": shape.code,
        "legs_mm": shape.dimensions,
        "length_mm": shape.length,
        "mass_kg": count * shape.mass,
    }
