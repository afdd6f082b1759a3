"""The names and the grid of an earlier revision, which a project's members keep.

They are read from a results.json, or from the shorter file with the same keys that `init` writes.
"""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import shapely
from pydantic import BaseModel, ConfigDict, ValidationError

from ..ingest.assembly.lineage import known
from ..ingest.assembly.tolerances import HEADROOM
from ..ingest.encodings import decoded
from ..ingest.options import Known, Register
from ..model.building import BASE, Building, GridAxis, Point, Point3, Storey
from ..model.notices import Notice, Refusal

if TYPE_CHECKING:
    from .project import Project


class Record(BaseModel):
    """Other keys are passed over, since a later version may add some."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class MemberRecord(Record):
    id: str
    kind: str
    storey: str
    source: tuple[str, ...] = ()
    start_m: Point3
    end_m: Point3
    outline_m: tuple[Point, ...] = ()
    b_mm: float = 0
    h_mm: float = 0
    b_axis_deg: float = 0
    shape: str = ""
    form: str = ""
    location: str = ""
    status: str = ""

    def known(self, storey: int) -> Known:
        start, end = self.start_m, self.end_m
        if len(self.outline_m) > 2 and self.kind != "stair":
            middle = shapely.Polygon(self.outline_m).centroid
            start = end = (middle.x, middle.y, 0.0)
        return Known(self.id, self.kind, storey, frozenset(self.source), start, end)


class StoreyRecord(Record):
    name: str
    elevation_m: float


class AxisRecord(Record):
    name: str
    start_m: Point
    end_m: Point


class BlockRecord(Record):
    block: str = ""
    storeys: tuple[StoreyRecord, ...]
    grid: tuple[AxisRecord, ...] = ()

    def storey_of(self, member: MemberRecord) -> int:
        names = [storey.name for storey in self.storeys]
        return names.index(member.storey) if member.storey in names else BASE


class BarRecord(Record):
    member: str
    role: str = ""
    diameter_mm: float
    count: int
    spacing_mm: float | None = None
    mass_kg: float


class Results(BlockRecord):
    members: tuple[MemberRecord, ...]
    by_others: tuple[MemberRecord, ...] = ()
    blocks: tuple[BlockRecord, ...] = ()
    bars: tuple[BarRecord, ...] | None = None  # None where nothing was designed
    quantities: dict[str, float] | None = None

    def by_block(self) -> Iterator[tuple[BlockRecord, list[MemberRecord]]]:
        blocks, members = self.blocks or (self,), (*self.members, *self.by_others)
        letters = [block.block for block in blocks]
        homes = [m.id.partition(".")[0] for m in members]
        homes = [home if home in letters else letters[0] for home in homes]
        for block in blocks:
            yield block, [m for m, home in zip(members, homes, strict=True) if home == block.block]


def read_results(path: Path) -> Results:
    """Of an output folder, its results.json."""
    try:
        path = path / "results.json" if path.is_dir() else path
        return Results.model_validate_json(decoded(path.read_bytes())[0])
    except ValidationError as error:
        problem = error.errors()[0]
        where = "".join(f"{part}: " for part in problem["loc"][:3])
        message = f"{path} is not a results.json or a names file ({where}{problem['msg']})."
        raise Refusal("not-results", f"{message} Give one that Armatura wrote.") from error
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        message = f"Cannot read {path}: {cause}. Check the name and the folder."
        raise Refusal("not-results", message) from error


def read_registers(path: Path) -> dict[str, Register]:
    return {
        block.block: Register(
            tuple(Storey(storey.name, storey.elevation_m) for storey in block.storeys),
            tuple(GridAxis(a.name, a.start_m, a.end_m) for a in block.grid if a.start_m != a.end_m),
            tuple(member.known(block.storey_of(member)) for member in members),
        )
        for block, members in read_results(path).by_block()
    }


def register_of(building: Building) -> Register:
    def in_source(point: Point) -> Point:
        return building.placement.to_source((*point, 0.0))[:2]

    return Register(
        building.storeys,
        tuple(GridAxis(a.name, in_source(a.start), in_source(a.end)) for a in building.grid),
        tuple(known(member, building.placement) for member in building.members.values()),
    )


def names_text(buildings: Sequence[Building]) -> str:
    """A line for each member."""

    def rounded(point: Sequence[float]) -> list[float]:
        return [round(value, 3) + 0.0 for value in point]

    blocks: list[dict[str, Any]] = []
    members = []
    for building in buildings:
        register = register_of(building)
        storeys = [{"name": s.name, "elevation_m": s.elevation} for s in register.storeys]
        grid = [
            {"name": a.name, "start_m": rounded(a.start), "end_m": rounded(a.end)}
            for a in register.grid
        ]
        blocks.append({"block": building.block, "storeys": storeys, "grid": grid})
        members += [
            {"id": m.id, "kind": m.kind, "storey": building.storey_name(m.storey)}
            | {"source": sorted(m.sources), "start_m": rounded(m.start), "end_m": rounded(m.end)}
            for m in register.members
        ]
    lists = {"storeys": blocks[0]["storeys"], "grid": blocks[0]["grid"], "members": members}
    lists |= {"blocks": blocks} if len(blocks) > 1 else {}
    texts = (
        f' "{key}": [\n  ' + ",\n  ".join(json.dumps(row) for row in rows) + "\n ]"
        for key, rows in lists.items()
    )
    return '{\n "format": 1,\n' + ",\n".join(texts) + "\n}\n"


def revision_notices(building: Building, project: "Project") -> Iterator[Notice]:
    """Where a revised model could make a name or a number mean another member."""
    registers = project.options.registers
    own = [entry for entry in project.override if not entry.proposed]
    placed = [entry for entry in project.add if entry.needs_setting_out]
    if not registers:
        inferred = any(notice.code == "grid-inferred" for notice in building.notices)
        if inferred and any(entry.members or entry.grid for entry in own):
            message = (
                "Overrides select by name or grid position, and the grid is drawn from the "
                "columns, so a revised model may give those names to other members. Keep a copy "
                'of results.json, and give it as "names" in the project file.'
            )
            yield Notice("names-not-kept", "warning", message)
        return
    earlier = registers.get(building.block)
    if earlier is None or not _same_storeys(earlier.storeys, building.storeys):
        message = (
            "The storeys or blocks are not those of the names file, so names and storey numbers "
            'may mean other members now. Remove "names", check the overrides against "armatura '
            'inspect", and then give its results.json as "names".'
        )
        yield Notice("names-outdated", "error" if own or placed else "warning", message)


def _same_storeys(old: Sequence[Storey], new: Sequence[Storey]) -> bool:
    """Whether each number means what it did. Heights may change, and the top may gain or lose."""
    names = [storey.name for storey in old]
    if any(s.name in names and names.index(s.name) != index for index, s in enumerate(new)):
        return False
    return len(old) == len(new) or all(
        a.name == b.name or abs(a.elevation - b.elevation) < HEADROOM / 2
        for a, b in zip(old, new, strict=False)
    )
