import gc
import zipfile

import ifcopenshell
import pytest

from armatura.ingest import read
from armatura.ingest.solids import Solid
from armatura.model.notices import Refusal
from ifc_model import IfcModel, rectangle


def refusal(path):
    with pytest.raises(Refusal) as raised:
        read(path)
    assert "\n" not in str(raised.value)
    return raised.value.notice.code


@pytest.fixture
def path(frame, tmp_path):
    model = frame()
    model.storey("Όροφος", 3)
    return model.write(tmp_path / "model.ifc")


def test_a_missing_file_and_a_folder(tmp_path):
    assert refusal(tmp_path / "absent.ifc") == "missing-file"
    assert refusal(tmp_path) == "not-a-file"


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda data: b"", "empty-file"),
        (lambda data: b"%PDF-1.7 \xff\xfe", "not-ifc"),
        (lambda data: data[: len(data) * 9 // 10], "truncated-file"),
        (lambda data: data.replace(b"'IFC4'", b"'AUTOMOTIVE_DESIGN'"), "unknown-schema"),
        (lambda data: data.replace(b"=IFCEXTRUDEDAREASOLID", b"=IFCNONSENSE", 1), "damaged-file"),
        (lambda data: data.replace(b"=IFCCOLUMN(", b"=IFCCOLUM(", 1), "damaged-file"),
        (lambda data: b"PK\x03\x04 broken", "damaged-file"),
    ],
)
def test_a_spoilt_file_is_refused(path, spoil, code):
    path.write_bytes(spoil(path.read_bytes()))
    assert refusal(path) == code


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_raw_letters_and_windows_line_ends(path, encoding):
    text = path.read_text().replace("Concrete", "Σκυρόδεμα").replace("\n", "\r\n")
    path.write_bytes(text.encode(encoding))
    building = read(path)
    assert building.storeys[0].name == "Όροφος"
    assert building.columns[0].material.name == "Σκυρόδεμα C25/30"


@pytest.mark.parametrize(
    ("page", "concrete"), [("cp1253", "Σκυρόδεμα"), ("cp1251", "Бетон"), ("cp1252", "Hormigón")]
)
def test_raw_letters_in_a_windows_code_page(path, page, concrete):
    path.write_bytes(path.read_text().replace("Concrete", concrete).encode(page))
    building = read(path)
    assert building.columns[0].material.name == f"{concrete} C25/30"
    (notice,) = (notice for notice in building.notices if notice.code == "code-page")
    assert page in notice.message


def test_the_file_and_its_solids_are_let_go(path):
    def alive():
        return sum(isinstance(each, ifcopenshell.file | Solid) for each in gc.get_objects())

    gc.collect()
    before, building = alive(), read(path)
    assert building.bodies
    assert alive() <= before


def test_a_zipped_model(path):
    with zipfile.ZipFile(path.with_suffix(".ifczip"), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(path, "model.ifc")
    assert read(path.with_suffix(".ifczip")) == read(path)


def test_a_model_with_no_frame_is_refused_with_the_cause(tmp_path):
    model = IfcModel()
    assert refusal(model.write(tmp_path / "bare.ifc")) == "no-structure"
    model.wall((0, 0), (5, 0), 0, 3, 0.3, material="Mauerwerk")
    model.slab(rectangle(0, 0, 5, 5), 3, 0.2)
    with pytest.raises(Refusal, match="masonry"):
        read(model.write(tmp_path / "house.ifc"))


def test_an_element_with_no_body_is_listed(frame, built):
    model = frame()
    beam = model.beam((3, 0), (3, 5), 3, 0.2, 0.4, name="Lost")
    beam.Representation = None
    (notice,) = [each for each in built(model).notices if each.code == "unreadable-body"]
    assert beam.GlobalId in notice.message


def test_elements_that_share_an_id_each_have_an_entry(frame, tmp_path):
    model = frame()
    first, second = model.file.by_type("IfcColumn")[:2]
    second.GlobalId = first.GlobalId
    building = read(model.write(tmp_path / "model.ifc"))
    assert len(building.columns) == 4
    assert len({entry.source for entry in building.ledger}) == 9


def test_a_mapped_and_mirrored_body(frame, built):
    model = frame()
    file, column = model.file, model.column((3, 0), 0, 3, rectangle(0.2, -0.15, 0.7, 0.15))
    body = column.Representation.Representations[0]
    origin = file.createIfcCartesianPoint((0.0, 0.0, 0.0))
    west, north = (file.createIfcDirection(way) for way in [(-1.0, 0.0, 0.0), (0.0, 1.0, 0.0)])
    item = file.createIfcMappedItem(
        file.createIfcRepresentationMap(file.createIfcAxis2Placement3D(origin), body),
        file.createIfcCartesianTransformationOperator3D(west, north, origin),
    )
    column.Representation.Representations = [
        file.createIfcShapeRepresentation(
            body.ContextOfItems, "Body", "MappedRepresentation", [item]
        )
    ]
    assert built(model).members["C1-B1"].head == (3 - 0.45, 0, 3)
