"""A component in its place, with its checks."""

import base64
import hashlib
import math
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from railbim.components.component import Component, Kind
from railbim.core.check import Assessment, Check, Load, Status
from railbim.core.geometry import Point
from railbim.core.text import Term
from railbim.core.units import FORCE, MOMENT, PRESSURE

if TYPE_CHECKING:
    import cadquery as cq
    import numpy as np
    from numpy.typing import NDArray

# Every GlobalId ever written hangs on this value.
_NAMESPACE = uuid.UUID("6f1d0c52-8b7e-5a43-9c1e-2d7a4b9e0f31")
_SEED = _NAMESPACE.bytes
_LETTERS = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
_TO_IFC = bytes.maketrans(_LETTERS + b"0123456789+/", b"0123456789" + _LETTERS + b"_$")


def stable_uuid(*names: str) -> uuid.UUID:
    return uuid.uuid5(_NAMESPACE, "\x1f".join(names))


def global_id(*names: str) -> str:
    """An IFC GlobalId that depends on these names and nothing else: `stable_uuid`, in IFC's base 64."""
    digest = bytearray(hashlib.sha1(_SEED + "\x1f".join(names).encode(), usedforsecurity=False).digest()[:16])
    # The version and variant bits of RFC 4122.
    digest[6], digest[8] = digest[6] & 0x0F | 0x50, digest[8] & 0x3F | 0x80
    return base64.b64encode(b"\0\0" + digest)[2:].translate(_TO_IFC).decode()


class Placement(NamedTuple):
    """An origin and a turn about the vertical. Slopes and mitres belong to the component."""

    x: float = 0.0
    y: float = 0.0
    z: float = 0.0
    heading: float = 0.0

    def point(self, x: float, y: float, z: float) -> Point:
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        return self.x + x * cos - y * sin, self.y + x * sin + y * cos, self.z + z

    def then(self, inner: "Placement") -> "Placement":
        """`inner`, which is given in this frame, in the frame outside it."""
        return Placement(*self.point(inner.x, inner.y, inner.z), self.heading + inner.heading)

    def location(self) -> "cq.Location":
        from railbim.components.cad import cq

        return cq.Location(cq.Vector(self.x, self.y, self.z), cq.Vector(0, 0, 1), math.degrees(self.heading))


class StressField(NamedTuple):
    """Greatest principal stress over a light under its governing load, in the light's own frame."""

    load: Load
    x: "NDArray[np.float64]"
    z: "NDArray[np.float64]"
    stress: "NDArray[np.float64]"


@dataclass(frozen=True, eq=False, slots=True)
class Stretch:
    """One straight stretch of a run's centre line: a layout row, or one facet of a curved one."""

    segment: int
    start: Point
    end: Point
    facts: Mapping[str, Term]
    """System, glass, height, loads and so on, under the names that they take as properties."""
    extras: Mapping[str, str]
    """The user's own columns."""


@dataclass(frozen=True, eq=False, slots=True)
class Part:
    project: str
    run: str
    name: str
    stretch: Stretch
    component: Component
    mark: str
    run_placement: Placement
    local_placement: Placement
    assessment: Assessment
    stress_field: Callable[[], StressField] | None = None

    @property
    def id(self) -> str:
        return f"{self.run}/{self.segment}/{self.name}"

    @property
    def guid(self) -> str:
        return global_id(self.project, self.run, f"{self.segment}/{self.name}")

    @property
    def segment(self) -> int:
        return self.stretch.segment

    @property
    def kind(self) -> Kind:
        return self.component.kind

    @property
    def placement(self) -> Placement:
        return self.run_placement.then(self.local_placement)

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.assessment.checks

    @property
    def governing(self) -> Check | None:
        return self.assessment.governing

    @property
    def status(self) -> Status:
        return self.assessment.status

    @property
    def utilisation(self) -> float | None:
        return self.assessment.utilisation

    def solid(self) -> "cq.Shape":
        """The shape in project coordinates, in millimetres."""
        return self.component.solid().moved(self.placement.location())

    def design(self) -> dict[str, Term]:
        """Piece mark, sizes, glass, loads, allowable wind and support reactions."""
        values: dict[str, Term] = {"PieceMark": self.mark, "Product": self.component.name}
        values |= self.component.sizes
        values |= self.stretch.facts
        if self.assessment.allowable_wind is not None:
            values["AllowableWind"] = PRESSURE(self.assessment.allowable_wind)
        if self.assessment.published_wind is not None:
            values["PublishedAllowableWind"] = PRESSURE(self.assessment.published_wind)
        if reactions := self.assessment.reactions:
            values["ReactionHorizontal"] = FORCE(max(each.horizontal for each in reactions))
            values["ReactionVertical"] = FORCE(max(each.vertical for each in reactions))
            values["ReactionMoment"] = MOMENT(max(each.moment for each in reactions))
        return values

    def __repr__(self) -> str:
        return f"<Part {self.id} {self.status}>"
