import random

import pytest
import shapely

from armatura.ingest.finder import Finder


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_what_a_search_of_everything_does(seed):
    chance = random.Random(seed)
    figures = [
        shapely.Point(chance.random() * 9, chance.random() * 9).buffer(0.5) for _ in range(30)
    ]
    things = [
        (chance.choice(figures), bottom, bottom + chance.choice((0, 1, 7)))
        for bottom in chance.choices(range(10), k=150)
    ]
    finder = Finder(((thing, thing[0]) for thing in things), lambda thing: thing[1:])
    for distance in (0.0, 0.3, 2.0, 0.1):  # the tree's margin must grow, and still serve the less
        for figure in figures:
            low = chance.randrange(12)
            assert finder.near(figure, distance, (low, low + 1)) == [
                (other, bottom, top)
                for other, bottom, top in things
                if figure.distance(other) <= distance and bottom <= low + 1 and low <= top
            ]
