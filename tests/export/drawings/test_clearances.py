"""Whether labels are clear of one another and of the concrete, against shapely."""

import numpy as np
import pytest
import shapely

from armatura.export.drawings.drafting.clearances import (
    CLEARANCE,
    FEW,
    Obstacle,
    Taken,
    lettering_of,
    stroke,
)
from armatura.export.drawings.drafting.figures import Text


def labels(chance, count):
    places, angles = chance.uniform(-60, 60, (count, 2)).tolist(), chance.uniform(5, 85, count)
    return [Text("8Ø10/200", tuple(at), angle=a) for at, a in zip(places, angles, strict=True)]


@pytest.mark.parametrize("count", [FEW // 4, 2 * FEW])
def test_a_label_is_clear_of_what_is_farther_than_the_clearance(count):
    chance = np.random.default_rng(count)
    placed, leaders = labels(chance, count), chance.uniform(-60, 60, (5, 2, 2)).tolist()
    taken = Taken([*lettering_of(placed), *(stroke(*ends) for ends in leaders)])
    figures = [*(shapely.Polygon(t.corners) for t in placed), *map(shapely.LineString, leaders)]
    trials = labels(chance, 300) + [each._replace(angle=0) for each in labels(chance, 300)]
    expected = [
        shapely.distance(shapely.Polygon(t.corners), figures).min() > CLEARANCE for t in trials
    ]
    assert [taken.is_clear(lettering_of([each])) for each in trials] == expected
    assert any(expected) and not all(expected)


def test_a_label_meets_concrete_that_it_crosses_or_lies_in_but_not_a_hole():
    slab, speck = (
        shapely.box(-2, -2, 2, 2) - shapely.box(-1, -1, 1, 1),
        shapely.box(2.5, 0, 2.52, 0.02),
    )
    obstacle = Obstacle(slab | speck, 20)
    on_paper = shapely.transform(slab | speck, lambda points: 20 * points)
    trials = [*labels(np.random.default_rng(0), 300), Text("round the speck", (50.2, 0.2))]
    expected = [on_paper.intersects(shapely.Polygon(each.corners)) for each in trials]
    assert [obstacle.meets(lettering_of([each])) for each in trials] == expected
    assert expected[-1] and not all(expected)
