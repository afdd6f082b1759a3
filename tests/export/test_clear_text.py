"""The IFC writer, against ifcopenshell's reader."""

import uuid
from itertools import islice

import ifcopenshell
import ifcopenshell.guid
import pytest

from armatura.export.ifc.clear_text import exchange_file
from armatura.export.ifc.step import Step


def read_back(path, ifc_class, *values):
    with exchange_file(path, "Armatura") as file:
        Step(file, "seed").new(ifc_class, *values)
    model = ifcopenshell.open(path)
    return next(iter(model.by_type(ifc_class)[-1]))


@pytest.mark.parametrize(
    "name", ["O'Brien');\n#1=IFCWALL('", "C:\\X2\\0041\\X0\\", "Όροφος 标高 🏠", "/* $ */"]
)
def test_a_name_stays_text(name, tmp_path):
    assert read_back(tmp_path / "a.ifc", "IfcMaterial", name) == name


def test_reals_keep_their_point_and_their_value(tmp_path):
    place = [1e-5, -4200000.123456, 1e20]
    assert read_back(tmp_path / "a.ifc", "IfcCartesianPoint", place) == tuple(place)
    assert "((1.E-05,-4200000.123456,1.E+20))" in (tmp_path / "a.ifc").read_text()


def test_identities_are_uuids_and_all_differ(tmp_path):
    with exchange_file(tmp_path / "a.ifc", "Armatura") as file:
        step = Step(file, "seed")
        guid, serial = step.guid("key"), islice(step.serial_guids("key"), 5000)
    expected = uuid.uuid5(uuid.uuid5(uuid.NAMESPACE_OID, "seed"), "key")
    assert ifcopenshell.guid.expand(guid) == expected.hex
    assert len(set(map(ifcopenshell.guid.expand, serial))) == 5000
