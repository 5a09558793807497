"""A picture of some parts: shaded, outlined, and with glass that can be seen through."""

import io
import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image

from railbim.components.component import Component
from railbim.core.triangles import above_plane
from railbim.exporters.meshes import shaded_mesh_of
from railbim.exporters.pictures.camera import Camera, by_component, framing, placed
from railbim.exporters.pictures.raster import Floats, Indices, fragments, planes, visible
from railbim.model.colours import colour_of
from railbim.model.part import Part

Colour = tuple[float, float, float, float]

_OVERSAMPLING = 2
_NEAREST = 5.0  # mm
_PARTS_AT_ONCE = 500
# In the camera's frame: over the left shoulder, and low on the right.
_KEY_LIGHT = np.array([-0.42, 0.68, -0.6])
_FILL_LIGHT = np.array([0.7, -0.1, -0.7])
_OUTLINE_SHADE = 0.62


class _Facets(NamedTuple):
    corners: Floats
    """On the screen."""
    nearness: Floats
    """One over the depth, which is linear on the screen."""
    light: Floats
    colour: Floats
    part: Indices

    def where(self, chosen: np.ndarray) -> "_Facets":
        return _Facets(*(each[chosen] for each in self))


class Scenery(NamedTuple):
    """Something that is no part of a guard, such as a wall. Its triangles are in project coordinates."""

    triangles: Floats
    colour: Colour


def render(
    parts: Iterable[Part],
    camera: Camera | None = None,
    *,
    size: tuple[int, int] = (1200, 900),
    colour: Callable[[Part], Colour] = colour_of,
    background: tuple[float, float, float] = (1.0, 1.0, 1.0),
    scenery: Iterable[Scenery] = (),
) -> bytes:
    """A PNG. With no camera, it frames all the parts. `colour` gives red, green, blue and opacity."""
    parts = tuple(parts)
    camera = camera or framing(parts, aspect=size[0] / size[1])
    width, height = (_OVERSAMPLING * each for each in size)
    batches: list[_Facets] = []
    count = 0
    for component, alike in by_component(parts):
        for start in range(0, len(alike), _PARTS_AT_ONCE):
            batch = alike[start : start + _PARTS_AT_ONCE]
            batches.append(_projected(component, batch, count, colour, camera, width, height))
            count += len(batch)
    batches += [_backdrop(each, count + at, camera, width, height) for at, each in enumerate(scenery)]
    facets = _Facets(*map(np.concatenate, zip(*batches, strict=True)))
    picture = np.empty((width * height, 3), np.float32)
    picture[:] = background
    opaque = facets.colour[:, 3] >= 1
    nearness = _draw_solid(picture, facets.where(opaque), width, height)
    _draw_glass(picture, facets.where(~opaque), nearness, width, height)
    image = Image.fromarray((255 * picture.clip(0, 1) + 0.5).astype(np.uint8).reshape(height, width, 3))
    file = io.BytesIO()
    image.reduce(_OVERSAMPLING).save(file, "PNG")
    return file.getvalue()


def _projected(
    component: Component,
    parts: Sequence[Part],
    first: int,
    colour: Callable[[Part], Colour],
    camera: Camera,
    width: int,
    height: int,
) -> _Facets:
    mesh, own_normals = shaded_mesh_of(component)
    axes, placements = camera.axes(), [part.placement for part in parts]
    points = ((placed(mesh.vertices, placements) - camera.eye) @ axes.T)[:, mesh.faces].reshape(-1, 3, 3)
    normals = (placed(own_normals, placements, turn_only=True) @ axes.T)[:, mesh.faces].reshape(-1, 3, 3)
    corners, nearness, light, sources = _on_screen(points, normals, camera, width, height)
    owners = sources // len(mesh.faces)
    colours = np.array([colour(part) for part in parts])[owners]
    # Glass seen through its edge is deep and dark.
    edge = (colours[:, 3] < 1) & (np.abs(own_normals[mesh.faces[sources % len(mesh.faces), 0], 1]) < 0.5)
    colours[edge] = colours[edge] * (0.7, 0.7, 0.7, 0.5) + (0, 0, 0, 0.45)
    facets = _Facets(corners, nearness, light, colours, first + owners)
    return facets.where(visible(corners, width, height))


