"""What a pass does not vouch for, and how clauses that allow a choice are read.

An entry bears on a building that has all its `traits`.
"""

from typing import Literal, NamedTuple

from ...model.building import Footing, Slab
from ..outcome import Outcome

Trait = Literal[
    "beam", "column", "wall", "slab", "stair", "footing", "pile", "flat-slab", "coupling-beam",
    "ribbed-slab", "retaining-wall", "ductile", "DCH", "fire", "no-fire", "given-support",
    "soil-springs",
]  # fmt: skip


class Omission(NamedTuple):
    subject: str
    clause: str
    traits: tuple[Trait, ...] = ()


class Reading(NamedTuple):
    sentence: str
    traits: tuple[Trait, ...] = ()


def not_covered(outcome: Outcome) -> list[Omission]:
    present = traits(outcome)
    return [entry for entry in NOT_COVERED if present.issuperset(entry.traits)]


def readings(outcome: Outcome) -> list[str]:
    present = traits(outcome)
    return [entry.sentence for entry in READINGS if present.issuperset(entry.traits)]


def traits(outcome: Outcome) -> set[Trait]:
    """Of what is designed here, and not left to others."""
    basis, walls = outcome.analysis.basis, outcome.cages.demands.walls
    members = [outcome.building.members[name] for name in outcome.verdicts]
    webs = (web for wall in walls.walls for web in wall.webs)
    holds: dict[Trait, bool] = {
        "pile": any(isinstance(m, Footing) and m.form == "pile" for m in members),
        "flat-slab": bool(outcome.analysis.frame.strips),
        "ribbed-slab": any(isinstance(m, Slab) and m.ribs for m in members),
        "coupling-beam": bool(walls.beams),
        "retaining-wall": any(web.earth_pressure is not None for web in webs),
        "given-support": any(s.rocking_kNm_rad for s in basis.settings.modelling.support),
        "soil-springs": bool(outcome.analysis.frame.beds or outcome.analysis.frame.springs),
        "ductile": basis.ductility.ductile,
        "DCH": basis.ductility.high,
        "fire": bool(basis.settings.materials.fire),
        "no-fire": not basis.settings.materials.fire,
    }
    return {member.kind for member in members} | {trait for trait in holds if holds[trait]}


