"""Finds every deck's demand. Decks that are alike, with like loads, are solved once."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from ....model.loading.patches import Patch
from ....model.plates.decks import Deck, decks
from ....model.plates.supports import Stiffness, Supported, deck_mesh, signature, stiffnesses
from ...analysis import Analysis
from ...materials import Concrete
from ..units import KN
from .demands import DeckDemand, SlabDemands, side_cover
from .limits import flat_slab_notices, left_out, unverified
from .loads import DeckLoads
from .profile import Profile
from .raster import Raster
from .study import Study
from .sway import Sway

Thing = TypeVar("Thing")


class _Floor(NamedTuple):
    """What may differ between decks of one shape."""

    loads: DeckLoads
    supports: tuple[Stiffness, ...]
    concrete: Concrete


def slab_demands(analysis: Analysis) -> SlabDemands:
    building, sway = analysis.frame.building, Sway(analysis)
    gaps = {slab.id: list(left_out(slab)) for slab in building.slabs}
    patches: dict[int, list[Patch]] = defaultdict(list)
    for patch in analysis.patches:
        patches[patch.carrier.member.storey].append(patch)
    found: list[DeckDemand] = []
    for shaped in _grouped(decks(building), Deck.shape):
        studies = _studies(shaped, patches, analysis, sway) if shaped[0].supports else ()
        solved = [study.demand() for study in studies if study.stands()]
        rasters = {deck: demand.raster for demand in solved for deck in demand.decks}
        for deck in shaped:
            for name, gap in unverified(deck, rasters.get(deck), analysis.frame):
                gaps[name].append(gap)
        found += solved
    return SlabDemands(analysis, tuple(found), gaps, tuple(flat_slab_notices(analysis)))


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
    for held in _grouped(floors, lambda floor: (signature(floor.supports), floor.concrete)):
        _, supports, concrete = held[0]
        supported = Supported(first, mesh, supports, KN * concrete.Ecm)
        for alike in _grouped((floor.loads for floor in held), DeckLoads.signature):
            group = tuple(loads.deck for loads in alike)
            yield Study(group, supported, profile, concrete, alike[0], sway)


def _grouped(things: Iterable[Thing], key: Callable[[Thing], Hashable]) -> list[list[Thing]]:
    groups = defaultdict(list)
    for thing in things:
        groups[key(thing)].append(thing)
    return list(groups.values())
