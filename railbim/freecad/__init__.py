"""The FreeCAD workbench. `workbench/` runs in FreeCAD's own Python; the rest is the process that it talks to."""
