"""The tasks that write one building's documents into a folder.

The libraries are slow to import, so each is imported when its document is asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..design.outcome import Outcome
from ..export.title import Title
from ..export.viewer import Scene

if TYPE_CHECKING:
    from ..export.drawings import DrawingSet, Listing, Page, Sheet

Plotted = list[tuple["Listing", "Page"]]

SLOW_SERIES = (6, 7, 4, 5)  # of sheets: beams, slabs, columns and walls
PACKAGES = {"drawings": "drawings", "report": "report", "ifc": "ifc", "schedule": "schedules"}


class Task(NamedTuple):
    output: str
    folder: Path
    work: Callable[[], Plotted | None]  # what it has drawn, for drawings.pdf


def import_writers(wanted: Collection[str]) -> None:
    """Beforehand, so that two processes do not each spend a second on it."""
    for output in (output for output in PACKAGES if output in wanted):
        import_module(f"..export.{PACKAGES[output]}", __package__)
    if "drawings" in wanted or "report" in wanted:
        from ..export import fonts

        fonts.register()


def _series_in_order() -> list[int]:
    from ..export.drawings import SERIES

    return list(dict.fromkeys((*SLOW_SERIES, *SERIES)))


def scene_of(outcome: Outcome) -> Scene:
    frame, modes = outcome.analysis.frame, outcome.analysis.seismic.modes
    return Scene(outcome.building, frame, outcome.notices, outcome.verdicts, modes)


@dataclass(frozen=True)
class Documents:
    """Of one block."""

    outcome: Outcome
    title: Title
    folder: Path

    def tasks(self, wanted: Collection[str]) -> list[Task]:
        """In any order, but all before `binding`. The slowest come first."""
        digits = _series_in_order() if "drawings" in wanted else []
        sheets = [("drawings", partial(self._series, digit)) for digit in digits]
        works: list[tuple[str, Callable[[], Plotted | None]]] = [
            *sheets[:1],
            ("report", self._report),
            ("ifc", self._ifc),
            ("schedule", self._schedule),
            *sheets[1:],
            ("opensees", self._opensees),
        ]
        return [Task(output, self.folder, work) for output, work in works]

    def binding(self, body: Plotted) -> Task:
        """Draws the sheets that list the others, and writes them all as one PDF."""
        return Task("drawings", self.folder, partial(self._bind, body))

    @cached_property
    def _drawings(self) -> DrawingSet:
        from ..export.drawings import drawing_set

        return drawing_set(self.outcome, self.title)

    def _series(self, digit: int) -> Plotted:
        return self._plotted(self._drawings.series(digit))

    def _plotted(self, sheets: Sequence[Sheet]) -> Plotted:
        """Only the pages are kept, which are far smaller than the sheets."""
        from ..export.drawings import page_of, write_dxf

        write_dxf(sheets, self.folder / "drawings")
        return [(sheet.listing, page_of(sheet)) for sheet in sheets]

    def _bind(self, body: Plotted) -> None:
        from ..export.drawings import write_pages

        general, schedule = self._drawings.covers(listing for listing, _ in body)
        pages = [page for _, page in (*body, *self._plotted([*general, *schedule]))]
        write_pages(sorted(pages, key=lambda page: page.number), self.folder / "drawings.pdf")

    def _report(self) -> None:
        from ..export.report import write_report

        write_report(self.outcome, self.title, self.folder / "report.pdf")

    def _ifc(self) -> None:
        from ..export.ifc import write_ifc

        write_ifc(self.outcome, self.title, self.folder / "structure.ifc")

    def _schedule(self) -> None:
        from ..export import schedules

        outcome, title, folder = self.outcome, self.title, self.folder
        bars = outcome.bars
        schedules.write_csv(outcome.building, bars, outcome.verdicts, folder / "schedule.csv")
        schedules.write_workbook(outcome, title, folder / "schedule.xlsx")
        grade, stamp = outcome.analysis.basis.steel.name, schedules.stamp(outcome, title)
        schedules.write_bvbs(bars, grade, title.project, stamp, folder / "schedule.abs")

    def _opensees(self) -> None:
        from ..export.opensees import write_opensees

        write_opensees(self.outcome.analysis, self.folder / "opensees.py")
