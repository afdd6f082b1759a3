"""A finished sheet, as both back ends take it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from .figures import Figure, Text, View
from .layout import Detail, Paper

TITLE_BLOCK = "TITLE_BLOCK"
TAGS = (
    "PROJECT", "CLIENT", "ADDRESS", "ENGINEER", "SIGNATURE", "DRAWING", "SHEET", "MODEL", "VERSION",
    "SCALE", "SIZE", "DATE", "REVISION",
)  # fmt: skip


class Entry(NamedTuple):
    """A place in a title block: how its value is written, and how long that may be."""

    tag: str
    lettering: Text
    room: float


@dataclass(frozen=True)
class Blank:
    """A title block before it is filled in."""

    form: tuple[Figure, ...]
    entries: tuple[Entry, ...]
    width: float
    height: float


@dataclass(frozen=True)
class TitleBlock:
    """Its rules and captions, and its entries by attribute tag, about its bottom left corner."""

    form: tuple[Figure, ...]
    entries: tuple[tuple[str, Text], ...]
    origin: tuple[float, float]


class Listing(NamedTuple):
    """What the sheet list and the bending schedule say of a sheet."""

    number: str
    name: str
    scales: str
    paper: Paper
    marks: frozenset[str]  # of the bars that are to be built from it


@dataclass(frozen=True)
class Sheet:
    number: str
    name: str
    subject: str  # one ASCII word, for the file's name
    paper: Paper
    details: tuple[Detail, ...]
    margin: tuple[View, ...]  # the frame, stamps and key
    title_block: TitleBlock
    stamps: tuple[str, ...]
    project: str

    @property
    def views(self) -> tuple[View, ...]:
        return (*self.margin, *(view for detail in self.details for view in detail.views))

    @property
    def members(self) -> frozenset[str]:
        return frozenset(member for detail in self.details for member in detail.members)

    @property
    def listing(self) -> Listing:
        marks = frozenset(mark for each in self.details if each.copies for mark in each.marks)
        return Listing(self.number, self.name, scales_of(self.details), self.paper, marks)


def scales_of(details: Iterable[Detail]) -> str:
    scales = {view.scale for detail in details for view in detail.views if view.scale}
    return ", ".join(f"1:{scale}" for scale in sorted(scales, reverse=True)) or "–"
