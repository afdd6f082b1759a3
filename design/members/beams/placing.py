"""Lays a number of bars at each point of a beam line out as runs, with anchorages and laps."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, compress, pairwise
from operator import ne

import numpy as np

from ....model.arrays import Array, Indices
from ...basis import Basis
from ...ec2 import anchorage, bending, shear
from ...materials import Concrete, Steel
from .. import hoops
from ..hooks import Bond, Hook
from ..units import MM, round_down, round_up
from .cage import Run
from .demands import HOG, SAG
from .mould import Mould

INTO_COLUMN = 600  # mm that a bar's leg may reach beyond the beam, within a column
SHALLOWEST_SUPPORT = 150  # mm: bars that miss their support are drawn this far in, and fail
LENGTH_STEP = 50  # mm
LAP_STEP = 10  # mm: a lap is moved back by up to this, to give whole lengths
STAGGER = 1.4  # laps between the starts of those in two layers, for a gap of 0.3·l_0
SHORTEST_BREAK = 500  # mm: two added bars that come nearer than this are made one


Step = tuple[int, int, int]  # a number of bars, from one point up to another


def centroid_inset(counts: Indices, per_layer: Indices, inset: float, pitch: float) -> Array:
    """The distance from a face to the centroid of that many bars."""
    inner = np.maximum(counts - per_layer, 0) + np.maximum(counts - 2 * per_layer, 0)
    return np.asarray(inset + pitch * inner / counts)


class Placer:
    """For bars of one size. It remembers what it has worked out, for the mould's other lines."""

    def __init__(self, mould: Mould, diameter: int, hoop_diameter: int, basis: Basis) -> None:
        self.mould, self.basis = mould, basis
        self.diameter, self.hoop_diameter = diameter, hoop_diameter
        gap = bending.least_bar_gap(diameter, basis.settings.materials.aggregate_mm)
        self.pitch = diameter + gap  # the least between bar centres
        self.inset = basis.cover + hoop_diameter + diameter / 2
        self.width = max(mould.b - 2 * self.inset, diameter)  # between the corner bars' centres
        self.per_layer = max(int(self.width / self.pitch + 1e-9) + 1, 2)
        self.layers = 1 if mould.h < 300 else 2 if mould.h < 700 else 3
        self.most = self.per_layer * self.layers  # on one face
        self._bonds: dict[tuple[int, int, int], Bond] = {}
        self._anchors: dict[tuple[int, ...], tuple[float, Hook | None]] = {}
        self._extents: dict[tuple[float, int, int], tuple[float, float]] = {}
        self._runs: dict[tuple[int, int, tuple[float, ...], tuple[float, float], int], Run] = {}
        self._laps: dict[tuple[Run, tuple[tuple[float, float], ...]], Run] = {}

    @property
    def widest_leg_gap(self) -> float:
        mould = self.mould
        return shear.widest_leg_spacing(mould.h - self.inset - self.pitch - mould.gives_way)

    def ties(self, top: tuple[float, ...]) -> tuple[float, ...]:
        """As few of the top through bars as keep the legs near enough together."""
        outer = self.mould.b / 2 - self.basis.cover - self.hoop_diameter / 2
        for legs in range(2, len(top)):
            ties = tuple(top[slot] for slot in spread(legs, len(top))[1:-1])
            if max(b - a for a, b in pairwise([-outer, *ties, outer])) <= self.widest_leg_gap:
                return ties
        return top[1:-1]

    def runs(self, face: int, counts: list[int], through: int) -> list[Run]:
        """The through bars first, then those added where `counts` asks for more."""
        most = max(counts)
        slots = min(max(most, through), self.per_layer)
        if slots % 2 == 0 and through % 2 and slots < self.per_layer:
            slots += 1  # so that the middle bar is in the middle
        taken, places = _places(self.width, slots, through)
        runs = [self._run(face, 0, taken, (-math.inf, math.inf), slots)]
        if most <= through:
            return runs
        # Some bars stop at each half span's most, and at each full layer.
        peaks = [max(counts[half]) for half in self.mould.halves]
        tiers = sorted(n for n in {through, *peaks, *range(slots, most, slots)} if n >= through)
        steps, added = _steps(counts), defaultdict[tuple[int, float, float], list[float]](list)
        for fewer, more in pairwise(tiers):
            layer = places[fewer - through][0]
            across = [y for _, y in places[fewer - through : more - through]]
            steps = [step for step in steps if step[0] > fewer]
            for extent in self._stretches(self.bond(face, layer, slots).length, steps):
                added[_stopping_with(added, layer, *extent)] += across
        for (layer, start, end), chosen in added.items():
            runs.append(self._run(face, layer, tuple(sorted(chosen)), (start, end), slots))
        return runs

    def lapped(self, runs: Sequence[Run]) -> tuple[Run, ...]:
        """With the laps of each face's layers staggered, EN 1992-1-1 8.7.2(4)."""
        stock = self.basis.settings.design.stock_length_m * MM
        done: list[Run] = []
        for run in runs:
            first, last = (hook.leg if hook else 0 for hook in run.hooks)
            if run.end + last - (run.start - first) > stock:
                others = (o for o in done if o.laps and o.face == run.face and o.inset != run.inset)
                taken = tuple([lap for other in others for lap in other.laps])
                if (key := (run, taken)) not in self._laps:
                    self._laps[key] = self._lapped(run, taken, stock)
                run = self._laps[key]
            done.append(run)
        return tuple(done)

    def _lapped(self, run: Run, taken: Sequence[tuple[float, float]], stock: float) -> Run:
        """Top bars lap at mid-span, and bottom bars just outside a critical region."""
        lap = round_up(run.bond.lap, LENGTH_STEP)
        places = []
        for bay in self.mould.bays:
            first, last = bay.middle[0], bay.middle[1] - lap
            if first <= last or not any(end.critical for end in bay.ends):
                ideal = [(first + last) / 2] if run.face == HOG else [first + LAP_STEP, last]
                beside = (p + way * STAGGER * lap for p in ideal for way in (-1, 1) if taken)
                places += [*ideal, *(p for p in beside if first < p < last)]

        def is_clear(start: float) -> bool:
            ends = start - LAP_STEP, start + lap
            return all(anchorage.staggered(ends, other) for other in taken)

        legs = [hook.leg if hook else 0 for hook in run.hooks]
        begun, laps = run.start - legs[0], []
        while run.end + legs[1] - begun > stock and stock > 2 * lap:
            farthest = min(begun + stock, run.end - lap) - lap
            fitting = sorted((p for p in places if begun + 2 * lap < p <= farthest), reverse=True)
            anywhere = (
                farthest - back for back in range(0, int(farthest - begun) - lap, LENGTH_STEP)
            )
            start = next(filter(is_clear, chain(fitting, anywhere)), farthest)
            begun = run.start + round_down(start - run.start, LAP_STEP)
            laps.append((begun, begun + lap))
        return run._replace(laps=tuple(laps))

    def _stretches(self, l_bd: float, steps: list[Step]) -> list[tuple[float, float]]:
        """Where these steps want bars, with their anchorage."""
        wanted: list[list[int]] = []
        for _, first, after in steps:
            if wanted and wanted[-1][1] == first:
                wanted[-1][1] = after
            else:
                wanted.append([first, after])
        found: list[tuple[float, float]] = []
        for first, after in wanted:
            if (key := (l_bd, first, after)) not in self._extents:
                self._extents[key] = self._extent(*key)
            start, end = self._extents[key]
            while found and start <= found[-1][1] + SHORTEST_BREAK:
                other_start, other_end = found.pop()
                start, end = min(start, other_start), max(end, other_end)
            found.append((start, end))
        return found

    def _extent(self, l_bd: float, first: int, after: int) -> tuple[float, float]:
        """Of bars that are wanted from one point up to another."""
        x, gaps = self.mould.x, self.mould.gaps
        # The need begins somewhere between two points, and grows from nothing there.
        start = x[first] - max(l_bd, gaps[first] + l_bd / 2)
        end = x[after - 1] + max(l_bd, gaps[after] + l_bd / 2)
        # A bar that enters an inner joint goes l_cr beyond it, EN 1998-1 5.6.2.2(4).
        for near, far, l_cr in reversed(self.mould.joints):
            if near - (l_cr + LENGTH_STEP) < start < far + LENGTH_STEP:
                start = near - (l_cr + LENGTH_STEP)
        for near, far, l_cr in self.mould.joints:
            if near - LENGTH_STEP < end < far + (l_cr + LENGTH_STEP):
                end = far + (l_cr + LENGTH_STEP)
        return start, end

    def bond(self, face: int, layer: int, slots: int) -> Bond:
        if (key := (face, layer, slots)) not in self._bonds:
            depth, inset = self.mould.h, self.inset + layer * self.pitch
            good = anchorage.has_good_bond(depth, inset if face == HOG else depth - inset)
            a_b = min(self.width / (slots - 1) / 2, self.inset)
            materials = self.mould.concrete, self.basis.steel
            self._bonds[key] = _shared_bond(self.diameter, good, a_b, *materials)
        return self._bonds[key]

    def _run(
        self,
        face: int,
        layer: int,
        across: tuple[float, ...],
        extent: tuple[float, float],
        slots: int,
    ) -> Run:
        """`slots` bars share the layer. Bars that reach an end of the line are anchored there."""
        if known := self._runs.get(key := (face, layer, across, extent, slots)):
            return known
        bond, (start, end), (first, last) = self.bond(face, layer, slots), extent, self.mould.faces
        start_hook = end_hook = None
        if math.isfinite(start):  # whole lengths, measured from the first face
            start = first + round_down(start - first, LENGTH_STEP)
            end = first + round_up(end - first, LENGTH_STEP)
        if start < first + LENGTH_STEP:
            reach, start_hook = self.anchored(face, layer, slots, 0, 0)
            start = first - reach
        if end > last - LENGTH_STEP:
            reach, end_hook = self.anchored(face, layer, slots, len(self.mould.bays) - 1, 1)
            end = last + reach
        inset = self.inset + layer * self.pitch
        self._runs[key] = run = Run(face, bond, across, inset, start, end, (start_hook, end_hook))
        return run

    def anchored(
        self, face: int, layer: int, slots: int, index: int, end: int
    ) -> tuple[float, Hook | None]:
        """How far past the face at one end of a span the bars go, and their hook."""
        if (key := (face, layer, slots, index, end)) not in self._anchors:
            self._anchors[key] = self._anchor(
                self.bond(face, layer, slots), face, layer, index, end
            )
        return self._anchors[key]

    def lost(self, index: int, end: int) -> float:
        """The length behind that face which anchors nothing."""
        berth = self.mould.bays[index].ends[end]
        return self.basis.ductility.yield_penetration * self.diameter * berth.critical + berth.idle

    def _anchor(
        self, bond: Bond, face: int, layer: int, index: int, end: int
    ) -> tuple[float, Hook | None]:
        berth, cover = self.mould.bays[index].ends[end], self.basis.cover
        # Legs lie inside the support's hoops, each layer and face within the one before.
        setback = round_up(self.diameter, 5) * (2 * layer + (face == SAG))
        room = self.mould.h - 2 * cover - self.hoop_diameter - layer * self.pitch
        if not berth.supported:
            return -cover - setback, bond.plain_hook(room)
        depth = max(berth.depth, SHALLOWEST_SUPPORT)
        reach = round_down(depth - cover - max(hoops.DIAMETERS), 10) - setback
        lost = self.lost(index, end)
        if reach >= (straight := round_up(bond.length + lost, LENGTH_STEP)):
            return straight, None
        hook = bond.hook(reach, room, bond.length + lost)
        beyond = berth.room_beyond[face]
        if beyond and reach - lost + bond.gain(hook) < bond.length:
            hook = bond.hook(reach, room + min(beyond, INTO_COLUMN), bond.length + lost)
        return reach, hook


