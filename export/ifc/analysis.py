"""The frame as an IfcStructuralAnalysisModel: nodes, supports, elements and their offsets."""

from collections.abc import Mapping

import numpy as np

from ...model.frame import Frame
from .clear_text import Entity, typed
from .step import Step, numbers

FREEDOMS = [f"{kind}Stiffness{axis}" for kind in ("Translational", "Rotational") for axis in "XYZ"]
SPRINGS = ["IfcLinearStiffnessMeasure"] * 3 + ["IfcRotationalStiffnessMeasure"] * 3
NEWTONS = 1000.0  # in a kN: the file's units are SI
OFFSET = 1e-4  # m


def add_analysis_model(
    step: Step, frame: Frame, products: Mapping[str, Entity], building: Entity, placement: Entity
) -> None:
    def item(ifc_class: str, name: str, kind: str, topology: Entity, **more: object) -> Entity:
        reference = step.line(
            f"IFCTOPOLOGYREPRESENTATION({step.context},'Reference','{kind}',({topology}))"
        )
        shape = step.shape(reference)
        return step.root(ifc_class, name, ObjectPlacement=placement, Representation=shape, **more)

    def vertex(point: Entity) -> Entity:
        return step.line(f"IFCVERTEXPOINT({point})")

    elements, places = frame.elements, numbers(frame.nodes)
    supports, hinge = _supports(step, frame), None
    # The schema allows no node without a member, such as a core's corner, which has only links.
    nodes = {
        node: item(
            "IfcStructuralPointConnection",
            f"Node {node + 1}",
            "Vertex",
            vertex(step.rounded_point(places[node])),
            AppliedCondition=supports.get(node),
        )
        for node in np.unique(elements.nodes).tolist()
    }
    if not elements.fixity.all():
        hinge = _condition(step, [True] * 4 + [False] * 2, [0.0] * 6)
    arms = np.einsum("eij,enj->eni", elements.axes, elements.points - frame.nodes[elements.nodes])
    is_offset = np.abs(arms).max(axis=2) >= OFFSET
    ends = elements.nodes.tolist(), elements.fixity.tolist(), is_offset.tolist(), numbers(arms)
    bars = []
    for name, up, corners, *own in zip(
        elements.members, elements.axes[:, 2], numbers(elements.points), *ends, strict=True
    ):
        points = [step.rounded_point(corner) for corner in corners]
        edge = step.line(f"IFCEDGE({vertex(points[0])},{vertex(points[1])})")
        more = {"PredefinedType": "RIGID_JOINED_MEMBER", "Axis": step.direction(up)}
        bars.append(item("IfcStructuralCurveMember", name, "Edge", edge, **more))
        for point, node, fixity, has_arm, arm in zip(points, *own, strict=True):
            joined = {
                "RelatingStructuralMember": bars[-1],
                "RelatedStructuralConnection": nodes[node],
                "AppliedCondition": None if fixity else hinge,
            }
            if has_arm:
                offset = step.new("IfcConnectionPointEccentricity", point, None, *arm)
                step.root("IfcRelConnectsWithEccentricity", ConnectionConstraint=offset, **joined)
            else:
                step.root("IfcRelConnectsStructuralMember", **joined)
    for name, pieces in frame.pieces.items():
        related = [bars[piece] for piece in pieces]
        step.root("IfcRelAssignsToProduct", RelatedObjects=related, RelatingProduct=products[name])
    model = step.root(
        "IfcStructuralAnalysisModel",
        "Frame",
        PredefinedType="LOADING_3D",
        SharedPlacement=placement,
    )
    step.root("IfcRelAssignsToGroup", RelatedObjects=[*nodes.values(), *bars], RelatingGroup=model)
    step.root("IfcRelServicesBuildings", RelatingSystem=model, RelatedBuildings=[building])


def _supports(step: Step, frame: Frame) -> dict[int, Entity]:
    springs = np.zeros((len(frame.nodes), 6))
    for bed in (*frame.beds, *frame.springs):
        springs[bed.node] += NEWTONS * bed.stiffness.diagonal()
    return {
        node: _condition(step, frame.fixed[node].tolist(), springs[node].tolist())
        for node in np.intersect1d(frame.supports, frame.elements.nodes).tolist()
    }


def _condition(step: Step, fixed: list[bool], springs: list[float]) -> Entity:
    values = [
        typed(measure, spring) if spring and not held else typed("IfcBoolean", held)
        for held, spring, measure in zip(fixed, springs, SPRINGS, strict=True)
    ]
    return step.new("IfcBoundaryNodeCondition", **dict(zip(FREEDOMS, values, strict=True)))
