"""Works through a building's decks. Those that are alike, with like loads, are solved once."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from ....model.grouping import grouped
from ....model.loading.patches import Patch
from ....model.plates.decks import Deck, decks
from ....model.plates.supports import Stiffness, Supported, deck_mesh, signature, stiffnesses
from ...analysis import Analysis
from ...materials import Concrete
from ...sharing import Share, in_turn
from ..units import KN
from .cage import SlabCage
from .choose import choose_bars
from .demands import SlabDemands, side_cover
from .limits import flat_slab_notices, left_out, unverified
from .loads import DeckLoads
from .profile import Profile
from .raster import Raster
from .study import Study
from .sway import Sway


class _Floor(NamedTuple):
    """What may differ between decks of one shape."""

    loads: DeckLoads
    supports: tuple[Stiffness, ...]
    concrete: Concrete


def design_slabs(
    analysis: Analysis, share: Share = in_turn
) -> tuple[SlabDemands, tuple[SlabCage, ...]]:
    """Each shape of deck is a task of its own."""
    building, sway = analysis.frame.building, Sway(analysis)
    patches: dict[int, list[Patch]] = defaultdict(list)
    for patch in analysis.patches:
        patches[patch.carrier.member.storey].append(patch)

    def designed(shaped: Sequence[Deck]) -> list[SlabCage]:
        studies = _studies(shaped, patches, analysis, sway) if shaped[0].supports else ()
        return choose_bars([study.demand() for study in studies if study.stands()], analysis.basis)

    shapes = grouped(decks(building), Deck.shape).values()
    by_size = sorted(shapes, key=lambda shaped: -sum(s.outline.area for s in shaped[0].slabs))
    results = share([partial(designed, shaped) for shaped in by_size])
    by_first = {shaped[0]: own for shaped, own in zip(by_size, results, strict=True)}
    cages = [cage for shaped in shapes for cage in by_first[shaped[0]]]
    rasters = {cage.deck: cage.demand.raster for cage in cages}
    gaps = {slab.id: list(left_out(slab)) for slab in building.slabs}
    for deck in chain.from_iterable(shapes):
        for name, gap in unverified(deck, rasters.get(deck), analysis.frame):
            gaps[name].append(gap)
    solved = tuple(dict.fromkeys(cage.demand for cage in cages))
    demands = SlabDemands(analysis, solved, gaps, tuple(flat_slab_notices(analysis)))
    return demands, tuple(sorted(cages, key=lambda cage: cage.deck.storey))


def _studies(
    shaped: Sequence[Deck], patches: Mapping[int, Sequence[Patch]], analysis: Analysis, sway: Sway
) -> Iterator[Study]:
    """Of decks of one shape, which share the first one's mesh and squares."""
    frame, basis, first = analysis.frame, analysis.basis, shaped[0]
    modelling, mesh = basis.modelling(frame.building), deck_mesh(first)
    profile = Profile.of(Raster.over(first, mesh.size, side_cover(basis)))
    floors = [
        _Floor(
            DeckLoads.on(deck, patches[deck.storey], analysis),
            stiffnesses(deck, frame, modelling, like=first),
            min(map(basis.concrete, {slab.material for slab in deck.slabs}), key=lambda c: c.fck),
        )
        for deck in shaped
    ]
    by_plate = grouped(floors, lambda floor: (signature(floor.supports), floor.concrete))
    for held in by_plate.values():
        _, supports, concrete = held[0]
        supported = Supported(first, mesh, supports, KN * concrete.Ecm)
        for alike in grouped((floor.loads for floor in held), DeckLoads.signature).values():
            group = tuple(loads.deck for loads in alike)
            yield Study(group, supported, profile, concrete, alike[0], sway)
