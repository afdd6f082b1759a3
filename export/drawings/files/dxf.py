"""Each sheet as a DXF file: views at true size in model space, seen through a paper layout."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..drafting.figures import Box, View, box_of
from ..drafting.sheet import Sheet
from .records import Records, Space
from .template import template

BAND_GAP = 5000.0  # mm in model space between the views of one scale and those of the next


class _Band(NamedTuple):
    """Room in model space for the views of one scale, arranged as on the sheet."""

    space: Space
    views: Sequence[View]
    window: Box  # on the paper


def write_dxf(sheets: Iterable[Sheet], folder: Path) -> list[Path]:
    """Write one file a sheet. Sheets that an earlier run left in the folder are not touched."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for sheet in sheets:
        paths.append(folder / f"{sheet.number}-{sheet.subject}.dxf")
        paths[-1].write_text(_file(sheet), "utf-8", errors="replace")
    return paths


def _file(sheet: Sheet) -> str:
    by_scale: dict[int | None, list[View]] = {}
    for view in sheet.views:
        by_scale.setdefault(view.scale, []).append(view)
    scaled = {scale: views for scale, views in by_scale.items() if scale}
    blank = template(sheet.paper, tuple(scaled))
    records = Records(blank.first_free, blank.block_table)
    records.add_title_block(sheet.title_block, blank.title_block, blank.paper)
    values: dict[str, object] = {"number": sheet.number}
    for band in _bands(scaled, blank.model):
        values.update(_viewport(band))
        for view in band.views:
            records.add(band.space._replace(origin=band.space.point(view.origin)), view.figures)
    for view in by_scale.get(None, ()):
        records.add(Space(blank.paper, view.origin, is_paper=True), view.figures)
    return blank.text % (values | records.finished())


def _bands(by_scale: dict[int, list[View]], model: str) -> Iterator[_Band]:
    """The first view keeps its own coordinates, so that a plan lies on the building's axes."""
    corner = None  # the top right of the band before
    for scale, views in by_scale.items():
        window = box_of(views).grown(1.0)
        shift = -scale * views[0].origin[0], -scale * views[0].origin[1]
        if corner:
            shift = corner[0] + BAND_GAP - scale * window.left, corner[1] - scale * window.top
        space = Space(model, shift, scale)
        corner = space.point((window.right, window.top))
        yield _Band(space, views, window)


def _viewport(band: _Band) -> dict[str, float]:
    window, scale = band.window, band.space.scale
    x, y = (window.left + window.right) / 2, (window.bottom + window.top) / 2
    seen_x, seen_y = band.space.point((x, y))
    values = {
        "x": x, "y": y, "width": window.width, "height": window.height,
        "seen_x": seen_x, "seen_y": seen_y, "seen_height": scale * window.height,
    }  # fmt: skip
    return {f"{scale}.{key}": float(value) for key, value in values.items()}
