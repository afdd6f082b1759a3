"""Overrides that change what the assembler builds: roles and removals."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ...ingest.assembly.orientation import in_source
from ...ingest.assembly.tolerances import FLOOR_BAND
from ...ingest.options import Options, Removal, Role
from ...ingest.parts import Part, Source
from ...model.building import Beam, Building, Column, Footing, Member, Slab, Stair, Wall
from ...model.notices import Notice, Refusal, name_some
from .choices import notice_of, refuse_unsuited
from .selection import Candidate, elements_of, members_of, refuse_unmatched, selected
from .setting_out import SettingOut
from .tables import Override


@dataclass
class Restructuring:
    """Its overrides select from the building as it is drawn, by the names that it has there."""

    source: Source
    plans: Sequence[SettingOut]
    _roles: dict[int, Role] = field(default_factory=dict)  # by the identity of the part
    _removed: dict[str, tuple[Override, Removal]] = field(default_factory=dict)
    _notices: list[tuple[SettingOut, Notice]] = field(default_factory=list)

    def take(self, entries: Sequence[Override]) -> None:
        members = members_of(self.plans, self.source.parts)
        for entry in entries:
            by_member = entry.role is None or entry.members or entry.kinds
            among = members if by_member else elements_of(self.plans, self.source.parts)
            found = selected(entry, among)
            refuse_unmatched(entry, found, among)
            if entry.role:
                parts = self._parts(entry, found, members)
                self._roles |= dict.fromkeys(map(id, parts), entry.role)
            else:
                refuse_unsuited(entry, found)
                self._remove(entry, found, members)
            for plan in self.plans:
                if names := sorted({each.id for each in found if each.plan is plan}):
                    self._notices.append((plan, notice_of(entry, names)))

    def _parts(
        self, entry: Override, found: Sequence[Candidate], members: Sequence[Candidate]
    ) -> list[Part]:
        """A role is an element's, so it cannot change for only a length of one."""
        parts = {id(part): part for each in found for part in _drawn_as(each)}
        if not parts:
            message = f"{entry.place}: {found[0].id} is not in the source, so it has no role."
            raise Refusal("override", f"{message} Give it remove = true instead.")
        if found[0].member:
            chosen = {each.id for each in found}
            rest = [
                each.id
                for each in members
                if each.id not in chosen and any(id(part) in parts for part in _drawn_as(each))
            ]
        else:
            rest = [
                each.plan.storeys[storey].name
                for each in found
                for storey in sorted(each.storeys - set(map(each.plan.storey, entry.storeys)))
                if entry.storeys
            ]
        if rest:
            raise Refusal(
                "override",
                f"{entry.place}: the source draws what is selected in one piece with "
                f"{name_some(list(dict.fromkeys(rest)), 6)}, and a role is the whole element's. "
                "Select those too, or use remove = true and [[add]].",
            )
        return list(parts.values())

    def _remove(
        self, entry: Override, found: Sequence[Candidate], members: Sequence[Candidate]
    ) -> None:
        for each in found:
            assert each.member is not None
            self._removed.pop(each.id, None)
            if entry.remove and isinstance(each.member, Stair):
                self._roles |= dict.fromkeys(map(id, self._parts(entry, found, members)), "ignored")
            elif entry.remove:
                plan = in_source(each.member.footprint, each.plan.placement)
                sources = frozenset(each.member.source)
                removal = Removal(each.kind, sources, plan, *_heights(each.member))
                self._removed[each.id] = entry, removal

    def applied(self, source: Source, options: Options) -> tuple[Source, Options]:
        """A DXF figure has one id in all its storeys. With another role it needs its own."""
        roles_by_id = defaultdict(set)
        for part in self.source.parts:
            roles_by_id[part.id].add(self._roles.get(id(part)))
        parts, roles = [], {}
        for part in source.parts:
            if role := self._roles.get(id(part)):
                if len(roles_by_id[part.id]) > 1:
                    part = replace(part, id=f"{part.id}#{role}")
                roles[part.id] = role
            parts.append(part)
        removed = tuple(removal for _, removal in self._removed.values())
        roles |= {key: role for key, role in options.roles.items() if key not in roles}
        return replace(source, parts=tuple(parts)), replace(options, roles=roles, removed=removed)

    def noted(self, buildings: Sequence[Building]) -> Iterator[Building]:
        letters = [building.block for building in buildings]
        for building in buildings:
            self._refuse_survivors(building)
            notices = (
                notice
                for plan, notice in self._notices
                if building.block == (plan.block if plan.block in letters else letters[0])
            )
            yield replace(building, notices=(*building.notices, *notices))

    def _refuse_survivors(self, building: Building) -> None:
        for name, (entry, removal) in self._removed.items():
            for member in building.members.values():
                if member.kind != removal.kind or not removal.sources & set(member.source):
                    continue
                plan = in_source(member.footprint, building.placement)
                level = abs(_heights(member)[1] - removal.top) < FLOOR_BAND
                if level and plan.intersection(removal.plan).area > 0.9 * removal.plan.area:
                    raise Refusal(
                        "override",
                        f"{entry.place}: {name} cannot be removed, as it is cast in one with what "
                        'is added beside it. Give its element role = "ignored" instead.',
                    )


def _drawn_as(candidate: Candidate) -> Iterator[Part]:
    """Of the parts with a member's ids, those at its level."""
    member = candidate.member
    for part in candidate.parts:
        bottom, top = _heights(member) if member else (part.solid.bottom, part.solid.top)
        twins = sum(other.id == part.id for other in candidate.parts) > 1
        overlap = min(top, part.solid.top) - max(bottom, part.solid.bottom)
        if not twins or overlap > min(top - bottom, part.solid.height) / 2:
            yield part


def _heights(member: Member) -> tuple[float, float]:
    match member:
        case Column():
            return member.foot[2], member.head[2]
        case Wall():
            return member.bottom, member.top
        case Slab():
            return member.top - member.thickness, member.top
        case Footing():
            return member.top - member.depth, member.top
    beam = member.strip if isinstance(member, Stair) else member
    assert isinstance(beam, Beam)
    low, high = sorted((beam.start[2], beam.end[2]))
    return low - beam.section.h, high
