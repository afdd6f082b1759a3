"""What each deck must resist."""

from dataclasses import dataclass
from itertools import product

from ....model.arrays import Array, Mask
from ....model.notices import Notice
from ....model.plates.decks import Deck
from ...analysis import Analysis
from ...basis import Basis
from ...materials import Concrete
from ..meshes import FACES
from ..units import MM
from .loads import Envelope
from .perimeters import LoadedArea
from .profile import Profile
from .raster import Raster

LAYERS = tuple(product(FACES, (0, 1)))  # face and axis
SIDE_COVER = 0.013  # m more than the cover, to a bar's centre: half the largest bar
LOAD_SQUARES = 3  # the side of the patch of squares that a concentrated load is sought in
PEAK_SQUARES = 2


@dataclass(frozen=True, eq=False)
class Head:
    """A column, or the end of a wall, under the slab. Forces are V and its moments V·x and V·y."""

    area: LoadedArea
    forces: Array  # (cases, 3), about the area's centre
    sway: Array  # (situation, 3)
    bay: float  # m to the next support


@dataclass(frozen=True, eq=False)
class DeckDemand:
    """Moments are (face, axis, columns, rows) in kNm/m, and are never negative."""

    decks: tuple[Deck, ...]
    raster: Raster  # its deck has their shape, and may be on another floor
    profile: Profile
    concrete: Concrete
    envelope: Envelope
    moments: Array  # for design, with the shift rule and the least that detailing asks
    swayed: Mask  # where the seismic situation gives those
    characteristic: Array
    lasting: Array
    shear: Array  # (axis, columns, rows) in kN/m, at d or more from the supports
    face_shear: Array  # likewise among ribs, with the load between there and the face
    sag: Array  # m below the supports: uncracked and at once, under the lasting load
    concentrated: Array  # kN of design load on the patch of squares round each
    point_load: float  # kN, the design value of Q_k
    # Only a deck with ribs has the next two.
    peak: Array  # as `concentrated`, on a smaller patch, for a topping
    across_ribs: Array  # (face, columns, rows): what `moments` leave out across one-way ribs
    heads: tuple[Head, ...]
    applied: Array  # kN in each case
    reactions: Array


@dataclass(frozen=True, eq=False)
class SlabDemands:
    analysis: Analysis
    decks: tuple[DeckDemand, ...]
    gaps: dict[str, list[str]]  # by slab
    notices: tuple[Notice, ...]


def side_cover(basis: Basis) -> float:
    return basis.slab_cover / MM + SIDE_COVER
