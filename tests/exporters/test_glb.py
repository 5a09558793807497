import json

import numpy as np
import pytest
import trimesh

import railbim
from railbim.core.about import DISCLAIMER
from railbim.model.colours import colour_of
from tests.exporters.exchange import ROWS, exported, job, load, measured


def tree(path):
    content = path.read_bytes()
    return json.loads(content[20 : 20 + int.from_bytes(content[12:16], "little")])


def test_parts_are_in_metres_with_y_up():
    scene = trimesh.load_scene(exported(".glb"))
    for part in job().parts:
        matrix, name = scene.graph[part.id]
        mesh, (volume, (x, y, z)) = scene.geometry[name].copy().apply_transform(matrix), measured(part)
        assert mesh.volume * 1e9 == pytest.approx(volume, rel=0.02)
        assert np.allclose(mesh.center_mass * 1000, (x, z, -y), atol=1)


@pytest.mark.parametrize("colour", ["verdict", "material"])
def test_nodes_keep_their_names_and_share_coloured_meshes(colour):
    found = tree(exported(".glb", colour=colour))
    nodes = {node["name"]: node for node in found["nodes"]}
    for part in job().parts:
        assert nodes[part.id]["extras"] == {"id": part.id, "guid": part.guid, "status": part.status}
        material = found["materials"][found["meshes"][nodes[part.id]["mesh"]]["primitives"][0]["material"]]
        *linear, opacity = material["pbrMetallicRoughness"]["baseColorFactor"]
        assert [*(each ** (1 / 2.2) for each in linear), opacity] == pytest.approx(colour_of(part, colour), abs=0.04)
        assert material["alphaMode"] == ("BLEND" if part.kind == "light" else "OPAQUE")
    assert len(found["meshes"]) == len({(part.component, colour_of(part, colour)) for part in job().parts})
    assert json.dumps(found).count(DISCLAIMER) == 1


def test_a_run_may_have_the_name_of_the_scenes_root(tmp_path):
    model = load(ROWS[4] | {"run": "world"})
    found = tree(railbim.export(model, tmp_path / "guard.glb")[0])
    assert {node["name"] for node in found["nodes"]} == {"world", *(part.id for part in model.parts)}


def test_every_buffer_view_has_the_target_of_its_use():
    found = tree(exported(".glb"))
    targets = {(each["type"], found["bufferViews"][each["bufferView"]].get("target")) for each in found["accessors"]}
    assert targets == {("VEC3", 34962), ("SCALAR", 34963)}
