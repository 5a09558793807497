"""Binary glTF: a node for each run and part, in metres with y up. Parts that look alike share a mesh."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import trimesh
from numpy.typing import NDArray
from trimesh.visual import TextureVisuals
from trimesh.visual.material import PBRMaterial

from railbim.components.component import Component
from railbim.core.about import DISCLAIMER, VERSION
from railbim.core.units import METRE
from railbim.exporters.meshes import shaded_mesh_of
from railbim.exporters.options import ExportOptions
from railbim.model.colours import Colouring, colour_of
from railbim.model.model import Model, Run
from railbim.model.part import Part, Placement

_Y_UP = np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]])
_ARRAY_BUFFER, _ELEMENT_ARRAY_BUFFER = 34962, 34963


def write(model: Model, path: Path, options: ExportOptions) -> None:
    scene = scene_of(model, options.colouring, options.progress)
    path.write_bytes(trimesh.exchange.gltf.export_glb(scene, include_normals=True, tree_postprocessor=_finish))


def _finish(tree: dict[str, Any]) -> None:
    """Sign it, and say which buffer views hold vertices and which hold indices."""
    tree["asset"]["generator"] = f"railbim {VERSION}"
    for primitive in (each for mesh in tree.get("meshes", ()) for each in mesh["primitives"]):
        targets = dict.fromkeys(primitive["attributes"].values(), _ARRAY_BUFFER)
        for accessor, target in (targets | {primitive["indices"]: _ELEMENT_ARRAY_BUFFER}).items():
            tree["bufferViews"][tree["accessors"][accessor]["bufferView"]]["target"] = target


def scene_of(
    model: Model, colouring: Colouring = "verdict", progress: Callable[[int, int], None] = ExportOptions.progress
) -> trimesh.Scene:
    """Nodes are named by id, and carry their GlobalId and verdict as extras."""
    root = "world"
    while any(run.id == root for run in model.runs):
        root += "_"
    scene = trimesh.Scene(base_frame=root, metadata={"project": model.project, "disclaimer": DISCLAIMER})
    done = 0
    meshed: dict[str, dict[Component, str]] = {}
    for run in model.runs:
        scene.graph.update(run.id, root, matrix=_matrix(run.placement), metadata=_extras(run))
        for part in run.parts:
            label = f"{part.mark} {part.status}" if colouring == "verdict" else part.mark
            # Sets of anchors have one mark, however they are spaced.
            shapes = meshed.setdefault(label, {})
            name = shapes.setdefault(part.component, f"{label} ({len(shapes) + 1})" if shapes else label)
            if name not in scene.geometry:
                scene.geometry[name] = _geometry(part.component, colour_of(part, colouring))
            matrix = _matrix(part.local_placement)
            scene.graph.update(part.id, run.id, matrix=matrix, geometry=name, metadata=_extras(part))
        done += len(run.parts)
        progress(done, len(model.parts))
    return scene


def _extras(element: Run | Part) -> dict[str, str]:
    # Viewers rewrite node names that hold a slash or a space.
    return {"id": element.id, "guid": element.guid, "status": str(element.status)}


def _matrix(placement: Placement) -> NDArray[np.float64]:
    cos, sin = math.cos(placement.heading), math.sin(placement.heading)
    x, y, z = (length / METRE for length in placement[:3])
    return np.array([[cos, 0, sin, x], [0, 1, 0, z], [-sin, 0, cos, -y], [0, 0, 0, 1]])


def _geometry(component: Component, colour: tuple[float, float, float, float]) -> trimesh.Trimesh:
    mesh, normals = shaded_mesh_of(component)
    *shown, opacity = colour
    material = PBRMaterial(
        name=f"{component.material.name} #{bytes(round(255 * each) for each in shown).hex()}",
        # glTF takes linear light, not the sRGB of a screen.
        baseColorFactor=[*(((each + 0.055) / 1.055) ** 2.4 for each in shown), opacity],
        alphaMode="BLEND" if opacity < 1 else "OPAQUE",
        metallicFactor=0.0,
        roughnessFactor=0.2 if opacity < 1 else 0.5,
    )
    return trimesh.Trimesh(
        mesh.vertices @ _Y_UP.T / METRE,
        mesh.faces,
        vertex_normals=normals @ _Y_UP.T,
        visual=TextureVisuals(material=material),
        process=False,
    )
