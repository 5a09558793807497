"""Run by freecadcmd: import the STEP file named by MODEL, and list the labelled solids in RESULT."""

import json
import os

import FreeCAD
import Import
import Part

preferences = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Import")
preferences.SetBool("UseBaseName", os.environ["NAMES"] == "product")
document = FreeCAD.newDocument()
# With no window, FreeCAD 0.20 crashes when it merges an assembly, whatever program wrote it.
Import.insert(os.environ["MODEL"], document.Name, merge=False, useLinkGroup=False)
document.recompute()
(root,) = [each for each in document.RootObjects if each.TypeId == "App::Part" and not each.InList]


def leaves(container, path):
    for child in container.Group:
        if child.TypeId == "App::Part":
            yield from leaves(child, f"{path}{child.Name}.")
        else:
            solids = Part.getShape(root, f"{path}{child.Name}.", needSubElement=False).Solids
            volume = sum(solid.Volume for solid in solids)
            yield {
                "label": child.Label,
                "parent": container.Label,
                "solids": len(solids),
                "valid": all(solid.isValid() for solid in solids),
                "volume": volume,
                "centre": [sum(each.CenterOfMass[axis] * each.Volume for each in solids) / volume for axis in range(3)],
            }


with open(os.environ["RESULT"], "w") as file:
    json.dump({"root": root.Label, "parts": list(leaves(root, ""))}, file)