def _backdrop(scenery: Scenery, number: int, camera: Camera, width: int, height: int) -> _Facets:
    """Each face is drawn from both sides, since a building's may look either way."""
    points = (np.concatenate([scenery.triangles, scenery.triangles[:, ::-1]]) - camera.eye) @ camera.axes().T
    # The camera's frame is left-handed.
    normals = np.cross(points[:, 2] - points[:, 0], points[:, 1] - points[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-12)
    corners, nearness, light, _ = _on_screen(points, normals[:, None].repeat(3, axis=1), camera, width, height)
    facets = _Facets(
        corners, nearness, light, np.tile(scenery.colour, (len(corners), 1)), np.full(len(corners), number)
    )
    return facets.where(visible(corners, width, height))


def _on_screen(
    points: Floats, normals: Floats, camera: Camera, width: int, height: int
) -> tuple[Floats, Floats, Floats, Indices]:
    """From the camera's frame: corners, their nearness and light, and the triangle that each piece came from."""
    light = 0.56 + 0.46 * (normals @ _KEY_LIGHT).clip(0) + 0.2 * (normals @ _FILL_LIGHT).clip(0)
    triangles, sources = above_plane(np.dstack([points, light]), points[:, :, 2] - _NEAREST)
    nearness = 1 / triangles[:, :, 2]
    scale = height / 2 / math.tan(camera.field_of_view / 2)
    corners = triangles[:, :, :2] * nearness[:, :, None] * (scale, -scale) + ((width - 1) / 2, (height - 1) / 2)
    return corners, nearness, triangles[:, :, 3], sources


def _keys(nearness: Floats, facets: Indices) -> Indices:
    """Positive floats sort as their bits do, so one integer holds both a depth and whose it is."""
    return nearness.astype(np.float32).view(np.int32).astype(np.int64) << 32 | facets


def _draw_solid(picture: np.ndarray, facets: _Facets, width: int, height: int) -> np.ndarray:
    """Returns the nearness of what was drawn at each pixel."""
    nearest = np.zeros(width * height, np.int64)
    for pixels, owners, nearness in fragments(facets.corners, planes(facets.corners, facets.nearness), width, height):
        np.maximum.at(nearest, pixels, _keys(nearness, owners))
    pixels = np.flatnonzero(nearest)
    owners = nearest[pixels] & 0xFFFFFFFF
    a, b, c = planes(facets.corners, facets.light)[:, owners]
    light = (a * (pixels % width) + b * (pixels // width) + c).clip(0, 1.2)
    picture[pixels] = facets.colour[owners, :3] * light[:, None]
    _outline(picture, pixels, facets.part[owners], width)
    return (nearest >> 32).astype(np.int32).view(np.float32)


def _draw_glass(picture: np.ndarray, facets: _Facets, hidden: np.ndarray, width: int, height: int) -> None:
    """Layers are averaged by their opacity, which needs no sorting."""
    nearest = np.zeros(width * height, np.int64)
    sums = np.zeros((5, width * height), np.float32)
    opacity = facets.colour[:, 3]
    tint = facets.colour[:, :3].T * (0.6 + 0.45 * facets.light.mean(axis=1))
    terms = np.vstack([tint * opacity, opacity, np.log1p(-opacity)]).astype(np.float32)
    for pixels, owners, nearness in fragments(facets.corners, planes(facets.corners, facets.nearness), width, height):
        # Glass that lies against metal must not flicker through it.
        seen = nearness > hidden[pixels] * (1 + 2e-6)
        pixels, owners = pixels[seen], owners[seen]
        np.maximum.at(nearest, pixels, _keys(nearness[seen], owners))
        for total, term in zip(sums, terms, strict=True):
            np.add.at(total, pixels, term[owners])
    pixels = np.flatnonzero(nearest)
    sums = sums[:, pixels]
    through = np.exp(sums[4])
    picture[pixels] = picture[pixels] * through[:, None] + (sums[:3] * ((1 - through) / sums[3]).clip(0)).T
    _outline(picture, pixels, facets.part[nearest[pixels] & 0xFFFFFFFF], width)


def _outline(picture: np.ndarray, pixels: Indices, parts: Indices, width: int) -> None:
    """Darken a part's pixels where it meets the background or a later part."""
    owner = np.full(len(picture), np.iinfo(np.int32).max, np.int32)
    owner[pixels] = parts
    border = np.zeros(len(pixels), bool)
    for step in (-width, -1, 1, width):
        border |= owner.take(pixels + step, mode="clip") > parts
    picture[pixels[border]] *= _OUTLINE_SHADE
