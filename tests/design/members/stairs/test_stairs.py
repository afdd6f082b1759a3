"""Stairs, from an IFC model to their bars and sheets."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from armatura.design.bars import with_marks
from armatura.design.members.meshes import Mesh
from armatura.design.members.slabs import design_slabs
from armatura.design.members.stairs import choose_stairs, stair_demands, verify_stairs
from armatura.design.members.stairs.demands import pressures, run_demands
from armatura.export.drawings import draw
from armatura.export.title import Title
from armatura.model.building import Stair
from armatura.model.loading.stairs import stair_reactions
from armatura.pipeline import load_project
from armatura.pipeline.job import read_building
from buildings import UNLOADED, Draft, analysed, basis_of, grid_frame
from ifc_model import rectangle
from sheet_reading import drawn_out, scheduled
from small_house import house, project_file

BASIS = basis_of(loads={"finishes_kPa": 1.2, "stairs_kPa": 1.5})


def dog_leg(run=2.4, landing=1.2, waist=0.18, thickness=0.18, walls="end"):
    """From a beam on the first floor to one on the second, with walls round the half landing."""
    draft, far = Draft((3.0, 3.0)), run + landing
    for storey in (0, 1):
        draft.beam((-0.15, -1), (-0.15, 3), storey, (0.3, 0.5))
    lines = {
        "end": [[(far + 0.125, -1), (far + 0.125, 3)]],
        "sides": [[(run, y), (far, y)] for y in (-0.125, 2.325)],
        "none": [],
    }
    for line in lines[walls]:
        draft.wall(line, 1)
    flight = {"storey": 1, "width": 1.0, "waist": waist, "riser": 1.5 / 9}
    middle = run + landing / 2
    stairs = (
        Stair(id="up", start=(0, 0.5, 3), end=(run, 0.5, 4.5), **flight),
        Stair(id="back", start=(run, 1.7, 4.5), end=(0, 1.7, 6), **flight),
        Stair(
            id="half",
            storey=1,
            start=(middle, 0, 4.5),
            end=(middle, 2.2, 4.5),
            width=landing,
            waist=thickness,
        ),
    )
    return replace(draft.build(), stairs=stairs)


def designed(building):
    loads = {s.id: pressures(s, BASIS.settings.loads, BASIS) for s in building.stairs}
    demands = run_demands(building, loads, BASIS)
    cages = choose_stairs(demands, BASIS)
    return demands, cages, verify_stairs(cages, demands, BASIS)


def test_the_load_of_a_published_flight():
    """The half-turn stair of fppengineering.com: a 175 waist with steps of 150 on 200.

    It gives 5.48 + 1.88 + 1.2 kPa of permanent load and 1.5 imposed. Its factors are slips.
    """
    flight = Stair(
        id="", storey=0, start=(0, 0, 0), end=(2, 0, 1.5), width=1, waist=0.175, riser=0.15
    )
    g = 5.48 + 1.88 + 1.2
    expected = [1.35 * g + 1.5 * 1.5, g + 0.3 * 1.5]
    assert pressures(flight, BASIS.settings.loads, BASIS) == approx(expected, rel=3e-3)


def test_a_flight_and_its_landing_by_hand():
    """A simple span with two uniform loads, whose greatest moment is R²/2w."""
    demands, cages, verdicts = designed(dog_leg())
    w = 1.35 * (25 * (0.18 * math.hypot(2.4, 1.5) / 2.4 + 1.5 / 18) + 1.2) + 2.25
    on_landing = (1.35 * (25 * 0.18 + 1.2) + 2.25) * 2.2 / 2  # the well is shared out
    a, b = 2.4 + 0.09, 1.2 + 0.09
    R = (w * a * (a / 2 + b) + on_landing * b**2 / 2) / (a + b)
    assert [demand.moment for demand in demands.runs] == approx([R**2 / (2 * w)] * 2, rel=1e-3)
    assert {verdict.status for verdict in verdicts.values()} == {"pass"}
    bending = verdicts["up"].checks[0]
    force, d = cages[0].main[0].area * 500 / 1.15, 180 - 30 - cages[0].main[0].diameter / 2
    assert bending.capacity == approx(force * (d - force / (2000 * 25 / 1.5)) / 1e6, rel=5e-3)


def test_a_landing_between_side_walls_carries_its_flights():
    demands, _, verdicts = designed(dog_leg(walls="sides"))
    w = 1.35 * (25 * (0.18 * math.hypot(2.4, 1.5) / 2.4 + 1.5 / 18) + 1.2) + 2.25
    reaction = w * 2.49**2 / 2 / (2.49 + 0.6)
    load = 1.35 * (25 * 0.18 + 1.2) + 2.25 + reaction / 1.2
    assert demands.runs[-1].moment == approx(load * 2.38**2 / 8, rel=1e-3)
    assert {verdict.status for verdict in verdicts.values()} == {"pass"}


def test_a_stair_with_no_support_is_not_designed():
    _, cages, verdicts = designed(dog_leg(walls="none"))
    assert not cages
    assert {verdict.status for verdict in verdicts.values()} == {"not-designed"}


def test_a_waist_that_is_too_thin_fails():
    verdict = designed(dog_leg(run=3.6, waist=0.12))[2]["up"]
    assert "Span over depth" in {check.rule.name for check in verdict.failures}


@pytest.mark.parametrize("seed", range(6))
def test_bars_stay_inside_and_weakening_fails(seed):
    chance = random.Random(seed)
    run, landing, waist = chance.uniform(2, 2.8), chance.uniform(1, 1.4), chance.uniform(0.2, 0.24)
    depth = waist * math.hypot(run, 1.5) / run
    building = dog_leg(run, landing, waist, depth, ("end", "sides")[seed % 2])
    demands, cages, verdicts = designed(building)
    assert {verdict.status for verdict in verdicts.values()} == {"pass"}
    for check in (check for verdict in verdicts.values() for check in verdict.checks):
        for formula, value in (
            (check.rule.demand, check.demand),
            (check.rule.capacity, check.capacity),
        ):
            assert eval(formula, dict(check.inputs)) == approx(value)

    def in_concrete(points):
        x, y, z = points.T
        top = np.where(y < 1.1, 3 + 1.5 * x / run, 6 - 1.5 * x / run)
        top = np.where(x < run, top, 4.5)
        stair = (x >= 0) & (x <= run + landing) & (z < top - 0.02) & (z > top - depth + 0.02)
        stair &= (x > run) | (abs(y - 1.1) > 0.12)
        beam = (abs(x + 0.14) <= 0.14) & (abs(z % 3 - 2.75) < 0.23)
        walls = shapely.union_all([wall.outline for wall in building.walls]).buffer(1e-6)
        return (stair & (abs(y - 1.1) <= 1.1)) | beam | shapely.contains_xy(walls, x, y)

    for bar in (bar for cage in cages for bar in cage.bars()):
        along = np.linspace(bar.paths[:, :-1], bar.paths[:, 1:], 30)
        assert in_concrete(along.reshape(-1, 3)).all()
    thin = [replace(cage, main=(Mesh(6, 250), cage.main[1])) for cage in cages]
    failures = verify_stairs(thin, demands, BASIS)["up"].failures
    assert "Bending" in {check.rule.name for check in failures}


def test_bars_cross_at_the_top_of_a_flight():
    [cage, _] = designed(dog_leg())[1]
    flight, landing = (
        next(bar for bar in cage.bars() if (bar.member, bar.role) == (name, "bottom"))
        for name in ("up", "half")
    )
    assert flight.path[:, 2].max() > 4.5 - 0.05
    assert shapely.LineString(flight.path[:, ::2]).crosses(shapely.LineString(landing.path[:, ::2]))


def test_a_model_gives_flights_that_are_designed_and_drawn(tmp_path):
    model = house()
    model.flight((-0.15, 1, 3), (-2.4, 1, 4.5), 1.0, 0.18, 9)
    model.slab(rectangle(-3.5, 0.5, -2.4, 2.6), 4.5, 0.2, predefined="LANDING")
    model.flight((-2.4, 2.1, 4.5), (-0.15, 2.1, 6), 1.0, 0.18, 9)
    model.flight((1, 1, 0), (4, 1, 3), 1.0, 0.1, 15, material="Oak timber")
    for bottom in (0, 3):
        model.wall((-3.625, 0), (-3.625, 3), bottom, bottom + 3, 0.25)
    building = read_building(load_project(project_file(tmp_path, model=model)))
    assert [(s.width, s.waist) for s in building.stairs] == [(1, 0.18), (1.1, 0.2), (1, 0.18)]
    assert np.subtract(building.stairs[0].end, building.stairs[0].start) == approx(
        (-2.25, 0, 1.5), abs=2e-3
    )
    [left] = (notice for notice in building.notices if notice.code == "stair-as-load")
    assert not left.members
    sources = {stair.source for stair in building.stairs}
    weight = sum(weight.force for weight in building.weights if weight.source in sources)
    waists = 2 * (0.18 * math.hypot(2.25, 1.5) + 2.25 * 1.5 / 18)
    assert weight == approx(25 * (waists + 1.1 * 2.1 * 0.2), rel=1e-3)

    analysis = analysed(building)
    demands = stair_demands(analysis)
    cages = choose_stairs(demands, analysis.basis)
    verdicts = verify_stairs(cages, demands, analysis.basis)
    assert [verdict.status for verdict in verdicts.values()] == ["pass"] * 3
    bars = with_marks(bar for cage in cages for bar in cage.bars())
    assert drawn_out(draw(building, bars, verdicts, (), (), Title(project="House"))) == scheduled(
        bars
    )


def test_a_deep_landing_carries_its_flights_near_its_edge():
    demands, _, _ = designed(dog_leg(landing=3.0, walls="sides"))
    w = 1.35 * (25 * (0.18 * math.hypot(2.4, 1.5) / 2.4 + 1.5 / 18) + 1.2) + 2.25
    reaction = w * 2.49**2 / 2 / (2.49 + 0.9)
    load = 1.35 * (25 * 0.18 + 1.2) + 2.25 + reaction / 1.8
    assert demands.runs[-1].moment == approx(load * 2.38**2 / 8, rel=1e-3)


def test_a_flight_loads_what_it_is_seated_on():
    """Half goes to each end, and none to the beam that runs beside it."""
    draft = grid_frame((0, 6), (0, 5), (3, 3), slab=None)
    draft.slab((0, 0, 1, 5), 0, 0.2, id="foot")
    draft.slab((5, 0, 6, 5), 1, 0.2, id="head")
    flight = Stair(
        id="FL", storey=1, start=(1, 1, 3), end=(5, 1, 6), width=1, waist=0.2, riser=0.18
    )
    draft.weight("stair", flight.footprint, 0, 30.0)
    loads = {**UNLOADED, "finishes_kPa": 1, "stairs_kPa": 3}
    bare = replace(draft.build(), weights=())
    totals = []
    for building in (bare, replace(draft.build(), stairs=(flight,))):
        decks = design_slabs(analysed(building, loads=loads))[0].decks
        totals.append({deck.decks[0].slabs[0].id: deck.applied.sum() for deck in decks})
    for name in ("foot", "head"):
        assert totals[1][name] - totals[0][name] == approx((30 + 4 * (1 + 3)) / 2)


def test_a_spanning_landing_passes_its_flights_to_its_sides():
    building = dog_leg(walls="sides")
    shares = {(r.support.kind, round(r.share, 6)) for r in stair_reactions(building)["up"]}
    assert shares == {("beam", 0.6), ("wall", 0.2)}  # its middle is 1.2 m along a 3 m span


def round_a_well(walls):
    """Three flights of 2 m and two quarter landings, with walls at the sides or at the back."""
    draft = Draft((3.0, 3.0))
    for storey in (0, 1):
        draft.beam((-1, -0.15), (5, -0.15), storey, (0.3, 0.5))
    lines = {
        "sides": [[(x, 2), (x, 3)] for x in (-0.125, 4.125)],
        "back": [[(0, 3.125), (4, 3.125)]],
    }
    for line in (line for name in walls for line in lines[name]):
        draft.wall(line, 1)
    size = {"storey": 1, "width": 1.0, "waist": 0.2}
    stairs = (
        Stair(id="first", start=(0.5, 0, 3), end=(0.5, 2, 4), riser=1 / 6, **size),
        Stair(id="middle", start=(1, 2.5, 4), end=(3, 2.5, 5), riser=1 / 6, **size),
        Stair(id="last", start=(3.5, 2, 5), end=(3.5, 0, 6), riser=1 / 6, **size),
        Stair(id="low", start=(0, 2.5, 4), end=(1, 2.5, 4), **size),
        Stair(id="high", start=(3, 2.5, 5), end=(4, 2.5, 5), **size),
    )
    return replace(draft.build(), stairs=stairs)


@pytest.mark.parametrize("walls", [["sides"], ["back"], ["sides", "back"]])
def test_flights_that_meet_on_quarter_landings(walls):
    building = round_a_well(walls)
    demands, _, verdicts = designed(building)
    assert {verdict.status for verdict in verdicts.values()} == {"pass"}
    assert stair_reactions(building).keys() == verdicts.keys()
    if "sides" in walls:  # by statics: the outer flights rest on the middles of the landings
        flight, landing = (
            pressures(building.stairs[i], BASIS.settings.loads, BASIS)[0] for i in (0, 3)
        )
        resting = flight * 2.1 * 1.05 / 2.6
        M = flight * 2 * (4.2 / 4 - 2 / 8) + (landing + resting) * 1.1**2 / 2
        [middle] = [demand for demand in demands.runs if "middle" in demand.run.names]
        assert middle.moment == approx(M, rel=0.01)


def test_quarter_landings_in_the_air_are_not_designed():
    verdicts = designed(round_a_well([]))[2]
    assert {verdict.status for verdict in verdicts.values()} == {"not-designed"}


def test_a_landing_carries_the_flights_on_both_its_sides():
    draft = Draft((3.0, 3.0))
    draft.beam((-1, -0.15), (2, -0.15), 0, (0.3, 0.5))
    draft.wall([(0, 3.525), (1, 3.525)], 1)
    for x in (-2.15, 3.15):
        draft.beam((x, 1), (x, 4), 1, (0.3, 0.5))
    size = {"storey": 1, "width": 1.0, "waist": 0.2}
    stairs = (
        Stair(id="first", start=(0.5, 0, 3), end=(0.5, 2, 4.5), riser=1 / 6, **size),
        Stair(id="landing", start=(0.5, 2, 4.5), end=(0.5, 3.4, 4.5), **size),
        Stair(id="right", start=(1, 2.5, 4.5), end=(3, 2.5, 6), riser=1 / 6, **size),
        Stair(id="left", start=(0, 2.9, 4.5), end=(-2, 2.9, 6), riser=1 / 6, **size),
    )
    moments = []
    for count in (2, 3, 4):
        demands = designed(replace(draft.build(), stairs=stairs[:count]))[0]
        [first] = [demand for demand in demands.runs if "first" in demand.run.names]
        moments.append(first.span.forces(np.array([first.span.end - 1]))[1].ravel()[0])
    one, two = np.diff(moments)
    assert one > 1
    assert two == approx(one, rel=0.01)  # by symmetry
