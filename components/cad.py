"""The one door to CadQuery, which takes seconds to import and needs system libraries."""

import math

from railbim.core.errors import InputError, Problem
from railbim.core.geometry import Point

try:
    import cadquery as cq
except ImportError as error:
    raise InputError(
        Problem(
            f"CadQuery cannot load, so solids cannot be built ({error})",
            "On Debian or Ubuntu run `apt-get install libgl1 libx11-6 libxrender1`; on Fedora, "
            "`dnf install mesa-libGL libX11 libXrender`; if CadQuery itself is missing, "
            "`pip install cadquery`. `railbim check` works without it.",
        )
    ) from error

X: Point = (1, 0, 0)
Y: Point = (0, 1, 0)
Z: Point = (0, 0, 1)
DOWN: Point = (0, 0, -1)

__all__ = ["DOWN", "X", "Y", "Z", "block", "cq", "cylinder", "joined", "nut", "raked", "tilted"]


def cylinder(diameter: float, length: float, start: Point = (0, 0, 0), axis: Point = Z) -> cq.Shape:
    return cq.Solid.makeCylinder(diameter / 2, length, cq.Vector(start), cq.Vector(axis))


def block(x: tuple[float, float], y: tuple[float, float], z: tuple[float, float]) -> cq.Shape:
    return raked(x, y, z, 0.0)


def raked(x: tuple[float, float], y: tuple[float, float], z: tuple[float, float], slope: float) -> cq.Shape:
    """A block with plumb sides whose top and bottom rise along x; `z` holds at x = 0."""
    corners = [(x[0], z[0]), (x[1], z[0]), (x[1], z[1]), (x[0], z[1])]
    outline = cq.Wire.makePolygon([(a, y[0], b + slope * a) for a, b in corners], close=True)
    return cq.Solid.extrudeLinear(outline, [], cq.Vector(0, y[1] - y[0], 0))


def tilted(shape: cq.Shape, slope: float) -> cq.Shape:
    """Turn a shape about the y axis, so that its x axis rises at the slope."""
    return shape.rotate((0, 0, 0), Y, -math.degrees(math.atan(slope))) if slope else shape


def nut(across_corners: float, height: float, start: Point, axis: Point) -> cq.Shape:
    hexagon = cq.Workplane(cq.Plane(origin=start, normal=axis)).polygon(6, across_corners)
    return hexagon.extrude(height).findSolid().Solids()[0]


def joined(*pieces: cq.Shape, less: tuple[cq.Shape, ...] = ()) -> cq.Shape:
    """Fuse pieces and cut others away. One solid comes back bare, not wrapped in a compound."""
    shape = pieces[0].fuse(*pieces[1:]) if len(pieces) > 1 else pieces[0]
    shape = (shape.cut(*less) if less else shape).clean()
    solids = shape.Solids()
    return solids[0] if len(solids) == 1 else shape