NOT_COVERED = (
    Omission(
        "Fire, other than by the tabulated sizes and axis distances",
        "EN 1992-1-2 4, 5.3.2(2)",
        ("fire",),
    ),
    Omission("Fire: the project file asks for no resistance", "EN 1992-1-2", ("no-fire",)),
    Omission("Cracking from restrained shrinkage", "EN 1992-1-1 7.3.2"),
    Omission("Tying systems and accidental actions", "EN 1992-1-1 9.10; EN 1991-1-7"),
    Omission("In-plane strength of the diaphragms", "EN 1998-1 4.4.2.5"),
    Omission("Seismic joints to neighbouring buildings", "EN 1998-1 4.4.2.7"),
    Omission("Infills, parapets and other non-structural parts", "EN 1998-1 4.3.5, 4.3.6.4"),
    Omission(
        "The detail of a given pin or spring: its starters are anchored in full, and the footing "
        "takes only the moment of the analysis",
        "EN 1992-1-1 5.1.1; EN 1998-1 4.4.2.6",
        ("given-support",),
    ),
    Omission(
        "Corbels: a cantilever shorter than its depth is designed as a beam",
        "EN 1992-1-1 J.3",
        ("beam",),
    ),
    Omission(
        "The soil's rotation in the buckling length of a free-topped column or wall",
        "EN 1992-1-1 5.8.3.2",
        ("soil-springs",),
    ),
    Omission("Torsion in columns", "EN 1992-1-1 6.3", ("column",)),
    Omission(
        "Shear in the joint of a column with a foundation beam or wall",
        "EN 1998-1 5.8.3",
        ("column", "DCH"),
    ),
    Omission(
        "Shear between web and flange, which the slab's bars carry", "EN 1992-1-1 6.2.4", ("beam",)
    ),
    Omission(
        "Trimming bars round small openings in walls, and ties along floors",
        "EN 1998-1 5.4.3.5.3(4)",
        ("wall",),
    ),
    Omission(
        "Local bending and bearing where a beam lands across a wall", "EN 1992-1-1 6.7", ("wall",)
    ),
    Omission("Anchorage of a wall's vertical bars under a roof", "EN 1992-1-1 8.4", ("wall",)),
    Omission(
        "Strut-and-tie design of a wall that spans, or has staggered openings",
        "EN 1992-1-1 6.5; EN 1998-1 5.5.1.2.3(4)",
        ("wall",),
    ),
    Omission("The twisting moment of each leg of a wall", "EN 1992-1-1 6.3", ("wall",)),
    Omission("Vertical shear between a wall's web and its flange", "EN 1992-1-1 6.2.4", ("wall",)),
    Omission(
        "Clashes between a wall's bars and those of the beams that enter it",
        "EN 1992-1-1 8.2",
        ("wall",),
    ),
    Omission(
        "Horizontal bending of a basement wall at cross walls, and water pressure",
        "EN 1997-1 9",
        ("retaining-wall",),
    ),
    Omission("Axial force and torsion in coupling beams", "EN 1992-1-1 6.3", ("coupling-beam",)),
    Omission(
        "Sag of slabs after partitions are built, their vibration, and their stress limits",
        "EN 1992-1-1 7.2, 7.4.1(5)",
        ("slab",),
    ),
    Omission(
        "Punching at a column that has beams, unless it has only one and slab all round it",
        "EN 1992-1-1 6.4",
        ("slab",),
    ),
    Omission(
        "Bending of a slab by loads that stand directly on its beams",
        "EN 1992-1-1 5.1.1",
        ("slab",),
    ),
    Omission("Shear between ribs and their topping", "EN 1992-1-1 6.2.4", ("ribbed-slab",)),
    Omission(
        "Shear in a topping, across ribs that span one way", "EN 1992-1-1 6.2.2", ("ribbed-slab",)
    ),
    Omission(
        "Cover for durability under a topping, where 10 mm is asked: fill or close the voids",
        "EN 1992-1-1 4.4.1",
        ("ribbed-slab",),
    ),
    Omission("A topping under 70 mm as a rigid diaphragm", "EN 1998-1 5.10", ("ribbed-slab",)),
    Omission("The vertical earthquake on cantilever slabs", "EN 1998-1 4.3.3.5.2", ("slab",)),
    Omission(
        "Flat slabs as primary seismic members, which the standard does not fully cover",
        "EN 1998-1 5.1.1(2)",
        ("flat-slab",),
    ),
    Omission(
        "Settlement, liquefaction, ground water and the stability of slopes",
        "EN 1997-1 6.5.1, 6.6; EN 1998-5 4.1",
        ("footing",),
    ),
    Omission(
        "Bearing resistance from the soil's strength: the pressures of the basis of design are "
        "used",
        "EN 1997-1 6.5.2; EN 1998-5 F",
        ("footing",),
    ),
    Omission("Inertia of the soil and of the footings", "EN 1998-5 F", ("footing",)),
    Omission(
        "The joint of a column with its footing, and tie bands in a raft",
        "EN 1998-1 5.8.3; EN 1998-5 5.4.1.2(7)",
        ("footing",),
    ),
    Omission("A concentrated load on a stair", "EN 1991-1-1 6.3.1.2", ("stair",)),
    Omission(
        "Masonry, stairs and local loads that stand directly on a raft or footing",
        "EN 1991-1-1 5, 6.3",
        ("footing",),
    ),
    Omission(
        "Whether tie beams hold each footing both ways, and stub columns beneath them",
        "EN 1998-5 5.4.1.2; EN 1998-1 5.8.2(1)",
        ("footing",),
    ),
    Omission("Piles and their caps", "EN 1997-1 7; EN 1998-1 5.8.4", ("pile",)),
    Omission("Stairs as struts between floors in an earthquake", "EN 1998-1 4.3.1", ("stair",)),
)

