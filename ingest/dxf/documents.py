"""One DXF file: its unit, its layers, and the plans or the 3D model in it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from shapely import Polygon

from ...model.notices import Refusal, name_some
from ..assembly.journal import Remark
from ..assembly.tolerances import HEADROOM
from ..finder import Finder
from ..options import LayerRole, Options
from ..plan import polygons
from ..solids import Solid
from .drawing import Drawing, Figure, Shell, Stroke, Text
from .file.entities import REFERENCE, UNREADABLE
from .file.loading import load
from .findings import Findings
from .guesses import uprights_by_shape
from .layers import Layer, are_concrete, by_layer, name_layers
from .members.framing import NEAR
from .members.uprights import distinct, find_masonry, find_uprights, find_walls, note_leftovers
from .plans import Plan, Recogniser
from .sheets import View, find_views
from .shells import bodies_of
from .text import labels
from .text.words import is_joinery, layer_role, names_steel_members, without_scale
from .units import METRES, figures_of, judge_unit

LONGEST_EDGE = 15.0  # m: a longer line of unknown kind may be a border, which joins two plans
BESIDE = 1.5  # m: a text further than this from a plan may be of a schedule
MEMBER_ROLES = ("column", "wall", "beam", "slab", "footing")
MAP_LAYERS = "If that is wrong, map them in [dxf.layers]: armatura init writes the table."
HIDDEN = Remark(
    "layer-switched-off",
    "warning",
    "These layers are named for members, but are frozen or switched off and are not read",
    MAP_LAYERS,
)
STEEL = Remark(
    "steel-layer",
    "warning",
    "These layers are named for steel members, which are not read",
    MAP_LAYERS,
)
NO_CONCRETE = Remark(
    "no-concrete-drawn", "warning", "These layers show no columns or concrete walls", MAP_LAYERS
)
ANY_WALL = Remark(
    "wall-layer-guessed",
    "warning",
    "These layers do not say whether their walls are concrete",
    MAP_LAYERS,
)


class Document:
    def __init__(self, path: Path, options: Options) -> None:
        self.path, self.options, self.findings = path, options, Findings()
        drawing, hidden, header = load(path, self.findings)
        self.layers = name_layers(drawing, options.plans.layers, hidden)
        for name, (_, basis) in self.layers.items():
            if basis == "switched off" and layer_role(name) in (*MEMBER_ROLES, "any wall"):
                self.findings.note(HIDDEN, name)
            elif basis == "name" and names_steel_members(name):
                self.findings.note(STEEL, name)
        self.drawing = drawing
        shells = [s for s in drawing.shells if self.role(s.layer) not in ("ignored", "text")]
        bodies = [body for body in bodies_of(shells) if body[1].height > 0]
        tall = [solid for _, solid in bodies if solid.height**2 > solid.plan.area > 0]
        figures = [figures_of(self.on("column", "wall"))]
        if len(figures[0]) < 4:
            figures += map(figures_of, by_layer(self.on("auto", "infill")))
        figures += [[outline for solid in tall for outline in polygons(solid.plan)]]
        chosen = options.plans.unit
        self.unit = judge_unit(figures, header, chosen, path.name, self.findings, self._masonry_at)
        self.findings.unit = metres = METRES[self.unit]
        self.drawing = drawing.scaled(metres)
        self.bodies: list[tuple[list[Shell], Solid]] = []
        if sum(solid.height * metres > HEADROOM for solid in tall) > 2:
            self.bodies = [(own, solid.moved(np.diag([*[metres] * 3, 1]))) for own, solid in bodies]
        else:
            self._flatten_faces()
        self.plans: list[Plan] = []

    def role(self, layer: str) -> LayerRole:
        return self.layers[layer].role

    def on(self, *roles: LayerRole) -> list[Stroke]:
        return [stroke for stroke in self.drawing.strokes if self.role(stroke.layer) in roles]

    def find_plans(self, as_foundation: Callable[[Plan], bool | None]) -> None:
        texts = [text for text in self.drawing.texts if self.role(text.layer) != "ignored"]
        self._settle_walls()
        placed = Finder((text, text.point) for text in texts)
        concrete = self._uprights(placed)
        uprights = concrete or self._masonry_alone()
        near = Finder((figure, figure.outline) for figure in uprights)
        framing = self.on("beam", "slab", "wall", "footing", "infill")
        unknown = [stroke for stroke in self.on("auto") if near.near(stroke.line, NEAR)]
        framing += [] if self.on("beam") else [s for s in unknown if s.line.length < LONGEST_EDGE]
        strokes = [
            stroke for stroke in self.drawing.strokes if self.role(stroke.layer) != "ignored"
        ]
        views = find_views(uprights, framing, self.on("grid") or unknown, strokes, texts)
        inches = self.unit in ("in", "ft")
        schedules = [self._schedule(view, inches) for view in views]
        shared = {mark: size for schedule in schedules for mark, size in schedule.items()}
        for number, (view, schedule) in enumerate(zip(views, schedules, strict=True), 1):
            view.uprights = view.uprights if concrete else []
            plan = Plan(self.path.name, number, view, Findings(self.findings.unit))
            plan.title = without_scale(title.words) if (title := view.title) else ""
            reader = Recogniser(plan, self.layers, inches, self.options.assumed_slab)
            reader.recognise(schedule or shared, as_foundation(plan))
            self.plans.append(plan)

    @staticmethod
    def _schedule(view: View, inches: bool) -> dict[str, labels.Size]:
        beside = [text for text in view.texts if not view.hull.dwithin(text.point, BESIDE)]
        return dict(labels.schedule_rows(beside, inches))

    def _flatten_faces(self) -> None:
        """In a plan, a face is a fill."""
        fills = (
            Stroke(shell.id, shell.layer, shell.kind, np.vstack([face, face[:1]])[:, :2], True)
            for shell in self.drawing.shells
            for face in shell.faces
            if len(face) > 2 and np.ptp(face[:, :2], axis=0).all()
        )
        self.drawing = replace(self.drawing, strokes=(*self.drawing.strokes, *fills), shells=())

    def _settle_walls(self) -> None:
        architectural = any(map(is_joinery, self.layers)) or not self.on("beam", "slab", "footing")
        for strokes in by_layer(self.on("infill")):
            name = strokes[0].layer
            if self.layers[name].basis == "unsure":
                concrete = are_concrete(strokes, self.on("beam"), architectural)
                self.layers[name] = Layer("wall" if concrete else "infill", "shape")
                taken = "concrete" if concrete else "masonry, a load"
                self.findings.note(ANY_WALL, f"{name} is taken as {taken}")

    def _uprights(self, texts: Finder[Text]) -> list[Figure]:
        found = find_uprights(self.on("column", "wall"), texts, self.findings)
        for figure in found:
            if all(self.role(stroke.layer) == "wall" for stroke in figure.strokes):
                figure.claim = "wall"
        used = {stroke for figure in found for stroke in figure.strokes}
        faces = [
            stroke for stroke in self.on("wall") if stroke.region is None and stroke not in used
        ]
        found = distinct([*found, *find_walls(faces, found)])
        note_leftovers(self.on("column", "wall"), found, self.findings)
        columns = [figure for figure in found if figure.claim == "column"]
        guessed = uprights_by_shape(self.on("auto"), columns, self.on("beam"), texts, self.findings)
        return distinct([*found, *guessed])

    def _masonry_at(self, metres: float) -> list[Polygon]:
        walls = Drawing(tuple(self.on("infill")), (), ()).scaled(metres)
        return [wall.outline for wall in find_masonry(walls.strokes, [])]

    def _masonry_alone(self) -> list[Figure]:
        """An architect's plan may have no concrete yet. A frame can be added to it, or proposed."""
        walls, refusal = find_masonry(self.on("infill"), []), self._no_structure()
        if not walls or refusal.notice.code != "no-structure":
            raise refusal
        for layer in sorted({stroke.layer for stroke in self.drawing.strokes}):
            self.findings.note(NO_CONCRETE, layer)
        return walls

    def _no_structure(self) -> Refusal:
        name = self.path.name
        for remark in (REFERENCE, HIDDEN, UNREADABLE):
            if cases := self.findings.remarks.get(remark):
                listed = name_some(list(dict.fromkeys(detail for detail, _ in cases)), 6)
                message = f"{name} shows no structure. {remark.finding}: {listed}. {remark.advice}"
                return Refusal(remark.code, message)
        if not self.drawing.strokes:
            message = f"{name} has no lines in model space. Put the plan there, at full size."
            return Refusal("no-structure", message)
        layers = name_some(sorted({stroke.layer for stroke in self.drawing.strokes}), 8)
        return Refusal(
            "no-structure",
            f"{name} shows no columns or concrete walls on its layers ({layers}). Give a "
            'structural plan, or map their layer to "column" or "wall" in [dxf.layers] and set '
            "unit in [dxf].",
        )
