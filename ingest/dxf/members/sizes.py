"""Match size labels to beams and columns, and give every beam its depth."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.optimize import linear_sum_assignment
from shapely import LineString, Polygon

from ...assembly.journal import Remark
from ...assembly.shapes import SAG
from ...finder import Finder
from ...plan import Box, Line, cross
from ..drawing import SNAP, Figure, Text
from ..figures import is_rounded
from ..findings import Findings
from ..text import labels
from ..text.labels import Size
from ..text.words import BEAM, FOUNDATION, names_columns, plain, says
from .framing import spans_of
from .strips import Hint, Strip

REACH = 2.0  # m: a label further than this from a member is not its own
# What a doubt costs a match, as metres of distance.
WRONG_SIZE, WRONG_WAY, SHARED = 1.2, 0.7, 0.5
NO_MATCH = 2.4
OUT_OF_SCALE = 1.5  # drawn over labelled width, beyond which the unit must be wrong
MAJORITY = 0.7  # labels of one mark go to one kind of member if this share of them fit it
# The last of each is Greek. Latin K, P, S and T mean different things from country to country.
COLUMN_MARKS, WALL_MARKS, BEAM_MARKS = ("C", "Κ"), ("SW", "W", "Τ"), ("B", "V", "UZ", "Δ")
ASSUMED_WIDTH, LEAST_DEPTH, MOST_DEPTH, SPAN_OVER_DEPTH = 0.25, 0.4, 0.9, 10

SCALE = Remark(
    "wrong-scale",
    "error",
    "The drawing is not at full size",
    "Set unit in [dxf], or scale the drawing to full size.",
)
CONFLICT = Remark(
    "label-conflict",
    "warning",
    "These labels contradict the drawing. The outline gives the plan size, and the label the depth",
    "Correct whichever is wrong.",
)
LAYER_CONFLICT = Remark(
    "layer-conflict",
    "warning",
    "These labels contradict the size in their beam's layer name, and are followed",
)
TWO_DEPTHS = Remark(
    "two-depths", "warning", "These beams are given two depths, and are taken with the lesser"
)
ASSUMED = Remark(
    "beam-size-assumed",
    "warning",
    "These beams have no label. Their size is taken from their neighbours or their span",
    "Label them, as in 25/50.",
)
UNMATCHED = Remark(
    "label-unmatched",
    "warning",
    "These size labels fit no beam or column",
    "Check on the overlay that no member is missing there.",
)


class Label(NamedTuple):
    text: Text
    size: Size
    round: bool = False

    @property
    def hint(self) -> Hint:
        return Hint(self.size.b, *self.text.centre)


def read_labels(texts: Sequence[Text], schedule: Mapping[str, Size], inches: bool) -> list[Label]:
    """The texts that give a size, or a mark that a schedule gives one for."""
    found = []
    for text in texts:
        if labels.is_general(text.words) or says(FOUNDATION, text.layer) > says(BEAM, text.layer):
            continue
        keys = [*re.findall(r"\(\w{1,2}\)$", text.words), text.words]
        listed = next((schedule[key] for key in keys if key in schedule), None)
        if size := labels.size_in(text.words, inches) or listed:
            found.append(Label(text, size))
        elif diameter := labels.diameter_in(text.words, inches):
            found.append(Label(text, Size(diameter, diameter), round=True))
    return found


def sized_beams(
    strips: Sequence[Strip],
    uprights: Sequence[Figure],
    found: Sequence[Label],
    usual: Size | None,
    findings: Findings,
) -> list[Figure]:
    """One figure for each length of a span that has one size."""
    held = Finder((figure.outline, figure.outline) for figure in uprights)
    crossing = Finder((strip, strip.outline) for strip in strips)
    lines = [spans_of(strip, held, crossing) for strip in strips]
    pieces = [piece for line in lines for span in line for piece in span]
    own = _share_out(found, pieces, uprights, findings)
    _check_scale(own, findings)
    depths: dict[float, Counter[Size]] = defaultdict(Counter)
    for piece in own:
        depths[piece.width][own[piece].size] += 1
    beams = []
    for strip, line in zip(strips, lines, strict=True):
        if not line:
            findings.leave_out(strip.strokes, "it lies within a column or wall")
        in_line = {piece: own[piece] for span in line for piece in span if piece in own}
        for span in line:
            in_span = {piece: own[piece] for piece in span if piece in own}
            for label, run in groupby(span, key=lambda piece: _nearest(piece, in_span)):
                parts = list(run)
                axis = LineString([point for piece in parts for point in piece.axis.coords])
                whole = Strip(
                    LineString(axis.simplify(SNAP / 10).coords), strip.width, strip.strokes
                )
                stated = usual if usual and strip.width in (0, usual.b) else None
                guess = _guess(whole, _nearest(whole, in_line), depths[strip.width])
                beams.append(_beam(whole, label, stated, guess, findings))
    return beams


def mark_walls(uprights: Sequence[Figure], texts: Sequence[Text]) -> None:
    """A short wall has a column's proportions, and only its mark tells."""
    marks = [t for t in texts if re.match(r"[^\W\d]{1,2}[-_ ]?\d", t.words)]
    marks = [t for t in marks if labels.prefix_of(t.words) in (*WALL_MARKS, *COLUMN_MARKS, "K")]
    costs = shapely.distance(
        np.array([text.point for text in marks], dtype=object)[:, None],
        np.array([figure.outline for figure in uprights], dtype=object),
    )
    for row, column in _cheapest(costs):
        figure, box = uprights[column], Box.around(uprights[column].outline)
        figure.label = figure.label or marks[row]
        if labels.prefix_of(marks[row].words) in WALL_MARKS and box.length > 2.5 * box.width:
            figure.claim = "wall"


