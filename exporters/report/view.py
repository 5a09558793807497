"""The model in three dimensions: a picture that prints, and trimesh's viewer, which opens when it is asked for."""

import base64
import gzip
import io
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PIL import Image
from trimesh.viewer.notebook import scene_to_html

from railbim.components.model import Colouring, Model, Run, colour_of
from railbim.components.units import DEGREE, METRE
from railbim.exporters.camera import framing
from railbim.exporters.glb import scene_of
from railbim.exporters.grouping import rank_of
from railbim.exporters.snapshot import render

MOST_PARTS = 4000
_SIZE = 1440, 640


class View(NamedTuple):
    picture: str
    """A PNG, in base 64."""
    viewer: str
    """A page of HTML, gzipped and in base 64."""
    runs: int
    parts: int


def view_of(model: Model, alike: Sequence[Sequence[Run]], colouring: Colouring) -> View:
    shown = replace(model, runs=_chosen(model, alike))
    camera = framing(shown.parts, elevation=28 * DEGREE, aspect=_SIZE[0] / _SIZE[1])
    picture = render(shown.parts, camera, size=_SIZE, colour=lambda part: colour_of(part, colouring))
    smaller = io.BytesIO()
    Image.open(io.BytesIO(picture)).quantize(255, Image.Quantize.MAXCOVERAGE).save(smaller, "PNG", optimize=True)

    scene = scene_of(shown, colouring)
    # The scene has y up and is in metres, and its camera looks along -z.
    (right, up, forward), pose = camera.axes(), np.eye(4)
    pose[:3] = np.column_stack([right, up, -forward, np.divide(camera.eye, METRE)])[[0, 2, 1]] * [[1], [1], [-1]]
    reach = math.dist(camera.eye, camera.target) / METRE
    scene.camera.fov = (math.degrees(camera.field_of_view),) * 2
    scene.camera.name, scene.camera.z_near, scene.camera.z_far = "camera", reach / 500, reach * 50
    scene.camera_transform = pose
    viewer = gzip.compress(scene_to_html(scene).encode(), mtime=0)
    encoded = (base64.b64encode(each).decode() for each in (smaller.getvalue(), viewer))
    return View(next(encoded), next(encoded), len(shown.runs), len(shown.parts))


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
