"""web-ifc is the engine of many browser viewers. Install it with `npm install --no-save --prefix tests web-ifc`."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from railbim.model.model import colour_of
from tests.exporters.exchange import READERS, SCHEMAS, exported, job, measured

MODULES = Path(os.environ.get("RAILBIM_NODE_MODULES") or READERS.parents[1] / "node_modules")

pytestmark = pytest.mark.skipif(
    not (shutil.which("node") and (MODULES / "web-ifc").is_dir()), reason=f"Node, or web-ifc in {MODULES}, is absent"
)


@pytest.mark.parametrize(("schema", "colour"), [*((schema, "verdict") for schema in SCHEMAS), ("IFC4", "material")])
def test_web_ifc_draws_every_part_and_reads_its_verdict(schema, colour, tmp_path):
    result = tmp_path / "result.json"
    command = ["node", READERS / "web_ifc.cjs", exported(".ifc", schema, colour), result]
    subprocess.run(command, env=os.environ | {"NODE_PATH": str(MODULES.resolve())}, check=True, timeout=300)
    seen = json.loads(result.read_text("utf-8"))

    assert set(seen) == {part.guid for part in job().parts}
    for part in job().parts:
        found = seen[part.guid]
        assert found["name"] == part.id
        assert found["verdict"]["CheckStatus"] == part.status
        assert found["verdict"]["CheckPassed"] is (part.status == "PASS")
        assert found["colours"] == [pytest.approx(colour_of(part, colour))] * len(part.solid().Solids())
        assert (found["colours"][0][3] < 1) == (part.kind == "light")
        assert found["volume"] * 1e9 == pytest.approx(measured(part)[0], rel=0.02), part
