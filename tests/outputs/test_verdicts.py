"""A run that does not pass is never all green, in any format."""

import csv
import json
import random
import re
import zipfile
from dataclasses import replace
from pathlib import Path

import ifcopenshell
import pytest
from ifcopenshell.util import element

import railbim
from railbim import Segment
from railbim.freecad.results import shown
from railbim.model.colours import VERDICT_COLOURS
from tests.host.hosts import Host
from tests.outputs.folders import layout, run

SOUND = {"length": "60 in", "max_width": "20 in", "glass": "3/4", "start": "wall", "end": "wall", "below": "none"}
SOUND |= {"substrate": "steel", "substrate_thickness": "1 in", "edge_distance": "4 in", "wind": "0 psf", "sds": 0}
SYSTEMS = [
    {"system": "shoe"},
    {"system": "standoff", "glass": "1-1/16 SGP", "supports": 2, "pair_spacing": "8 in"},
    {"system": "post", "glass": "3/8"},
]
# None of these overloads a part.
FAULTS = [
    {"height": "34 in"},
    {"gap": "5 in", "system": "shoe"},
    {"below": "walkway", "glass": "3/4", "system": "shoe"},
    {"extras": {"Gust": "90 psf"}},
    {"line_load": "10 plf"},
    {"rise": "30 in"},
    {},
]


@pytest.fixture(scope="module", params=range(2))
def model(request):
    chance = random.Random(request.param)
    rows = [SOUND | chance.choice(SYSTEMS) | fault for fault in FAULTS]
    return railbim.load([Segment(run=f"R{number}", **row) for number, row in enumerate(rows)])


def in_ifc(model):
    file = ifcopenshell.open(railbim.export(model, "a.ifc")[0])
    for part in model.parts:
        found = file.by_guid(part.guid)
        mapped = found.Representation.Representations[0].Items[0].MappingSource.MappedRepresentation
        colour = mapped.Items[0].StyledByItem[0].Styles[0].Styles[0].SurfaceColour
        status = element.get_pset(found, "RailBIM_Verdict", "CheckStatus")
        assert (colour.Red, colour.Green, colour.Blue) == VERDICT_COLOURS[status]
        yield part.run, status


def in_step(model):
    return re.findall(r"'(R\d)/[^' ]+ ([A-Z]+)'", railbim.export(model, "a.step")[0].read_text())


def in_gltf(model):
    content = railbim.export(model, "a.glb")[0].read_bytes()
    tree = json.loads(content[20 : 20 + int.from_bytes(content[12:16], "little")])
    for node in filter(lambda node: "mesh" in node, tree["nodes"]):
        material = tree["materials"][tree["meshes"][node["mesh"]]["primitives"][0]["material"]]
        status = node["extras"]["status"]
        assert material["name"].endswith(bytes(round(255 * each) for each in VERDICT_COLOURS[status]).hex())
        yield node["name"][:2], status


def in_json(model):
    runs = json.loads(railbim.export(model, "a.json")[0].read_text())["runs"]
    return [(each["id"], part["status"]) for each in runs for part in each["parts"]]


def in_schedule(model):
    railbim.export(model, "a.xlsx")
    for sheet in ("glass", "hardware", "rails"):
        for row in csv.DictReader(Path(f"a-{sheet}.csv").read_text("utf-8-sig").splitlines()):
            yield from ((name, row["Status"]) for name in re.findall(r"R\d", row["Runs"]))


def in_freecad(model):
    statuses = {colour: status for status, colour in VERDICT_COLOURS.items()}
    parts = shown(model, ())[0]["parts"]
    return [(part["run"], statuses[tuple(part["colour"][:3])]) for part in parts if part["id"] != part["run"]]


@pytest.mark.solids
@pytest.mark.parametrize("read", [in_ifc, in_step, in_gltf, in_json, in_schedule, in_freecad])
def test_the_worst_part_of_a_run_shows_the_runs_verdict(model, read):
    assert any(each.status > max(part.own_status for part in each.parts) for each in model.runs)
    found = list(read(model))
    worst = {each.id: max(railbim.Status(status) for name, status in found if name == each.id) for each in model.runs}
    assert worst == {each.id: each.status for each in model.runs}


@pytest.fixture
def short_slab(folder):
    """It ends under the last light of a guard on it."""
    host = Host(storeys=(("Level 1", 0),))
    host.slab((-500, -500, 1400, 500), top=0, material="Steel")
    return host.write(folder)


def statuses_in(path):
    (result,) = json.loads(Path(path).read_text())["runs"]
    return {each["id"]: each["status"] for each in (result, *result["parts"])}


def test_export_checks_against_its_host_as_build_does(short_slab):
    model = railbim.load(layout())
    run("build", "job.csv", "-o", "out", "--host", short_slab)
    found = statuses_in(railbim.export(model, "job.json", host=short_slab)[0])
    assert (model.status, found["A"]) == ("PASS", "FAIL")
    assert found == statuses_in("out/job.json")


def test_a_host_that_has_changed_since_the_load_is_checked_again(short_slab, folder):
    model = railbim.load(layout(), host=short_slab)
    assert model.checked_against(short_slab) is model
    host = Host(storeys=(("Level 1", 0),))
    host.slab((-500, -500, 2500, 500), top=0, material="Steel")
    assert host.write(folder) == short_slab
    (result,) = json.loads(railbim.export(model, "job.json")[0].read_text())["runs"]
    assert [check["status"] for check in result["checks"] if check["id"] == "host.support"] == ["PASS"]


def test_a_model_changed_by_hand_is_not_passed_off_as_checked_against_a_host(short_slab):
    model = railbim.load(layout())
    changed = replace(model, runs=(replace(model.runs[0], parts=model.parts[1:]),))
    with pytest.raises(railbim.InputError, match="Give the host to `load`"):
        railbim.export(changed, "job.ifc", host=short_slab)


def test_a_topic_selects_the_anchors_that_have_no_structure(short_slab):
    model = railbim.load(layout(), host=short_slab)
    unsupported = [part for part in model.parts if any(check.id == "host.support" for check in part.from_run)]
    assert {(part.kind, part.status) for part in unsupported} == {("anchor", "FAIL")}
    with zipfile.ZipFile(railbim.export(model, "job.bcf")[0]) as archive:
        topics = {name[:36]: archive.read(name).decode() for name in archive.namelist() if name.endswith("markup.bcf")}
        (topic,) = [name for name, words in topics.items() if re.search(r"<Title>.*FAIL.*host\.support", words)]
        selected = set(re.findall('IfcGuid="([^"]+)"', archive.read(f"{topic}/viewpoint.bcfv").decode()))
    assert selected & {part.guid for part in model.parts} == {part.guid for part in unsupported}


def test_a_swapped_component_is_exported_unchecked():
    model = railbim.load(layout())
    light = next(part for part in model.parts if part.kind == "light")
    wider = replace(light, component=replace(light.component, width=3000.0))
    parts = tuple(wider if part is light else part for part in model.parts)
    changed = replace(model, runs=(replace(model.runs[0], parts=parts),))
    found = statuses_in(railbim.export(changed, "job.json")[0])
    assert {id: status for id, status in found.items() if status != "PASS"} == {"A": "REVIEW", light.id: "REVIEW"}
