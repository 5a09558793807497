"""An IFC model's elements, found by place. Each is meshed only when something comes near it."""

import ctypes
import os
import sys
from collections.abc import Collection, Iterator, Set
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from ifcopenshell import geom

from railbim.core.units import METRE
from railbim.exporters.ifc.extents import Extents, Unbounded, body_of, fabric_of
from railbim.exporters.ifc.host import open_host
from railbim.exporters.ifc.opening import DAMAGE
from railbim.host.materials import core_of
from railbim.host.mesh import Floats, box_around
from railbim.host.solid import Core, Role, Solid

_ROLES: dict[Role, tuple[str, ...]] = {
    "railing": ("IfcRailing",),
    "glazing": ("IfcCurtainWall", "IfcDoor", "IfcWindow"),
    "stair": ("IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight"),
    "wall": ("IfcWall", "IfcColumn"),
    "finish": ("IfcCovering",),
    "floor": ("IfcSlab", "IfcRoof"),
    "frame": ("IfcBeam", "IfcMember", "IfcPlate", "IfcFooting", "IfcPile"),
    "ground": ("IfcSite", "IfcGeographicElement"),
}
_THICKEST_FINISH = 35.0  # mm
# An element whose shape cannot be measured is taken to reach this far from its origin.
_UNKNOWN_REACH = 30 * METRE
_EVERYWHERE = np.array([[-1e12] * 3, [1e12] * 3])
_NO_TRIANGLES = np.empty((0, 3, 3))


class Listed(NamedTuple):
    """An element before it is meshed."""

    element: Any
    role: Role
    owners: tuple[str, ...]
    whole: str
    box: Floats


class Building:
    def __init__(self, path: Path) -> None:
        """Raises InputError."""
        self.host, self.file = open_host(path)
        self.extents = Extents(self.file, self.host.millimetres)
        self._settings = geom.settings()
        # Round bars are most of a model's triangles, and nothing here needs them smooth.
        self._settings.set("mesher-linear-deflection", 0.002)
        self._settings.set("mesher-angular-deflection", 0.8)
        self._settings.set("no-normals", True)
        self._triangles: dict[int, Floats] = {}
        self._solids: dict[int, Solid] = {}

    @property
    def meshed_count(self) -> int:
        return len(self._triangles)

    def has(self, guid: str) -> bool:
        try:
            return self.file.by_guid(guid) is not None
        except DAMAGE:
            return False

    def near(self, box: Floats, roles: Collection[Role] | None = None, besides: Set[str] = frozenset()) -> list[Solid]:
        wanted = (each for each in self._listed_near(box) if roles is None or each.role in roles)
        return [self.solid(each) for each in wanted if besides.isdisjoint(each.owners)]

    def has_building_near(self, box: Floats) -> bool:
        return any(each.role not in ("railing", "ground") for each in self._listed_near(box))

    def _listed_near(self, box: Floats) -> list[Listed]:
        found = self._tree.query(shapely.box(*box[:, :2].ravel()))
        levels = self._boxes[found, :, 2]
        return [self.listed[at] for at in np.sort(found[(levels[:, 0] <= box[1, 2]) & (levels[:, 1] >= box[0, 2])])]

    @cached_property
    def listed(self) -> list[Listed]:
        with np.errstate(all="raise", under="ignore"):
            return [each for element in fabric_of(self.file) if (each := self._listing(element))]

    @cached_property
    def _boxes(self) -> Floats:
        return np.array([each.box for each in self.listed]).reshape(-1, 2, 3)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.box(*self._boxes[:, :, :2].reshape(-1, 4).T))

    def solid(self, listed: Listed) -> Solid:
        element = listed.element
        if element.id() not in self._solids:
            triangles, core = self._mesh(element), Core()
            with suppress(*DAMAGE):
                core = core_of(element, self.host.millimetres)
            names = str(element.GlobalId), element.is_a(), str(element.Name or "")
            self._solids[element.id()] = Solid(*names, listed.role, listed.owners, listed.whole, triangles, core)
        return self._solids[element.id()]

    def _listing(self, element: Any) -> Listed | None:
        lineage = [element]
        try:
            lineage = list(_lineage(element))
            if (body := body_of(element)) is None:
                return None
            box = self.extents.box(element, body)
        except Unbounded:
            triangles = self._mesh(element)
            box = box_around(triangles) if len(triangles) else self._somewhere(element)
        except DAMAGE:
            # The mesher does not survive every fault, so it is not shown one that is known.
            self._triangles[element.id()] = _NO_TRIANGLES
            box = self._somewhere(element)
        roles = [each for each, kinds in _ROLES.items() if _is_any(lineage, kinds)]
        role: Role = roles[0] if roles else "other"
        if role == "floor" and box[1, 2] - box[0, 2] <= _THICKEST_FINISH and not self._is_steel(element):
            role = "finish"
        whole = next((each for each in reversed(lineage) if each.is_a("IfcRailing")), element)
        return Listed(element, role, tuple(str(each.GlobalId) for each in lineage), str(whole.GlobalId), box)

    def _is_steel(self, element: Any) -> bool:
        with suppress(*DAMAGE):
            return core_of(element, self.host.millimetres).material == "steel"
        return False

    def _somewhere(self, element: Any) -> Floats:
        try:
            return box_around(self.extents.frame(element)[:3, 3], _UNKNOWN_REACH)
        except (Unbounded, *DAMAGE):
            return _EVERYWHERE

    def _mesh(self, element: Any) -> Floats:
        if element.id() not in self._triangles:
            try:
                triangles = self._meshed(element)
            except DAMAGE:
                triangles = _NO_TRIANGLES
            self._triangles[element.id()] = triangles if (np.abs(triangles) < _EVERYWHERE[1]).all() else _NO_TRIANGLES
        return self._triangles[element.id()]

    def _meshed(self, element: Any) -> Floats:
        try:
            frame = self.extents.frame(element)
            for opening in getattr(element, "HasOpenings", ()):
                self.extents.frame(opening.RelatedOpeningElement)
        except Unbounded:
            frame = None
        with _hushed():
            shape: Any = geom.create_shape(self._settings, element, body_of(element))
        if frame is None:
            frame = np.array(shape.transformation.matrix).reshape(4, 4).T * (1, 1, 1, METRE)
        points = np.frombuffer(shape.geometry.verts_buffer, float).reshape(-1, 3) * METRE
        faces = np.frombuffer(shape.geometry.faces_buffer, np.int32).reshape(-1, 3)
        return np.asarray((points @ frame[:3, :3].T + frame[:3, 3])[faces])


def _lineage(element: Any) -> Iterator[Any]:
    """Itself, and each element that it is a part of."""
    seen = set()
    while element.id() not in seen:
        seen.add(element.id())
        yield element
        wholes = [each.RelatingObject for each in (*element.Decomposes, *getattr(element, "Nests", ()))]
        element = next((each for each in wholes if each and each.is_a("IfcElement")), element)


def _is_any(elements: list[Any], kinds: tuple[str, ...]) -> bool:
    return any(element.is_a(kind) for element in elements for kind in kinds)


@contextmanager
def _hushed() -> Iterator[None]:
    """IfcOpenShell prints its working for some shapes, from C++, which would spoil `--json`."""
    try:
        kept = os.dup(1)
    except OSError:
        yield
        return
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        if sys.platform != "win32":
            ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)
