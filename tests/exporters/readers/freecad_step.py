"""Run by freecadcmd: import the STEP file named by MODEL, and list its labelled parts in RESULT."""

import json
import os

import FreeCAD
import Import
import Part

as_links = os.environ["NAMES"] == "instance"
preferences = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Import")
preferences.SetBool("UseBaseName", not as_links)
preferences.SetBool("ReduceObjects", False)
document = FreeCAD.newDocument()
# With no window, FreeCAD 0.20 crashes when it merges an assembly, CadQuery's own included.
Import.insert(os.environ["MODEL"], document.Name, merge=False, useLinkGroup=as_links)
document.recompute()
(root,) = document.RootObjects


def children(container):
    return container.ElementList if as_links else container.Group


def described(run, part):
    solids = Part.getShape(root, f"{run.Name}.{part.Name}.", needSubElement=False).Solids
    volume = sum(solid.Volume for solid in solids)
    return {
        "label": part.Label,
        "parent": run.Label,
        "solids": len(solids),
        "valid": all(solid.isValid() for solid in solids),
        "volume": volume,
        "centre": [sum(each.CenterOfMass[axis] * each.Volume for each in solids) / volume for axis in range(3)],
    }


with open(os.environ["RESULT"], "w") as file:
    parts = [described(run, part) for run in children(root) for part in children(run)]
    json.dump({"root": root.Label, "parts": parts}, file)
