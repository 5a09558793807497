import re
from functools import cache

import numpy as np
import pytest
from ifcopenshell import open as open_ifc
from ifcopenshell.util.element import get_pset

import railbim
from railbim.core.about import DISCLAIMER
from railbim.core.units import RATIO
from railbim.model.colours import colour_of
from tests.exporters.exchange import AWKWARD, ROWS, exported, job, load, measured, meshes
from tests.exporters.step.occt import read

VERDICT = ("CheckStatus", "CheckPassed", "Utilisation", "GoverningCheck", "CheckSource", "CheckNote")


@cache
def tree(colour="verdict"):
    return read(exported(".step", colour=colour))


def parts(colour="verdict"):
    return zip(job().parts, (node for run in tree(colour).children for node in run.children), strict=True)


def test_it_is_ap242_in_ascii_and_says_the_disclaimer_once():
    written = exported(".step").read_text("ascii")
    assert "FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF" in written
    assert written.count(DISCLAIMER) == 1


def test_labels_hold_the_id_and_the_verdict_in_any_script():
    assert tree().label == "job FAIL"
    assert [node.label for node in tree().children] == [f"{run.id} {run.status}" for run in job().runs]
    assert tree().children[0].label.startswith(AWKWARD)
    for part, node in parts():
        assert node.label == f"{part.id} {part.status}"
        assert node.product == f"{part.mark} {part.component.name} {part.status}"


def test_solids_are_valid_and_agree_with_cadquery_and_the_ifc():
    in_ifc = meshes(open_ifc(exported(".ifc")))
    for part, node in parts():
        volume, centre = measured(part)
        assert node.shape.isValid(), part
        assert sum(solid.Volume() for solid in node.shape.Solids()) == pytest.approx(volume, rel=1e-3), part
        assert np.allclose(node.shape.Center().toTuple(), centre, atol=0.05), part
        assert np.allclose(in_ifc[part.guid].center_mass, node.shape.Center().toTuple(), atol=2), part


def test_hardware_is_instanced():
    pieces = {(part.component, part.status) for part in job().parts}
    written = exported(".step").read_text()
    assert written.count("=MANIFOLD_SOLID_BREP(") == sum(len(piece.solid().Solids()) for piece, _ in pieces)
    assert len(pieces) < len(job().parts) / 2


@pytest.mark.parametrize("colour", ["verdict", "material"])
def test_colours_and_transparency_survive(colour):
    for part, node in parts(colour):
        assert node.colour == pytest.approx(colour_of(part, colour), abs=1e-3)


def test_occt_reads_the_same_verdict_as_the_ifc_holds():
    ifc = open_ifc(exported(".ifc"))
    for element, node in [*parts(), *zip(job().runs, tree().children, strict=True)]:
        expected = get_pset(ifc.by_guid(element.guid), "RailBIM_Verdict")
        # IFC holds seven figures.
        assert node.attribute("Utilisation") == pytest.approx(expected.get("Utilisation"))
        words = [name for name in VERDICT if name != "Utilisation"]
        assert {name: node.attribute(name) for name in words} == {name: expected.get(name) for name in words}
        assert node.attribute("CheckStatus") == element.status
        assert node.attribute("GlobalId") == element.guid


def test_every_design_value_and_check_is_on_the_part_its_piece_or_its_run():
    for run, branch in zip(job().runs, tree().children, strict=True):
        for part, node in zip(run.parts, branch.children, strict=True):
            for name, term in part.design().items():
                found = next(
                    each
                    for at in (node.attribute, node.product_attribute, branch.attribute)
                    if (each := at(name)) is not None
                )
                bare = getattr(term, "dimension", None) is RATIO
                assert found == (term.value if bare else term.show("us") if hasattr(term, "show") else term), (
                    part,
                    name,
                )
    light = next(node for part, node in parts() if part.id == "Thin/1/light-1")
    assert re.fullmatch(r"FAIL, glass.stress under point load: .* 6,000 psi .*", light.attribute("GlassStress_Point"))


def test_the_users_columns_are_carried():
    run = tree().children[0]
    # OCCT decodes the file rightly, but then widens each byte of UTF-8 into a character.
    assert run.attribute("Layout Cost code").encode("latin-1").decode() == "=1+1 (é)"
    assert [node.attribute("Layout Utilisation") for node in (run, run.children[0], run.children[-1])] == [
        None,
        None,
        "mine",
    ]


def test_a_scripts_own_step_settings_neither_change_the_file_nor_are_changed(tmp_path):
    from OCP.Interface import Interface_Static

    model = load(ROWS[4])
    (before,) = railbim.export(model, tmp_path / "a" / "guard.step")
    Interface_Static.SetCVal_s("write.step.unit", "INCH")
    try:
        (after,) = railbim.export(model, tmp_path / "b" / "guard.step")
        assert Interface_Static.CVal_s("write.step.unit") == "INCH"
    finally:
        Interface_Static.SetCVal_s("write.step.unit", "MM")
    assert after.read_bytes() == before.read_bytes()