def _check_scale(own: Mapping[Strip, Label], findings: Findings) -> None:
    ratios = [piece.width / label.size.b for piece, label in own.items() if piece.width]
    if len(ratios) > 3 and not 1 / OUT_OF_SCALE < (ratio := np.median(ratios)) < OUT_OF_SCALE:
        findings.note(SCALE, f"its beams are {ratio:.2g} times as wide as their labels say")


def _cheapest(costs: np.ndarray) -> Iterator[tuple[int, int]]:
    rows, columns = linear_sum_assignment(np.minimum(costs, NO_MATCH))
    pairs = zip(rows.tolist(), columns.tolist(), strict=True)
    return (pair for pair in pairs if costs[pair] < NO_MATCH)


def _share_out(
    found: Sequence[Label], pieces: list[Strip], uprights: Sequence[Figure], findings: Findings
) -> dict[Strip, Label]:
    """Each label to one member, so that the distances and doubts are least in sum."""
    shapes = [piece.outline for piece in pieces] + [figure.outline for figure in uprights]
    finder, count = Finder(enumerate(shapes)), len(pieces)
    costs = np.full((len(found), len(shapes)), np.inf)
    for row, label in enumerate(found):
        for i in finder.near(label.text.point, REACH):
            on_beam = i < count
            costs[row, i] = _beam_cost(label, pieces[i]) if on_beam else _cost(label, shapes[i])
    _keep_marks_together(found, costs[:, :count], costs[:, count:])
    # A second label of a member is a copy of its own, at a price.
    matches = dict(_cheapest(np.hstack([costs, costs + SHARED, costs + 2 * SHARED])))
    own: dict[Strip, Label] = {}
    for row, label in enumerate(found):
        if row not in matches:
            if not label.round:
                findings.doubt(UNMATCHED, f'"{label.text.words}"', label.text.point)
        elif (i := matches[row] % len(shapes)) >= count:
            figure = uprights[i - count]
            figure.label = label.text
            if not _fits(label, figure.outline):
                box = Box.around(figure.outline)
                drawn = f'"{label.text.words}" on a {millimetres(box.width, box.length)} column'
                findings.note(CONFLICT, drawn, figure)
        elif (rival := own.setdefault(pieces[i], label)).size != label.size:
            own[pieces[i]] = min(rival, label, key=lambda e: (_misfit(e, pieces[i]), e.size.h))
            detail = f'"{rival.text.words}" and "{label.text.words}"'
            findings.note(TWO_DEPTHS, f"{detail} {findings.place(pieces[i].axis)}")
    return own


def _keep_marks_together(found: Sequence[Label], beams: np.ndarray, columns: np.ndarray) -> None:
    """K is a column in Greece and a beam in Turkey: the drawing itself says what a mark is."""
    groups = defaultdict(list)
    for row, label in enumerate(found):
        groups[label.text.layer, labels.prefix_of(label.text.words)].append(row)
    for (layer, prefix), rows in groups.items():
        leaning = (prefix in (*COLUMN_MARKS, *WALL_MARKS)) - (prefix in BEAM_MARKS)
        leaning += names_columns(layer) - says(BEAM, layer)
        if prefix or leaning:
            beam, column = (costs[rows].min(axis=1, initial=NO_MATCH) for costs in (beams, columns))
            votes = (beam + leaning * WRONG_SIZE - column)[beam != column]
            share = float(np.mean(votes > 0)) if len(votes) else 0.5
            if share >= MAJORITY:
                beams[rows] = np.inf
            elif share <= 1 - MAJORITY:
                columns[rows] = np.inf


