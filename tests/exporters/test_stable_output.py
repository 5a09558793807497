import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from ifcopenshell.util import element

import railbim
from railbim import InputError
from tests.exporters.exchange import ROWS, as_ifc, exported, job, load

SUFFIXES = (".ifc", ".step", ".glb", ".bcf")


def ids(model, folder, entity="IfcRoot"):
    return {each.GlobalId for each in as_ifc(model, folder).by_type(entity)}


def test_another_process_writes_the_same_bytes(tmp_path):
    script = (
        "import sys, railbim; from tests.exporters.exchange import job\n"
        f"for suffix in reversed({SUFFIXES}): railbim.export(job(), sys.argv[1] + suffix)"
    )
    settings = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    subprocess.run(
        [sys.executable, "-c", script, tmp_path / "job"], cwd=Path(__file__).parents[2], env=settings, check=True
    )
    for suffix in SUFFIXES:
        assert (tmp_path / f"job{suffix}").read_bytes() == exported(suffix).read_bytes(), suffix


def test_source_date_epoch_dates_the_files(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    model = load(ROWS[-1])
    file = as_ifc(model, tmp_path, schema="IFC2X3")
    assert file.header.file_name.time_stamp == "2001-09-09T01:46:40+00:00"
    assert file.by_type("IfcOwnerHistory")[0].CreationDate == 1_000_000_000
    assert "2001-09-09T01:46:40" in railbim.export(model, tmp_path / "a.step")[0].read_text()
    with zipfile.ZipFile(railbim.export(model, tmp_path / "a.bcf")[0]) as archive:
        assert {entry.date_time for entry in archive.infolist()} == {(2001, 9, 9, 1, 46, 40)}
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "yesterday")
    with pytest.raises(InputError, match="SOURCE_DATE_EPOCH"):
        as_ifc(model, tmp_path)


def test_reordering_runs_changes_no_global_id(tmp_path):
    assert ids(load(*reversed(ROWS[2:]), *ROWS[:2]), tmp_path) == ids(job(), tmp_path)


def test_editing_one_run_changes_no_id_that_another_uses(tmp_path):
    def used_by_others(model):
        file, found = as_ifc(model, tmp_path), {}
        for each in file.by_type("IfcElement"):
            if not each.Name.startswith("Thin"):
                relations = file.get_inverse(each)
                related = (value for relation in relations for value in relation if hasattr(value, "GlobalId"))
                found[each.Name] = {entity.GlobalId for entity in (each, *relations, *related)}
        return found

    edited = load(
        *ROWS[:2],
        ROWS[2] | {"length": 100, "glass": "3/4", "mount": "stud", "widths": "44 in | *", "max_width": 60},
        *ROWS[3:],
    )
    assert [part.mark for part in edited.runs[-1].parts] != [part.mark for part in job().runs[-1].parts]
    assert used_by_others(edited) == used_by_others(job())


def test_changing_the_glass_changes_no_objects_id(tmp_path):
    thin, thick = (load(ROWS[2] | {"glass": glass}) for glass in ("3/8", "1-1/16 SGP"))
    assert ids(thin, tmp_path, "IfcObject") == ids(thick, tmp_path, "IfcObject")
    lights = [as_ifc(model, tmp_path) for model in (thin, thick)]
    glass = [element.get_pset(file.by_guid(thin.parts[0].guid), "RailBIM_Design", "Glass") for file in lights]
    assert glass == ["3/8", "1-1/16 SGP"]
