"""FreeCAD's real window, on a new profile that has the workbench installed."""

import json
import os
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).parents[2]
INSIDE = Path(__file__).with_name("inside")
ABSENT = None if shutil.which("freecad") and shutil.which("xvfb-run") else "FreeCAD or xvfb-run is not installed"

# The Start page will not run as root.
_PREFERENCES = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


def profile(home):
    """The environment of a user who has nothing but the workbench."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "FREECAD_"))}
    environment |= {"HOME": str(home), "LIBGL_ALWAYS_SOFTWARE": "1", "QT_QPA_PLATFORM": "xcb"}
    (home / ".config" / "FreeCAD").mkdir(parents=True)
    (home / ".config" / "FreeCAD" / "user.cfg").write_text(_PREFERENCES)
    install = [sys.executable, "-m", "railbim", "freecad", "install"]
    subprocess.run(install, cwd=ROOT, env=environment, check=True, capture_output=True)
    # FreeCAD has its own Python, and must not find ours.
    environment["PATH"] = os.defpath
    for name in ("PYTHONPATH", "VIRTUAL_ENV"):
        environment.pop(name, None)
    return environment


def run(story, folder, environment, seconds=600):
    """Play `inside/<story>.py`, and return what it noted. Its files and pictures are left in `folder`."""
    settings = {"STORY": story, "FOLDER": str(folder), "INSIDE": str(INSIDE), "SAMPLES": str(ROOT / "samples")}
    screen = [shutil.which("xvfb-run"), "--auto-servernum", "--server-args=-screen 0 1600x950x24 -dpi 96"]
    command = [*screen, shutil.which("freecad"), str(INSIDE / "driver.py")]
    log, result = folder / f"{story}.log", folder / f"{story}.json"
    with log.open("w") as output:
        process = subprocess.Popen(
            command, env=environment | settings, cwd=folder, stdout=output, stderr=output, start_new_session=True
        )
        try:
            process.wait(seconds)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)
    said = log.read_text(errors="replace")
    assert result.exists(), said
    noted = json.loads(result.read_text())
    assert "error" not in noted, f"{noted['error']}\n{said}"
    return noted | {"log": said}
