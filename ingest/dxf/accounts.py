"""Name the members after their entities, and account for every other entity of a file."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ...model.notices import LedgerEntry
from ..assembly.journal import Remark
from ..finder import Finder
from ..options import LayerRole
from .documents import MAP_LAYERS, Document
from .drawing import SNAP, Figure, Stroke
from .layers import Layer
from .plans import Plan

WHOLE_LAYER = 0.9  # a layer with this share of its entities in one role has that role

BY_SHAPE = Remark(
    "layer-guessed",
    "warning",
    "The names of these layers say nothing, so they are read by their shapes",
    MAP_LAYERS,
)
NOT_READ = Remark(
    "layer-not-used", "info", "No member is recognised on these layers of unknown name", MAP_LAYERS
)
UNUSED: Mapping[LayerRole, str] = {
    "column": "on a column layer, but no part of a column's outline",
    "wall": "on a wall layer, but no part of a wall's outline",
    "infill": "on a masonry layer, but no face of a wall",
    "beam": "on a beam layer, but no edge or centre line of a beam",
    "slab": "on a slab layer, but no edge of a panel",
    "footing": "on a footing layer, but no outline round a column or wall",
    "void": "on a layer of openings",
    "stair": "on a stair layer, but within no bay",
    "auto": "its layer's name says nothing, and its shape is no member's",
}


def name_figures(figures: Sequence[Figure], prefix: str) -> dict[Figure, str]:
    """By the handle of an entity that draws it. One that draws several is numbered."""
    ids: dict[Figure, str] = {}
    uses: Counter[str] = Counter()
    for figure in figures:
        handles = [stroke.id for stroke in figure.strokes]
        handles = handles or [figure.label.id if figure.label else "bay"]
        handle = min(handles, key=lambda each: uses[each])
        uses[handle] += 1
        ids[figure] = prefix + handle + (f"#{uses[handle]}" if uses[handle] > 1 else "")
    return ids


def label_of(kind: str, layer: str) -> str:
    return f"{kind} on layer {layer}"


def ledger_of(
    document: Document, ids: Mapping[Figure, str], used: Sequence[Plan], prefix: str
) -> Iterator[LedgerEntry]:
    """For the entities that are not themselves parts. A layer of notes has one entry."""
    homes = {
        s.id: ids[f] for f in reversed(list(ids)) for s in f.strokes if ids[f].startswith(prefix)
    }
    reasons = dict(document.findings.reasons)
    for plan in document.plans:
        if plan in used:
            reasons |= plan.findings.reasons
            homes = dict(_within(plan, ids)) | homes
        else:
            reasons |= {s.id: f"in {plan.name}, which is no storey" for s in plan.view.strokes}
        reasons |= {stroke.id: f"grid line {axis.name}" for axis, stroke in plan.grid}
        if plan.is_foundation and not any(figure in ids for figure in plan.uprights):
            under = "the foundation plan's outline of a column or wall of the storey above"
            reasons |= {stroke.id: under for figure in plan.uprights for stroke in figure.strokes}
    parts = set(ids.values())
    strokes = {stroke.id: stroke for stroke in document.drawing.strokes}
    notes: Counter[str] = Counter()
    for id, stroke in strokes.items():
        label, layer = label_of(stroke.kind, stroke.layer), document.layers[stroke.layer]
        if prefix + id in parts:
            continue
        if id in homes:
            yield LedgerEntry(prefix + id, "merged", f"it draws a part of {homes[id]}", label)
        elif layer.role in UNUSED:
            yield LedgerEntry(prefix + id, "ignored", reasons.get(id, UNUSED[layer.role]), label)
        else:
            notes[stroke.layer] += 1
    for id, reason in document.findings.reasons.items():
        if id not in strokes:
            yield LedgerEntry(prefix + id, "ignored", reason)
    for name, count in notes.items():
        role, basis = document.layers[name]
        why = "switched off" if basis == "switched off" else f'"{role}", by the {basis}'
        yield LedgerEntry(f"{prefix}layer {name}", "ignored", f"its {count} entities are {why}")


def _within(plan: Plan, ids: Mapping[Figure, str]) -> Iterator[tuple[str, str]]:
    """End lines, crosses and second outlines belong to the member that they lie in."""
    members = [figure for figure in (*plan.uprights, *plan.of("beam")) if figure in ids]
    finder = Finder(((f, f.outline.buffer(SNAP)), f.outline) for f in members)
    for stroke in plan.view.strokes:
        for figure, rim in finder.near(stroke.line, SNAP):
            if (stroke.filled or stroke.layer == figure.layer) and rim.contains(stroke.line):
                yield stroke.id, ids[figure]
                break


def guessed_layers(document: Document) -> dict[str, Layer]:
    """The layers, with the role that the shapes gave to those whose names say nothing."""
    roles: dict[Stroke, LayerRole] = {}
    for plan in document.plans:
        roles |= {stroke: "grid" for _, stroke in plan.grid}
        roles |= {stroke: "slab" for f in plan.of("slab") for stroke in f.strokes}
        roles |= {stroke: "footing" for f in plan.of("footing") for stroke in f.strokes}
        roles |= {stroke: "beam" for f in plan.of("beam") for stroke in f.strokes}
        roles |= {stroke: "column" for f in plan.uprights for stroke in f.strokes}
    found: dict[str, Counter[LayerRole]] = defaultdict(Counter)
    for stroke in document.on("auto"):
        found[stroke.layer][roles.get(stroke, "auto")] += 1
    layers = dict(document.layers)
    for name, counts in sorted(found.items()):
        role, count = counts.most_common(1)[0]
        if count >= WHOLE_LAYER * counts.total() and len(counts.keys() - {"auto"}) == 1:
            layers[name] = Layer(role, "shape")
        if held := sorted(counts.keys() - {"auto"}):
            document.findings.note(BY_SHAPE, f"{name} ({', '.join(held)})")
        else:
            document.findings.note(NOT_READ, name)
    return layers
