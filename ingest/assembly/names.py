"""Name the members by storey and grid position, so that names survive a revised model."""

from collections import defaultdict
from dataclasses import replace
from itertools import count, product
from string import ascii_lowercase
from typing import Any, NamedTuple, TypeVar

from ...model.building import Beam, Building, Column, Member, Slab, Wall
from ..options import Register
from ..plan import xy
from .grid import ON_GRID, Grid, Node
from .lineage import known, matched

Named = TypeVar("Named", bound=Member)


class Address(NamedTuple):
    stem: str  # the id, unless another member has a better claim to it
    location: str
    off_grid: bool
    order: tuple[float, ...]  # among those with the same stem


def named(
    building: Building, grid: Grid, earlier: Register | None = None
) -> tuple[Building, dict[str, str]]:
    """The building with its final ids, and those ids by the drafts'."""
    addresses = {id: _address(member, building, grid) for id, member in building.members.items()}
    prefix = f"{building.block}." if building.block else ""
    old = earlier.members if earlier else ()
    new = [known(member, building.placement) for member in building.members.values() if old]
    kept = {id: name.removeprefix(prefix) for id, name in matched(old, new).items()}
    fresh = {id: address for id, address in addresses.items() if id not in kept}
    retired = {member.id.removeprefix(prefix) for member in old}
    names = {id: prefix + name for id, name in (kept | _unique(fresh, kept, retired)).items()}

    def name(id: str | None) -> str | None:
        return None if id is None else names.get(id)

    def links(member: Member) -> dict[str, Any]:
        match member:
            case Column():
                return {"stands_on": name(member.stands_on)}
            case Beam():
                return {"supports": tuple(map(name, member.supports))}
            case Wall():
                return {"stands_on": tuple(sorted(filter(None, map(name, member.stands_on))))}
        return {}

    def renamed(members: tuple[Named, ...]) -> tuple[Named, ...]:
        each = (
            replace(m, id=names[m.id], location=addresses[m.id].location, **links(m))
            for m in members
        )
        return tuple(sorted(each, key=lambda member: (member.storey, member.id)))

    return replace(
        building,
        columns=renamed(building.columns),
        beams=renamed(building.beams),
        walls=renamed(building.walls),
        slabs=renamed(building.slabs),
        footings=renamed(building.footings),
        fixity={names[id]: ends for id, ends in building.fixity.items()},
        grid=grid.axes,
    ), names


def _address(member: Member, building: Building, grid: Grid) -> Address:
    prefix = f"{member.kind[0].upper()}{'' if member.kind == 'footing' else member.storey + 1}"
    x, y = (round(value, 2) for value in xy(member.footprint.centroid))
    if isinstance(member, Beam):
        first, last = (
            _end_node(end, building.members.get(support or ""), grid)
            for end, support in zip((member.start, member.end), member.supports, strict=True)
        )
        off = max(first.distance, last.distance) > ON_GRID or first.axes == last.axes
        stem = f"{prefix}-{first.tag}" + (f"-{last.tag}" if first.axes != last.axes else "")
        return Address(stem, _between(first, last), off, (-member.start[2], y, x))
    if isinstance(member, Slab):
        left, bottom, right, top = member.outline.bounds
        first, last = grid.node((left, bottom)), grid.node((right, top))
        location = " to ".join(dict.fromkeys(node.text for node in (first, last)))
        order = (-round(member.outline.area, 1), y, x)
        return Address(f"{prefix}-{first.tag}", location, first.distance > ON_GRID, order)
    node = grid.node((x, y))
    height = member.head[2] if isinstance(member, Column) else 0.0
    off = isinstance(member, Column) and node.distance > ON_GRID
    return Address(f"{prefix}-{node.tag}", node.text, off, (-height, node.distance, y, x))


def _end_node(end: tuple[float, ...], support: Member | None, grid: Grid) -> Node:
    """A beam that ends at a wall's tip is named after the wall, if that is on the grid."""
    node = grid.node(end)
    if node.distance > ON_GRID and support and support.kind == "wall":
        centre = grid.node(xy(support.footprint.centroid))
        if centre.axes == node.axes and centre.distance <= ON_GRID:
            return centre
    return node


def _between(first: Node, last: Node) -> str:
    shared = [axis for axis in first.axes if axis in last.axes]
    if len(shared) == 1 and max(first.distance, last.distance) <= ON_GRID:
        ends = (next(axis for axis in node.axes if axis != shared[0]) for node in (first, last))
        return f"axis {shared[0]}, {'-'.join(ends)}"
    return " to ".join(dict.fromkeys((first.text, last.text)))


def _unique(
    addresses: dict[str, Address], kept: dict[str, str], retired: set[str]
) -> dict[str, str]:
    """The member on the grid has the plain name, and the others a letter after it.

    A letter says nothing of the place, so a name that has had one is never given again.
    """
    rivals = defaultdict(list)
    for id, address in addresses.items():
        rivals[address.stem].append(id)
    names: dict[str, str] = {}
    taken, held = {name.casefold() for name in (*rivals, *retired)}, set(kept.values())
    for stem, ids in sorted(rivals.items()):
        ids.sort(key=lambda id: (addresses[id].off_grid, addresses[id].order))
        if not addresses[ids[0]].off_grid and stem not in held:
            names[ids.pop(0)] = stem
        suffixes = ("".join(s) for size in count(1) for s in product(ascii_lowercase, repeat=size))
        for id in ids:
            names[id] = next(stem + s for s in suffixes if (stem + s).casefold() not in taken)
            taken.add(names[id].casefold())
    return names
