import io
import math
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from railbim.exporters.pictures.camera import Camera
from railbim.exporters.pictures.snapshot import render
from railbim.model.part import Placement
from tests.exporters.exchange import job

RED, BLUE = (1.0, 0.0, 0.0, 1.0), (0.0, 0.0, 1.0, 1.0)
# A right angle of view from 2 m: 200 pixels span 4 m.
CAMERA = Camera((0, -2000, 0), (0, 0, 0), math.pi / 2)


def square(y, side=1000.0):
    """A pane that faces the camera, about the y axis."""
    light = job().parts[0]
    pane = replace(light.component, width=side, height=side, holes=())
    corner = Placement(-side / 2, y + pane.glass.thickness / 2, -side / 2)
    return replace(light, component=pane, run_placement=Placement(), local_placement=corner)


def picture(colours, camera=CAMERA):
    png = render(colours, camera, size=(200, 200), colour=colours.get)
    return np.asarray(Image.open(io.BytesIO(png)), int)


def test_perspective_gives_a_square_its_size():
    for y, pixels in ((0, 50), (-1000, 100)):
        assert (picture({square(y): RED})[:, :, 1] < 128).sum() == pytest.approx(pixels**2, rel=0.01)


def test_up_is_up_and_right_is_right():
    rows, columns = np.nonzero(
        picture({square(0): RED}, Camera((-1000, -2000, -1000), (-1000, 0, -1000), math.pi / 2))[:, :, 1] < 128
    )
    assert (rows.mean(), columns.mean()) == pytest.approx((49.5, 149.5), abs=0.5)


def test_the_nearer_hides_the_farther_in_either_order():
    layers = [(square(0), RED), (square(500, 2000), BLUE)]
    for order in (layers, layers[::-1]):
        found = picture(dict(order))
        assert [tuple(found[100, column] > 0) for column in (100, 135)] == [(True, False, False), (False, False, True)]


def test_glass_tints_what_is_behind_it_and_not_what_is_before_it():
    glass = (*BLUE[:3], 0.4)
    bare = picture({square(0): RED})[100, 100]
    behind, before = (picture({square(0): RED, square(y, 900): glass})[100, 100] for y in (-200, 200))
    assert behind[0] == pytest.approx(0.6 * bare[0], abs=2) and behind[2] > 50
    assert tuple(before) == tuple(bare)


def test_a_pane_that_reaches_behind_the_eye_is_clipped():
    found = picture({square(0, 20_000): RED}, Camera((0, -300, 0), (1000, -300, 0), math.pi / 2))[:, :, 1]
    assert (found[:, :90] == 0).all() and (found[:, 100:] == 255).all()
    assert (picture({square(-3000): RED}) == 255).all()


def test_with_no_camera_it_frames_all_the_parts():
    found = np.asarray(Image.open(io.BytesIO(render(job().runs[0].parts, size=(320, 200)))))
    rows, columns = np.nonzero((found < 250).any(axis=2))
    assert rows.min() > 0 and rows.max() < 199 and columns.min() > 0 and columns.max() < 319
    assert max(np.ptp(rows) / 200, np.ptp(columns) / 320) > 0.85
