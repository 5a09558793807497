"""Profiles and paths, of lines and true arcs. IFC2X3 has no indexed curves, so it takes composite ones."""

import math
from collections.abc import Sequence
from functools import cache

from railbim.components.form import Reach, along, cross, unit
from railbim.components.profile import Circle, Edge, Loop, Outline, Profile
from railbim.exporters.ifc.file import IfcFile
from railbim.exporters.spf import Raw, enum, typed

Coordinates = Sequence[float]


class Curves:
    def __init__(self, file: IfcFile) -> None:
        self._file = file
        self.profile = cache(self._profile)

    def _profile(self, profile: Profile) -> Raw:
        file, outer, area = self._file, profile.outer, enum("AREA")
        if isinstance(outer, Circle) and not profile.voids:
            centre = file.shared("IfcAxis2Placement2D", file.point(outer.x, outer.y), None)
            return file.add("IfcCircleProfileDef", ProfileType=area, Position=centre, Radius=outer.diameter / 2)
        return file.add(
            "IfcArbitraryProfileDefWithVoids" if profile.voids else "IfcArbitraryClosedProfileDef",
            ProfileType=area,
            OuterCurve=self._loop(outer),
            InnerCurves=[self._loop(void) for void in profile.voids],
        )

    def _loop(self, loop: Loop) -> Raw:
        if isinstance(loop, Circle):
            return self._circle((loop.x, loop.y), loop.diameter / 2)
        outline = loop.anticlockwise()
        if self._file.schema != "IFC2X3":
            return self._indexed(outline)
        if not outline.curved:
            return self._polyline([corner[:2] for corner in (*outline.corners, outline.corners[0])])
        return self._composite([self._edge(edge) for edge in outline.edges()], closed=True)

    def _indexed(self, outline: Outline) -> Raw:
        points: list[Coordinates] = []
        segments: list[tuple[str, list[int]]] = []
        for edge in outline.edges():
            first = len(points) + 1
            points += [edge.start, edge.middle] if edge.arc else [edge.start]
            if edge.arc:
                segments.append(("IfcArcIndex", [first, first + 1, first + 2]))
            elif segments and segments[-1][0] == "IfcLineIndex":
                segments[-1][1].append(first + 1)
            else:
                segments.append(("IfcLineIndex", [first, first + 1]))
        segments[-1][1][-1] = 1
        rows = [[round(float(each), 6) for each in point] for point in points]
        listed = self._file.add("IfcCartesianPointList2D", CoordList=rows)
        return self._file.shared("IfcIndexedPolyCurve", listed, [typed(*each) for each in segments], False)

    def _edge(self, edge: Edge) -> Raw:
        if not edge.arc:
            return self._polyline([edge.start, edge.end])
        x, y = edge.centre
        first = math.atan2(edge.start[1] - y, edge.start[0] - x)
        return self._arc(self._circle(edge.centre, edge.radius), edge.start, edge.end, first, edge.arc)

    def path(self, reaches: Sequence[Reach]) -> tuple[Raw, float]:
        """The curve, and its last parameter: a straight counts 1, and an arc its angle in degrees."""
        last = sum(math.degrees(_turn(reach)) if reach.centre else 1.0 for reach in reaches)
        return self._composite([self._reach(reach) for reach in reaches], closed=False), last

    def _reach(self, reach: Reach) -> Raw:
        if reach.centre is None or reach.middle is None:
            return self._polyline([reach.start, reach.end])
        file, spoke = self._file, along(reach.start, reach.centre, -1)
        normal = unit(cross(spoke, along(reach.middle, reach.centre, -1)))
        axes = file.axes(file.point(*reach.centre), file.direction(*normal), file.direction(*unit(spoke)))
        return self._arc(file.shared("IfcCircle", axes, math.hypot(*spoke)), reach.start, reach.end, 0.0, _turn(reach))

    def _circle(self, centre: Coordinates, radius: float) -> Raw:
        file = self._file
        return file.shared("IfcCircle", file.shared("IfcAxis2Placement2D", file.point(*centre), None), float(radius))

    def _arc(self, circle: Raw, start: Coordinates, end: Coordinates, first: float, turn: float) -> Raw:
        """Trimmed both by points and by angles, since readers differ in which they take."""
        trims = (
            [self._file.point(*point), typed("IfcParameterValue", round(math.degrees(angle), 9) % 360)]
            for point, angle in ((start, first), (end, first + turn))
        )
        return self._file.shared("IfcTrimmedCurve", circle, *trims, turn > 0, enum("PARAMETER"))

    def _polyline(self, points: Sequence[Coordinates]) -> Raw:
        return self._file.shared("IfcPolyline", [self._file.point(*point) for point in points])

    def _composite(self, curves: list[Raw], closed: bool) -> Raw:
        joints = ["CONTINUOUS"] * (len(curves) - 1) + ["CONTINUOUS" if closed else "DISCONTINUOUS"]
        segments = [
            self._file.shared("IfcCompositeCurveSegment", enum(joint), True, curve)
            for joint, curve in zip(joints, curves, strict=True)
        ]
        return self._file.shared("IfcCompositeCurve", segments, False)


def _turn(reach: Reach) -> float:
    return reach.length / math.dist(reach.start, reach.centre) if reach.centre else 0.0