READINGS = (
    Reading(
        "The factor 1/(1 − θ) of the worst storey multiplies all seismic effects in that direction."
    ),
    Reading(
        "The curvature ductility is that of the direction that asks more, from q0 without the "
        "reduction for irregularity in elevation.",
        ("ductile",),
    ),
    Reading(
        "Anchorages and laps are for the yield force, with no reduction by α1 to α5. A hook "
        "counts along its centre line, as far as the concrete inside its bend can bear."
    ),
    Reading(
        "A beam that spans under three depths is also checked as a strut and a tie, with the lever "
        "arm of the CEB-FIP Model Code. Its nodes are checked at its supports, and not under the "
        "columns that it carries.",
        ("beam",),
    ),
    Reading(
        "Beams are designed for the moments at the faces of their supports, with no "
        "redistribution, and for the shear at the faces. The envelope is shifted by a_l for cot θ "
        "= 2.5.",
        ("beam",),
    ),
    Reading(
        "Slab bars add to a beam's overstrength and steel ratio, but not to its design resistance.",
        ("beam",),
    ),
    Reading(
        "Tension, torsion and bending in plan count as the vertical moment that would load a "
        "beam's chords as much. Torsion is designed for where equilibrium needs it, or above half "
        "the cracking torque.",
        ("beam",),
    ),
    Reading(
        "Where beams cross, those along y are taken to lose 20 mm of depth to those along x.",
        ("beam",),
    ),
    Reading(
        "A cantilever adds its acting moment, not its resistance, to the beams' sum at its joint.",
        ("beam", "ductile"),
    ),
    Reading(
        "The strong-column rule takes each column's least resistance over the seismic range of "
        "axial force. Capacity shears take the greatest. Both use uniaxial resistances.",
        ("column", "ductile"),
    ),
    Reading(
        "An L or T column has the overstrength of a section that cannot bend sideways, and is "
        "confined as if its smaller leg carried all the axial force.",
        ("column", "ductile"),
    ),
    Reading(
        "A round joint counts as the square of equal area. A cantilever's acting moment adds to "
        "the shear in its joint.",
        ("column", "DCH"),
    ),
    Reading("Column bars that stop in a flat slab are anchored for their stress.", ("flat-slab",)),
    Reading(
        "A column's buckling length is its clear length between the points that hold it. Sway is "
        "allowed for by θ in the seismic situation, and by EN 1992-1-1 Annex H in the others.",
        ("column",),
    ),
    Reading(
        "The hoop spacing of EN 1998-1 5.6.3(3) is applied to laps in columns, and to laps that "
        "reach a beam's critical region. Lapped beam bars lie one over the other.",
        ("column", "ductile"),
    ),
    Reading(
        "A DCH joint gets the lesser of the hoops of Eq. (5.35) and (5.36). Inclined bars in a "
        "DCH beam take half the shear, and the hoops are still sized for all of it.",
        ("beam", "DCH"),
    ),
    Reading(
        "A wall's lever arm is 0.8 l_w. Its moment envelope is shifted for cot θ = 2.5, and the "
        "shear envelope of dual systems is used for every slender wall.",
        ("wall",),
    ),
    Reading(
        "A wall's legs are summed mode by mode, and its axial force and two moments are taken as "
        "they act together. Each web takes its share of the axial force by area. Construction "
        "joints are rough.",
        ("wall",),
    ),
    Reading(
        "A flanged wall enters Eq. (5.20) and (5.21) with the mean width of its compression zone. "
        "The confined length follows from the confinement provided, and the least thickness from "
        "the length needed.",
        ("wall", "ductile"),
    ),
    Reading(
        "The lap hoops of EN 1998-1 5.6.3(3) go round the boundary elements of ductile walls in "
        "every storey.",
        ("wall", "ductile"),
    ),
    Reading(
        "A wall against earth is checked with the frame's end moments, and as a simple span as "
        "well.",
        ("retaining-wall",),
    ),
    Reading(
        "Slabs are elastic, uncracked plates on their beams and walls. Design moments are Wood "
        "and Armer's, averaged over about four thicknesses and shifted by d.",
        ("slab",),
    ),
    Reading(
        "Ribs bend with their topping as tees, and take no twist. Ribs that span one way carry "
        "all the load. They have links only where the concrete cannot take their shear.",
        ("ribbed-slab",),
    ),
    Reading(
        "A slab's sag is measured from its supports, with a creep coefficient of 2.5 and a "
        "shrinkage strain of 0.0005.",
        ("slab",),
    ),
    Reading(
        "In punching, β is from EN 1992-1-1 Eq. (6.39), and at least 1.15, 1.4 or 1.5. Links "
        "raise the strength by at most half.",
        ("flat-slab",),
    ),
    Reading(
        "A footing under one column or wall takes that member's overstrength, up to q. One under "
        "several takes the factor 1.4 of EN 1998-1 4.4.2.6(8).",
        ("footing", "ductile"),
    ),
    Reading(
        "On fixed bases, tie beams that hold a column's pad both ways take up to 85% of its "
        "seismic moment. That pad then takes the factor 1.4.",
        ("footing",),
    ),
    Reading(
        "Stocky pads are rigid. Strips and rafts are plates on springs that never pull. The "
        "resultant on a footing stays within two thirds of the way to each edge.",
        ("footing",),
    ),
    Reading(
        "A flight and its landings are one simply supported span. They load the frame, but add no "
        "stiffness to it.",
        ("stair",),
    ),
)