def _misfit(label: Label, piece: Strip) -> bool:
    return piece.width > 0 and abs(label.size.b - piece.width) > SNAP


def _beam_cost(label: Label, piece: Strip) -> float:
    if label.round:
        return math.inf
    axis, point = piece.axis, label.text.point
    station = axis.project(point)
    ahead = (axis.interpolate(max(station + step, 0)).coords[0] for step in (-SNAP, SNAP))
    askew = abs(cross(Line.through(*ahead).along, label.text.along))
    level = abs(label.text.along[1]) < 0.02  # some offices write every label level
    off_centre = abs(station - axis.length / 2) / axis.length
    return (
        max(axis.distance(point) - piece.width / 2, 0.0)
        + 0.5 * off_centre**2
        + 0.5 * (not SNAP < station < axis.length - SNAP)
        + WRONG_WAY * min(5 * askew, 1.0) * (1 if level else 2)
        + WRONG_SIZE * _misfit(label, piece)
    )


def _fits(label: Label, outline: Polygon) -> bool:
    box = Box.around(outline)
    if outline.area < 0.7 * box.length * box.width:  # an L or a core is labelled leg by leg
        sides = np.linalg.norm(np.diff(shapely.get_coordinates(outline), axis=0), axis=1)
        return all(np.abs(sides - side).min() <= SNAP for side in label.size[:2])
    alike = math.dist(sorted(label.size[:2]), (box.width, box.length)) <= 2 * SNAP
    return alike and (is_rounded(outline) or not label.round)


def _cost(label: Label, outline: Polygon) -> float:
    if label.round and not is_rounded(outline):
        return math.inf
    # Two sides that agree say more than a beam's one.
    return outline.distance(label.text.point) / 2 + 1.2 * WRONG_SIZE * (not _fits(label, outline))


def _nearest(piece: Strip, labelled: Mapping[Strip, Label]) -> Label | None:
    middle = piece.axis.centroid
    best = min(labelled, key=lambda other: other.axis.distance(middle), default=None)
    return labelled.get(piece) or (labelled[best] if best else None)


def _guess(beam: Strip, in_line: Label | None, alike: Counter[Size]) -> Size:
    if in_line:
        return in_line.size
    if alike:
        return min(alike, key=lambda size: (-alike[size], size))
    depth = math.ceil(round(beam.axis.length / SPAN_OVER_DEPTH / 0.05, 3)) * 0.05
    return Size(ASSUMED_WIDTH, round(min(max(depth, LEAST_DEPTH), MOST_DEPTH), 2))


def _beam(
    beam: Strip, label: Label | None, usual: Size | None, guess: Size, findings: Findings
) -> Figure:
    by_layer = labels.size_in(plain(beam.strokes[0].layer))
    size = label.size if label else by_layer or usual or guess
    drawn = beam.width
    if not drawn or abs(size.b - drawn) <= SNAP:
        beam = replace(beam, width=size.b)
    turned = abs(size.b - beam.width) > SNAP >= abs(size.h - beam.width)  # depth first
    depth = size.b if turned and size.b > size.h else size.h
    text = label.text if label else None
    figure = Figure("beam", beam.outline, beam.strokes, depth, text, chords=tuple(_chords(beam)))
    if text is None:
        if not (by_layer or usual):
            findings.note(ASSUMED, millimetres(beam.width, depth), figure)
    elif drawn and abs(size.b - drawn) > SNAP:
        findings.note(CONFLICT, f'"{text.words}" on a beam {millimetres(drawn)} mm wide', figure)
    elif by_layer and by_layer != size:
        findings.note(LAYER_CONFLICT, f'"{text.words}" on layer {figure.layer}', figure)
    elif size.other_h:
        findings.note(TWO_DEPTHS, f'"{text.words}"', figure)
    return figure


def _chords(beam: Strip) -> Iterator[Polygon]:
    """Each is longer than it is wide, or else its direction would be lost."""
    for start, end in pairwise(beam.axis.simplify(SAG * beam.width).coords):
        length = math.dist(start, end)
        more = max(beam.width + SNAP - length, 0.0) / 2
        yield Line.through(start, end).strip(-more, length + more, beam.width)


def millimetres(*lengths: float) -> str:
    return "×".join(f"{length * 1000:.0f}" for length in lengths)
