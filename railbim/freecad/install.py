"""Putting the workbench where FreeCAD looks for it."""

import json
import os
import sys
from pathlib import Path

import railbim
from railbim.exporters.staging import staged
from railbim.freecad.workbench.protocol import LAUNCH_FILE

_PACKAGE = "railbim_workbench"
# FreeCAD runs this as a script whose functions cannot see its own names, so it only hands over.
_INIT_GUI = f"from {_PACKAGE}.commands import register\n\nregister()\n"


def mod_folders() -> list[Path]:
    """This user's. From 1.1, FreeCAD keeps a folder for each version beside the common one."""
    if own := os.environ.get("FREECAD_USER_DATA") or os.environ.get("FREECAD_USER_HOME"):
        data = Path(own)
    elif sys.platform == "win32":
        data = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming") / "FreeCAD"
    elif sys.platform == "darwin":
        data = Path.home() / "Library" / "Application Support" / "FreeCAD"
    else:
        data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "FreeCAD"
    return [folder / "Mod" for folder in (data, *sorted(data.glob("v[0-9]*-[0-9]*"))) if not folder.is_file()]


def install(mod: Path) -> Path:
    """Whole or not at all. The workbench is told to run the Python and the railbim that are running now."""
    target, source = mod / "RailBIM", Path(__file__).with_name("workbench")
    launch = {"command": [sys.executable, "-m", "railbim.freecad"], "folder": str(Path(railbim.__file__).parents[1])}
    with staged(target) as stage:
        package = stage.folder / _PACKAGE
        package.mkdir()
        for file in (*source.glob("*.py"), *source.glob("*.svg")):
            (package / file.name).write_bytes(file.read_bytes())
        (package / LAUNCH_FILE).write_text(json.dumps(launch, indent=2) + "\n", encoding="ascii")
        (stage.folder / "Init.py").write_text("", encoding="ascii")
        (stage.folder / "InitGui.py").write_text(_INIT_GUI, encoding="ascii")
    return target
