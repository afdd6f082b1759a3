"""Designs the four textbook buildings and the bundled example, and prints their bars and steel."""

from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

from armatura.design.bars import bar_area
from armatura.design.ec2.bending import required_steel
from armatura.design.members.walls.cage import WallCage
from armatura.pipeline import load_project, run

EXAMPLES = Path(__file__).parents[1] / "examples"
BUILDINGS = {  # the example, its ductility class and its ground acceleration
    "PM1": ("textbook-frame", "DCM", 0.16),
    "PY1": ("textbook-frame", "DCH", 0.16),
    "DM1": ("textbook-dual", "DCM", 0.16),
    "DY2": ("textbook-dual", "DCH", 0.24),
}
BEAMS, COLUMNS, WALL = ("B1-A1-B1", "B1-B1-C1"), ("C1-A1", "C1-B1"), "W1-A2"


def textbook(example, ductility, agR):
    project = load_project(EXAMPLES / example / "project.toml")
    settings = project.basis.settings
    changes = {
        "seismic": settings.seismic.model_copy(update={"ductility": ductility}),
        "site": settings.site.model_copy(update={"agR_g": agR}),
    }
    basis = replace(project.basis, settings=settings.model_copy(update=changes))
    return run(replace(project, basis=basis))


def hoops(diameter, zones):
    return f"Ø{diameter} at " + ", ".join(str(zone.spacing) for zone in zones)


def print_beams(outcome):
    for cage in outcome.cages.beams:
        for span, zones in zip(cage.demand.spans, cage.zones, strict=True):
            if span.beam.id in BEAMS:
                size = cage.runs[0].diameter
                ends = [[cage.steel_at(face, x, False)[0] for x in span.faces] for face in (0, 1)]
                top, bottom = (
                    ", ".join(f"{a / bar_area(size):.0f}Ø{size} ({a:.0f})" for a in areas)
                    for areas in ends
                )
                crossed = [
                    f"; {len(cross.across)}Ø{cross.bond.diameter} crossed"
                    for cross in cage.crosses.get(span.beam.id, ())
                ]
                links = hoops(cage.hoop_diameter, zones)
                print(f"  {span.beam.id}: top {top}; bottom {bottom}; {links}", *crossed, sep="")


def print_uprights(outcome):
    for cage in outcome.cages.columns:
        if cage.demand.column.id in COLUMNS:
            layout, legs = cage.layout, " and ".join(str(cage.pattern.legs(p)) for p in (0, 1))
            bars = f"{layout.count}Ø{layout.diameter} ({layout.area:.0f})"
            links = hoops(layout.hoop_diameter, cage.zones)
            print(f"  {cage.demand.column.id}: {bars}; {links}; {legs} legs")
    for cage in outcome.cages.walls:
        if isinstance(cage, WallCage) and cage.demand.wall.id == WALL:
            layout = cage.layout
            end = f"{len(layout.elements[0].ring)}Ø{layout.diameter}"
            print(f"  {WALL}: {end} over {layout.end_length(0, 0):.0f};", end=" ")
            print(cage.hoops, *cage.horizontals, *layout.meshes, *filter(None, cage.inclined))


def print_failures(outcome):
    """How many members fail each check, and the worst of them."""
    failing = defaultdict(list)
    for name, verdict in outcome.verdicts.items():
        for check in verdict.failures:
            failing[check.rule.name].append((name, check))
    for check in outcome.analysis.checks:
        if not check.passes:
            failing[check.rule.name].append(("the building", check))
    print("  members:", dict(Counter(verdict.status for verdict in outcome.verdicts.values())))
    for rule, found in failing.items():
        name, worst = max(found, key=lambda each: each[1].ratio)
        sizes = f"{worst.demand:.4g} > {worst.capacity:.4g} {worst.rule.unit}"
        print(f"  {len(found)} fail {rule}: {sizes} in {name}, {worst.where}")


def steel_surplus(outcome, ties):
    """Provided over required, at the beam sections that need more than the through bars."""
    provided = required = 0.0
    basis = outcome.analysis.basis
    for cage in outcome.cages.beams:
        through = {face: next(r for r in cage.runs if r.face == face).area for face in (0, 1)}
        for span in (span for span in cage.demand.spans if ties or not span.forces.tie):
            for face, name in enumerate(("Bending: hogging", "Bending: sagging")):
                check = next(
                    c for c in outcome.verdicts[span.beam.id].checks if c.rule.name == name
                )
                M_Ed, b, d, A_s = (check.inputs[key] for key in ("M_Ed", "b", "d", "A_s"))
                sizes = b, d, cage.demand.h - d
                needed = required_steel(1e6 * M_Ed, *sizes, cage.demand.concrete, basis.steel)[0]
                if needed > through[face]:
                    provided, required = provided + A_s, required + needed
    return provided / required if required else float("nan")


def print_steel(outcome):
    masses = Counter()
    for bar in outcome.bars:
        masses[outcome.building.members[bar.member].kind] += bar.mass
    print("  kg:", {kind: round(mass) for kind, mass in masses.items()})
    floors, every = (steel_surplus(outcome, ties) for ties in (False, True))
    print(f"  beams' provided over required steel: {floors:.2f}, or {every:.2f} with tie beams")


if __name__ == "__main__":
    for name, building in BUILDINGS.items():
        print(name)
        designed = textbook(*building)
        for part in (print_beams, print_uprights, print_failures, print_steel):
            part(designed)
    print("apartments")
    designed = run(load_project(EXAMPLES / "apartments" / "project.toml"))
    print_failures(designed)
    print_steel(designed)
    mass, volume = designed.steel_mass, designed.concrete_volume
    print(f"  {mass:.0f} kg in {volume:.1f} m³: {mass / volume:.0f} kg/m³")
