"""web-ifc is the engine of many browser viewers. Install it with `npm install --no-save --prefix tests web-ifc`."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

import railbim
from railbim.model.colours import colour_of
from tests.exporters.exchange import READERS, SCHEMAS, exported, job, measured
from tests.exporters.ifc.test_solids import shapes

MODULES = Path(os.environ.get("RAILBIM_NODE_MODULES") or READERS.parents[1] / "node_modules")

pytestmark = [
    pytest.mark.skipif(
        not (shutil.which("node") and (MODULES / "web-ifc").is_dir()),
        reason=f"Node, or web-ifc in {MODULES}, is absent",
    ),
    pytest.mark.outside,
]


def drawn(path, folder, *facets):
    result = folder / "result.json"
    command = ["node", READERS / "web_ifc.cjs", path, result, *map(str, facets)]
    subprocess.run(command, env=os.environ | {"NODE_PATH": str(MODULES.resolve())}, check=True, timeout=300)
    return json.loads(result.read_text("utf-8"))


@pytest.mark.parametrize(("schema", "colour"), [*((schema, "verdict") for schema in SCHEMAS), ("IFC4", "material")])
def test_web_ifc_draws_every_part_and_reads_its_verdict(schema, colour, tmp_path):
    seen = drawn(exported(".ifc", schema, colour), tmp_path)
    assert set(seen) == {part.guid for part in job().parts}
    for part in job().parts:
        found = seen[part.guid]
        assert found["name"] == part.id
        assert found["verdict"]["CheckStatus"] == part.status
        assert found["verdict"]["CheckPassed"] is (part.status == "PASS")
        assert found["colours"] == [pytest.approx(colour_of(part, colour))] * len(found["colours"])
        assert (found["colours"][0][3] < 1) == (part.kind == "light")
        # By default it draws a circle with 11 sides, which hold 94.7% of its area.
        assert 0.94 < found["volume"] * 1e9 / measured(part)[0] < 1.02, part


@pytest.mark.parametrize("schema", SCHEMAS)
def test_with_fine_facets_every_shape_has_the_volume_of_its_solid(schema, tmp_path):
    seen = drawn(railbim.export(shapes(), tmp_path / "shapes.ifc", schema=schema)[0], tmp_path, 24)
    for part in shapes().parts:
        assert seen[part.guid]["volume"] * 1e9 == pytest.approx(measured(part)[0], rel=0.02), part.component