@lru_cache(maxsize=4096)
def _shared_bond(diameter: int, good: bool, a_b: float, concrete: Concrete, steel: Steel) -> Bond:
    """One object for equal bars, so that its lengths are worked out once."""
    return Bond(diameter, good, a_b, concrete, steel)


@lru_cache(maxsize=4096)
def _places(
    width: float, slots: int, through: int
) -> tuple[tuple[float, ...], tuple[tuple[int, float], ...]]:
    """Where the through bars lie across the web, and the layer and place of each further bar."""
    across, taken = np.linspace(-width / 2, width / 2, slots), spread(through, slots)
    places = [(0, y) for y in _in_order(np.delete(across, taken), inner_first=True)]
    places += [(layer, y) for layer in (1, 2) for y in _in_order(across, inner_first=False)]
    return tuple(across[taken].tolist()), tuple(places)


def _steps(counts: list[int]) -> list[Step]:
    ends = [*compress(range(1, len(counts)), map(ne, counts, counts[1:])), len(counts)]
    return [(counts[first], first, after) for first, after in pairwise([0, *ends])]


def _in_order(places: Array, inner_first: bool) -> list[float]:
    """So that any number of the first lie about evenly on both sides of the middle."""
    return sorted(places.tolist(), key=lambda y: round(abs(y), 3), reverse=not inner_first)


def _stopping_with(
    placed: Iterable[tuple[int, float, float]], layer: int, start: float, end: float
) -> tuple[int, float, float]:
    """Bars that would stop near each other stop together."""
    for other in placed:
        if (
            0 <= start - other[1] < SHORTEST_BREAK
            and 0 <= other[2] - end < SHORTEST_BREAK
            and other[0] == layer
        ):
            return other
    return layer, start, end


def spread(count: int, slots: int) -> list[int]:
    """That many of the slots, as evenly as they go."""
    if count == 1:
        return [slots // 2]
    return [round(i * (slots - 1) / (count - 1)) for i in range(count)]
