"""What the report, the schedule and the cutting drawings have in common."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from railbim.exporters import export_all
from railbim.exporters.options import ExportOptions
from tests.exporters.deliverables import raked

FILES = {"html": "job.html", "schedule": "job.xlsx", "dxf": "job.dxf"}
SCRIPT = f"""
import sys, railbim
from tests.exporters.deliverables import raked
for name in {list(FILES.values())}:
    railbim.export(raked(), sys.argv[1] + "/" + name)
"""


def test_another_process_writes_the_same_bytes(tmp_path):
    ours = export_all(raked(), tmp_path / "ours", FILES, lambda _: ExportOptions())
    elsewhere = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    command = [sys.executable, "-c", SCRIPT, tmp_path / "theirs"]
    subprocess.run(command, check=True, env=elsewhere, cwd=Path(__file__).parents[2])
    assert len(ours) == 8
    assert [path.name for path in ours if path.read_bytes() != (tmp_path / "theirs" / path.name).read_bytes()] == []


@pytest.mark.parametrize("name", FILES)
def test_progress_rises_to_its_total(name, tmp_path):
    calls = []
    export_all(
        raked(), tmp_path, {name: FILES[name]}, lambda _: ExportOptions(progress=lambda *call: calls.append(call))
    )
    assert len(calls) > 1
    assert calls == [(done, len(calls)) for done in range(1, len(calls) + 1)]
