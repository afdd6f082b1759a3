"""Chooses the vertical bars of columns, from the roof down."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import groupby

import numpy as np

from ....model.arrays import Array
from ....model.building import Beam, Column, Footing
from ...basis import Basis
from ...checks import ratio_of
from ...ec2.columns import HELD_BARS, least_column_steel
from ...ec8 import columns as ec8
from ..joints import FOOT, HEAD, Joints
from . import splices
from .bending import axial_samples
from .cage import ColumnCage, head_level
from .demands import ColumnDemand
from .given import given_layout, refuse_unsuited
from .joint import joint_shears
from .layout import Layout, surface
from .options import Search, options_for
from .screening import Trial, screen
from .transverse import NEAR_BEAMS

MARGIN = 1.02  # screening interpolates the resistance and samples the earthquake
UPPER_SHARE = 0.9  # of its share of a joint's need, that the column above is given first

DETAILING, JOINTS, BENDING, TESTS = range(4)  # that a layout takes, from the quickest

ByEnd = tuple[tuple[float, ...], ...]  # then by plane
NO_NEEDS: ByEnd = ((0.0, 0.0), (0.0, 0.0))


def joint_need(demand: ColumnDemand, plane: int, joints: Joints) -> float | None:
    """ΣM_Rb that the strong-column rule sets against a column's head. None if it is unknown.

    The rule is waived at the roof and in buildings that walls brace, EN 1998-1 4.4.2.3(4), (6).
    """
    if not demand.strong_column[plane] or demand.column.id not in joints.framing.above:
        return 0.0
    sums = joints.beam_sums(demand.column, plane)
    return None if sums is None else max(sums)


class Chooser:
    """It is asked again as hoops and beams change, and remembers what it has worked out."""

    def __init__(self, demands: Mapping[str, ColumnDemand], basis: Basis) -> None:
        self.demands, self.basis = demands, basis
        downward = sorted(demands.values(), key=lambda demand: -demand.column.head[2])
        # Columns that end at one level ask nothing of each other, and are chosen together.
        self.levels = [[*level] for _, level in groupby(downward, lambda d: d.column.head[2])]
        for name, demand in demands.items():
            refuse_unsuited(name, demand.given, demand.form.shape)
        self._chosen: dict[Hashable, Layout] = {}
        self._cages: dict[Hashable, ColumnCage] = {}
        self._resisted: dict[tuple[str, Layout], tuple[ByEnd, Array]] = {}

    def choose_bars(self, hoops: Mapping[str, int], joints: Joints) -> list[ColumnCage]:
        """`joints` holds the beams' resistances."""
        self.hoops, self.joints = hoops, joints
        self.layouts: dict[str, Layout] = {}
        self.least: dict[str, ByEnd] = {}
        for level in self.levels:  # their neighbours must know
            self._choose({demand: NO_NEEDS for demand in level if demand.given.bars})
        for level in self.levels:
            self._choose({demand: self._needs(demand) for demand in level})
        for level in reversed(self.levels):  # where the lower could not make up a joint's need
            unmet = (demand for demand in level if self._is_weak_at_foot(demand))
            self._choose({demand: self._needs(demand) for demand in unmet})
        return [self._cage(demand.column) for demand in self.demands.values()]

    def _cage(self, column: Column) -> ColumnCage:
        framing = self.joints.framing
        stack = framing.below(column), column, framing.above.get(column.id)
        key = column.id, *(self.layouts.get(each.id) for each in stack if each)
        if key not in self._cages:
            self._cages[key] = splices.spliced(column.id, self.demands, self.layouts, framing)
        return self._cages[key]

    def _is_weak_at_foot(self, demand: ColumnDemand) -> bool:
        pairs = zip(self._needs_at(demand, FOOT), self.least[demand.column.id][FOOT], strict=True)
        return any(need > M_Rc for need, M_Rc in pairs)

    def _needs(self, demand: ColumnDemand) -> ByEnd:
        return self._needs_at(demand, FOOT), self._needs_at(demand, HEAD)

    def _needs_at(self, demand: ColumnDemand, end: int) -> tuple[float, ...]:
        """By plane: the M_Rc that the joint at one end wants of this column."""
        framing, column = self.joints.framing, demand.column
        other = framing.above.get(column.id) if end == HEAD else framing.below(column)
        joint = self.demands.get(column.id if end == HEAD else column.stands_on or "")
        if joint is None or other is None:
            return NO_NEEDS[end]
        needs = []
        for plane in (0, 1):
            theirs = framing.same_plane(column, plane, other)
            beams = joint_need(joint, plane if end == HEAD else theirs, self.joints) or 0.0
            total = MARGIN * ec8.required_column_resistance(beams)
            if other.id in self.least:
                total -= self.least[other.id][1 - end][theirs]
            elif other.id in self.demands:
                own, lower = _size(demand, plane), _size(self.demands[other.id], theirs)
                total *= UPPER_SHARE * own / (own + lower)
            needs.append(total)
        return tuple(needs)

    def _choose(self, needs: Mapping[ColumnDemand, ByEnd]) -> None:
        """For each, the cheapest layout that does everything, or else the nearest to it."""
        keys, searches = {}, {}
        for demand, own in needs.items():
            name, given = demand.column.id, demand.given.bars
            keys[demand] = key = name, self.hoops[name], given or (own, self._upper(demand))
            if key in self._chosen:
                continue
            if given:
                self._chosen[key] = given_layout(name, demand.given, self._blank(demand))
            else:
                searches[demand] = self._search(demand)
        self._run(searches, needs)
        self._chosen.update((keys[demand], search.layout) for demand, search in searches.items())
        chosen = [(demand, self._chosen[key]) for demand, key in keys.items()]
        self._resist(chosen)
        for demand, layout in chosen:
            name = demand.column.id
            self.layouts[name], self.least[name] = layout, self._resisted[name, layout][0]

    def _upper(self, demand: ColumnDemand) -> Layout | None:
        above = self.joints.framing.above.get(demand.column.id)
        return self.layouts.get(above.id) if above else None

    def _blank(self, demand: ColumnDemand) -> Layout:
        basis, hoop = self.basis, self.hoops[demand.column.id]
        return Layout(demand.form, ((), ()), 0, hoop, basis.cover, demand.concrete, basis.steel)

    def _search(self, demand: ColumnDemand) -> Search:
        aggregate, upper = self.basis.settings.materials.aggregate_mm, self._upper(demand)
        options = options_for(self._blank(demand), self.basis.ductility, aggregate)
        lapping = upper.diameter if upper and upper.form == demand.form else 0
        return Search(options, thinnest=lapping)

    def _run(
        self, searches: Mapping[ColumnDemand, Search], needs: Mapping[ColumnDemand, ByEnd]
    ) -> None:
        """The tests are of detailing, the joints and bending. The last two go in batches."""
        while searches := {demand: s for demand, s in searches.items() if s.taken < TESTS}:
            for demand, search in searches.items():
                while search.taken == DETAILING:
                    search.record(self._detailing(demand, search.layout, self._upper(demand)))
            waiting = [(d, s) for d, s in searches.items() if s.taken == JOINTS]
            self._resist([(demand, search.layout) for demand, search in waiting])
            for demand, search in waiting:
                search.record(*self._at_joints(demand, search.layout, needs[demand]))
            if any(search.taken < BENDING for search in searches.values()):
                continue
            waiting = [(d, s) for d, s in searches.items() if s.taken == BENDING]
            screen((demand, search.layout) for demand, search in waiting)
            for demand, search in waiting:
                worst, _ = demand.screened[search.layout]
                search.record(MARGIN * worst.usage.item(0), worst.forces[0] * (1, MARGIN, MARGIN))

    def _resist(self, trials: Sequence[Trial]) -> None:
        """Finds the least M_Rc over the seismic range of N, and the unit moments that meet it."""
        alike = defaultdict(list)
        for demand, layout in trials:
            if (demand.column.id, layout) not in self._resisted:
                alike[layout].append(demand)
        for layout, demands in alike.items():
            samples = axial_samples(demands, 2)
            M_Rc = surface(layout).resistance(*np.moveaxis(samples, -1, 0))
            weakest = np.maximum(M_Rc, 1.0).argmin(axis=-1)
            units = samples[(*np.indices(weakest.shape), weakest)]
            for demand, least, own in zip(demands, M_Rc.min(axis=-1).tolist(), units, strict=True):
                self._resisted[demand.column.id, layout] = tuple(map(tuple, least)), own

    def _at_joints(
        self, demand: ColumnDemand, layout: Layout, needs: ByEnd
    ) -> tuple[float, Array | None]:
        least, units = self._resisted[demand.column.id, layout]
        usages = [needs[end][p] / max(least[end][p], 1.0) for end in (FOOT, HEAD) for p in (0, 1)]
        if (score := max(usages)) <= 1:
            return score, None
        end, plane = divmod(usages.index(score), 2)
        return score, units[end, plane] * (1, needs[end][plane], needs[end][plane])

    def _detailing(self, demand: ColumnDemand, layout: Layout, upper: Layout | None) -> float:
        """The least steel, the joint's vertical bars, and the anchorages at both ends."""
        least = least_column_steel(demand.heaviest, demand.area, layout.steel.fyd)
        shears = joint_shears(demand, layout, self.joints, self.demands)
        ratios = [least / layout.area, *(shear.vertical_ratio for shear in shears)]
        if hoops := demand.given.hoops:  # they must be close enough for these bars
            ductility = demand.ductility
            held = ductility.column_hoop_bars if ductility.ductile else NEAR_BEAMS * HELD_BARS
            ratios.append(max(hoops.spacing / held, hoops.elsewhere / HELD_BARS) / layout.diameter)
        support = self.joints.framing.building.members.get(demand.column.stands_on or "")
        if isinstance(support, Beam | Footing):
            starters = splices.starters((), demand, layout, support)
            ratios.append(ratio_of(*splices.starter_anchorage(demand, layout, starters)))
        if not upper or isinstance(support, Column):  # else its starters may go right through it
            ratios.append(ratio_of(splices.lap_length(demand, layout), head_level(demand, layout)))
        needed, given = splices.head_anchorage(demand, layout, splices.head_hook(demand, layout))
        if needed > given:
            running = 0
            if upper:
                above = self.demands[self.joints.framing.above[demand.column.id].id]
                running = len(splices.running_on(demand, layout, above, upper))
            ratios.append(needed / given * (running < layout.count))
        return max(ratios)


def _size(demand: ColumnDemand, plane: int) -> float:
    return demand.area * demand.sides[plane]
