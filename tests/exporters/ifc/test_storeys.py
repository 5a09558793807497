import pytest
from ifcopenshell.util import element, placement

from tests.exporters.exchange import ROWS, as_ifc, faults, load


def at(name, z, **columns):
    return ROWS[4] | {"run": name, "z1": z} | columns


def homes(file):
    containers = {railing.Name: element.get_container(railing) for railing in file.by_type("IfcRailing")}
    return {name: (each.Name, placement.get_storey_elevation(each)) for name, each in containers.items()}


def test_storeys_come_from_names_and_levels(tmp_path):
    model = load(
        at("Upper", 130, storey="Level 2"),
        at("Lower", 120, storey="Level 2"),
        at("Beside", 120),
        at("Ground", 0),
        at("Down", 24, rise=-24),
        at("Cellar", -120, storey="Level -2"),
    )
    file = as_ifc(model, tmp_path)
    level_2, ground = ("Level 2", pytest.approx(3048)), ("Level +0.000 ft", 0)
    assert homes(file) == {
        **dict.fromkeys(["Upper", "Lower", "Beside"], level_2),
        **dict.fromkeys(["Ground", "Down"], ground),
        "Cellar": ("Level -2", pytest.approx(-3048)),
    }
    assert [each.Elevation for each in file.by_type("IfcBuildingStorey")] == pytest.approx([-3048, 0, 3048])
    assert faults(file) == []


def test_a_storey_is_named_in_the_report_units_and_keeps_its_id(tmp_path):
    us, si = (as_ifc(load(at("A", 120), report_units=units), tmp_path) for units in ("us", "si"))
    storeys = [file.by_type("IfcBuildingStorey")[0] for file in (us, si)]
    assert [storey.Name for storey in storeys] == ["Level +10.000 ft", "Level +3.048 m"]
    assert storeys[0].GlobalId == storeys[1].GlobalId


def test_ifc4x3_gives_the_level_by_placement_alone(tmp_path):
    file = as_ifc(load(at("A", 120)), tmp_path, schema="IFC4X3")
    assert file.by_type("IfcBuildingStorey")[0].Elevation is None
    assert homes(file)["A"][1] == pytest.approx(3048)
