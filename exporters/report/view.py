"""The model in three dimensions: a picture that prints, and trimesh's viewer, which opens when it is asked for."""

import base64
import gzip
import io
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import trimesh
from PIL import Image
from trimesh.viewer.notebook import scene_to_html

from railbim.core.units import DEGREE
from railbim.exporters.glb import scene_of
from railbim.exporters.grouping import rank_of
from railbim.exporters.pictures.camera import Camera, framing
from railbim.exporters.pictures.snapshot import render
from railbim.model.colours import Colouring, colour_of
from railbim.model.model import Model, Run

MOST_PARTS = 4000
_SIZE = 1440, 640
# Under the viewer's one lamp, a face that is turned away would lose its colour.
_AMBIENT_LIGHT = """<script>
if (window.scene && window.tracklight) { tracklight.intensity = 0.9; scene.add(new THREE.AmbientLight(0xffffff, 0.9)); }
</script>"""


class ModelView(NamedTuple):
    picture: str
    """A PNG, in base 64."""
    viewer: str
    """A page of HTML, gzipped and in base 64."""
    runs: int
    parts: int


def view_of(model: Model, alike: Sequence[Sequence[Run]], colouring: Colouring) -> ModelView:
    shown = replace(model, runs=_chosen(model, alike))
    camera = framing(shown.parts, elevation=28 * DEGREE, aspect=_SIZE[0] / _SIZE[1])
    picture = render(shown.parts, camera, size=_SIZE, colour=lambda part: colour_of(part, colouring))
    viewer = gzip.compress(_viewer(shown, camera, colouring).encode(), mtime=0)
    encoded = [base64.b64encode(each).decode() for each in (_smaller(picture), viewer)]
    return ModelView(encoded[0], encoded[1], len(shown.runs), len(shown.parts))


def _smaller(picture: bytes) -> bytes:
    """With a palette, in which the background stays as white as the page."""
    image = Image.open(io.BytesIO(picture)).quantize(255, Image.Quantize.MAXCOVERAGE)
    palette = np.reshape(image.getpalette() or [], (-1, 3))
    palette[palette.min(axis=1) > 248] = 255
    image.putpalette(palette.ravel().tolist())
    file = io.BytesIO()
    image.save(file, "PNG", optimize=True)
    return file.getvalue()


def _viewer(model: Model, camera: Camera, colouring: Colouring) -> str:
    scene = scene_of(model, colouring)
    # The viewer turns about the middle of the scene, which has y up. Its camera looks along -z.
    right, up, forward = camera.axes()[:, [0, 2, 1]] * (1, 1, -1)
    corners = trimesh.bounds.corners(scene.bounds) - scene.bounds.mean(axis=0)
    across = np.maximum(abs(corners @ right) * _SIZE[1] / _SIZE[0], abs(corners @ up))
    reach = float((across / math.tan(camera.field_of_view / 2) - corners @ forward).max())
    pose = np.eye(4)
    pose[:3] = np.column_stack([right, up, -forward, scene.bounds.mean(axis=0) - reach * forward])
    # Left to itself, the camera takes a random name. No run's name starts with a space.
    angles = (math.degrees(camera.field_of_view),) * 2
    scene.camera = trimesh.scene.Camera(" camera", fov=angles, z_near=reach / 500, z_far=reach * 50)
    scene.camera_transform = pose
    return scene_to_html(scene).replace("</body>", _AMBIENT_LIGHT + "</body>")


def _chosen(model: Model, alike: Sequence[Sequence[Run]]) -> tuple[Run, ...]:
    """Whole runs, the worst first, and one of each kind before any is repeated."""
    if len(model.parts) <= MOST_PARTS:
        return model.runs
    ranked = sorted(alike, key=lambda runs: rank_of(runs[0]), reverse=True)
    turns = sorted(((turn, run) for runs in ranked for turn, run in enumerate(runs)), key=lambda each: each[0])
    chosen: list[Run] = []
    room = MOST_PARTS
    for _, run in turns:
        if len(run.parts) > room:
            return tuple(chosen) or (replace(run, parts=tuple(sorted(run.parts, key=rank_of, reverse=True)[:room])),)
        chosen.append(run)
        room -= len(run.parts)
    return tuple(chosen)
