"""Bars that the engineer fixes, in the trade's notation. They are verified, and never chosen."""

from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from typing import Annotated, Any, NamedTuple

from pydantic import AfterValidator, Field

from ..model.building import Building, Member
from ..model.notices import Notice, Refusal, name_some
from . import notation
from .bars import Bar
from .notation import Counted, Spaced
from .tables import Table

KEYS = {
    "column": ("bars", "bars_per_side", "hoops"),
    "beam": ("top", "bottom", "hoops"),
    "wall": ("bars", "end_length_mm", "hoops", "vertical", "horizontal"),
}


def _upright_bars(text: str) -> Counted | Spaced:
    return _mesh(text) if notation.is_spaced(text) else notation.counted(text)


def _mesh(text: str) -> Spaced:
    mesh = notation.spaced(text)
    if mesh.legs or mesh.elsewhere != mesh.spacing:
        raise ValueError(f'"{text}" must have one spacing and no legs, as "Ø10/200"')
    return mesh


def _hoops(text: str) -> Spaced:
    hoops = notation.spaced(text)
    if hoops.both_faces:
        raise ValueError(f'in "{text}", give the number of legs instead, as "Ø8/100, 4 legs"')
    return hoops


def _readable(read: Callable[[str], object]) -> AfterValidator:
    """The text is kept as it was written."""

    def check(text: str) -> str:
        read(text)
        return text

    return AfterValidator(check)


_OnASide = Annotated[int, Field(ge=2, le=50)]


class Bars(Table):
    # Up a column, or in each boundary element of a wall: "4Ø20+4Ø16", or for a wall "Ø16/120".
    bars: Annotated[str, _readable(_upright_bars)] | None = None
    bars_per_side: tuple[_OnASide, _OnASide] | None = None  # along b, then h, with the corners
    top: Annotated[str, _readable(notation.along_span)] | None = None  # "4Ø16 | 2Ø16 | 3Ø16"
    bottom: Annotated[str, _readable(notation.along_span)] | None = None
    hoops: Annotated[str, _readable(_hoops)] | None = None  # "Ø8/100/200, 4 legs"
    vertical: Annotated[str, _readable(_mesh)] | None = None  # on each face of a wall's web
    horizontal: Annotated[str, _readable(_mesh)] | None = None
    end_length_mm: Annotated[int, Field(ge=150, le=10_000)] | None = None  # of a boundary element


class GivenBars(Bars):
    members: tuple[str, ...] = Field(min_length=1)


class Given(NamedTuple):
    """What is fixed for one member. The rest of its bars are chosen."""

    bars: Counted = ()
    bars_at: Spaced | None = None  # where they are given by their spacing
    bars_per_side: tuple[int, int] | None = None
    # Top, then bottom: three sets each.
    faces: tuple[tuple[Counted, ...], tuple[Counted, ...]] = ((), ())
    hoops: Spaced | None = None
    vertical: Spaced | None = None
    horizontal: Spaced | None = None
    end_length: int | None = None


NOTHING = Given()


def given_by_member(entries: Iterable[GivenBars], building: Building) -> dict[str, Given]:
    """Where two entries give a member the same key, the later holds."""
    keys: dict[str, dict[str, Any]] = {}
    for entry in entries:
        own = entry.model_dump(exclude={"members"}, exclude_none=True)
        for name in entry.members:
            _refuse_unsuited(_member(name, building), own)
            keys[name] = keys.get(name, {}) | own
    return {name: _read(Bars.model_construct(**own)) for name, own in keys.items()}


def given_notices(given: Mapping[str, Given], bars: Iterable[Bar] = ()) -> tuple[Notice, ...]:
    if not given:
        return ()
    message = (
        f"The engineer gives bars in the project file for {name_some(list(given))}. "
        "Their sizes, numbers and spacings are only verified. Their lengths, laps and hooks are "
        "the program's."
    )
    notices = [Notice("given-bars", "info", message, tuple(given))]
    if added := list(dict.fromkeys(b.member for b in bars if _is_added(b, given.get(b.member)))):
        message = (
            f"Ties, side or inclined bars that were not given are added to {name_some(added)}. "
            "The checks count on them."
        )
        notices.append(Notice("given-bars-added", "warning", message, tuple(added)))
    return tuple(notices)


def _is_added(bar: Bar, given: Given | None) -> bool:
    """What someone who checks an existing drawing would not expect."""
    if given and bar.role == "tie":
        return bool(given.hoops and not given.hoops.legs)
    return bool(given) and bar.role in ("side", "inclined")


def unplaceable(name: str, reason: str) -> Refusal:
    return Refusal("given-bars", f"The bars given for {name} cannot be placed: {reason}", [name])


def _member(name: str, building: Building) -> Member:
    if name not in building.members:
        near = get_close_matches(name, building.members, 1)
        raise Refusal(
            "given-bars",
            f"[[design.bars]] names {name}, but no member has that name. "
            + (f"Is it {near[0]}?" if near else "`armatura inspect` lists the names."),
        )
    return building.members[name]


def _refuse_unsuited(member: Member, keys: Mapping[str, Any]) -> None:
    name, kind = member.id, member.kind
    if kind not in KEYS:
        raise unplaceable(
            name, f"it is a {kind}, and only those of a {' or '.join(KEYS)} can be given."
        )
    if (wrong := [key for key in keys if key not in KEYS[kind]]) or not keys:
        cause = f"takes no {' or '.join(wrong)}" if wrong else "is named with no bars"
        raise unplaceable(name, f"a {kind} {cause}. Its keys are {', '.join(KEYS[kind])}.")


def _read(table: Bars) -> Given:
    top, bottom = (notation.along_span(text) if text else () for text in (table.top, table.bottom))
    bars = _upright_bars(table.bars) if table.bars else ()
    return Given(
        bars=() if isinstance(bars, Spaced) else bars,
        bars_at=bars if isinstance(bars, Spaced) else None,
        bars_per_side=table.bars_per_side,
        faces=(top, bottom),
        hoops=_hoops(table.hoops) if table.hoops else None,
        vertical=_mesh(table.vertical) if table.vertical else None,
        horizontal=_mesh(table.horizontal) if table.horizontal else None,
        end_length=table.end_length_mm,
    )
