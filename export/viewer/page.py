"""Writes the viewer's page."""

import html
import json
from collections.abc import Sequence
from importlib import resources
from pathlib import Path
from string import Template

from ..title import Title
from .scene import Scene, scene_data


def write_viewer(scenes: Sequence[Scene], title: Title, path: Path) -> None:
    """There is a scene for each block. All are drawn in the axes of the first."""
    blocks = [scene_data(scene, scenes[0].building.placement) for scene in scenes]
    here = resources.files(__package__)
    values = {
        "title": html.escape(title.project),
        "stamp": "PRELIMINARY" if title.preliminary else "",
        "blocks": json.dumps(blocks, separators=(",", ":"), allow_nan=False).replace(
            "<", "\\u003c"
        ),
        "script": here.joinpath("page.js").read_text("utf-8"),
    }
    # plotly's script is five megabytes, which are copied as they are.
    plotly = resources.files("plotly").joinpath("package_data/plotly.min.js").read_bytes()
    before, after = (
        Template(part).substitute(values).encode(errors="replace")
        for part in here.joinpath("page.html").read_text("utf-8").split("$plotly")
    )
    with path.open("wb") as file:
        file.writelines((before, plotly, after))
