"""Geometry: one map for each piece and colour. A light is an extrusion, and hardware is a closed mesh."""

from railbim.components.component import Component
from railbim.components.light import Light
from railbim.exporters.ifc.file import IfcFile
from railbim.exporters.meshes import Mesh, shells_of
from railbim.exporters.spf import Raw, enum, typed
from railbim.model.model import Colouring, colour_of
from railbim.model.part import Part


class Shapes:
    def __init__(self, file: IfcFile, context: Raw, colouring: Colouring) -> None:
        self._file, self._context, self._colouring = file, context, colouring
        self._origin = file.point(0, 0, 0)
        self._unmoved = file.add("IfcCartesianTransformationOperator3D", LocalOrigin=self._origin)
        self._styles: dict[str, Raw] = {}
        self.maps: dict[Component, dict[Raw, Raw]] = {}
        """Each piece's maps, by style."""

    def map_for(self, part: Part) -> Raw:
        style, maps = self._style(part), self.maps.setdefault(part.component, {})
        if style not in maps:
            kind, solids = self._solids(part.component)
            for solid in solids:
                self._file.add("IfcStyledItem", Item=solid, Styles=[style])
            body = self._file.shared("IfcShapeRepresentation", self._context, "Body", kind, solids)
            maps[style] = self._file.shared("IfcRepresentationMap", self._file.axes(self._origin), body)
        return maps[style]

    def instance(self, source: Raw) -> Raw:
        line = self._file.line
        item = line(f"IFCMAPPEDITEM({source},{self._unmoved})")
        body = line(f"IFCSHAPEREPRESENTATION({self._context},'Body','MappedRepresentation',({item}))")
        return line(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")

    def _style(self, part: Part) -> Raw:
        file, (red, green, blue, opacity) = self._file, colour_of(part, self._colouring)
        by_verdict = f"{part.status}{' translucent' if opacity < 1 else ''}"
        name = f"RailBIM {by_verdict if self._colouring == 'verdict' else part.component.material.name}"
        if name not in self._styles:
            rendering = file.add(
                "IfcSurfaceStyleRendering",
                SurfaceColour=file.shared("IfcColourRgb", None, red, green, blue),
                Transparency=1 - opacity,
                ReflectanceMethod=enum("NOTDEFINED"),
            )
            style = file.shared("IfcSurfaceStyle", name, enum("BOTH"), [rendering])
            wrapped = file.schema == "IFC2X3"
            self._styles[name] = file.shared("IfcPresentationStyleAssignment", [style]) if wrapped else style
        return self._styles[name]

    def _solids(self, component: Component) -> tuple[str, list[Raw]]:
        """New items each time, since an item takes only one style."""
        if isinstance(component, Light):
            return "SweptSolid", [self._extrusion(component)]
        if self._file.schema == "IFC2X3":
            return "Brep", [self._brep(shell) for shell in shells_of(component)]
        return "Tessellation", [self._face_set(shell) for shell in shells_of(component)]

    def _extrusion(self, light: Light) -> Raw:
        file, thickness = self._file, light.glass.thickness
        if file.schema == "IFC2X3":
            outline = file.shared("IfcPolyline", [file.point(*corner) for corner in (*light.outline, light.outline[0])])
        else:
            corners = [[round(float(each), 6) for each in corner] for corner in light.outline]
            points = file.add("IfcCartesianPointList2D", CoordList=corners)
            outline = file.shared("IfcIndexedPolyCurve", points, [typed("IfcLineIndex", (1, 2, 3, 4, 1))], False)
        centres = (file.shared("IfcAxis2Placement2D", file.point(*hole), None) for hole in light.holes)
        holes = [file.shared("IfcCircle", centre, light.hole_diameter / 2) for centre in centres]
        profile = file.add(
            "IfcArbitraryProfileDefWithVoids" if holes else "IfcArbitraryClosedProfileDef",
            ProfileType=enum("AREA"),
            OuterCurve=outline,
            InnerCurves=holes,
        )
        return file.add(
            "IfcExtrudedAreaSolid",
            SweptArea=profile,
            Position=file.axes(file.point(0, thickness / 2, 0), file.direction(0, -1, 0), file.direction(1, 0, 0)),
            ExtrudedDirection=file.direction(0, 0, 1),
            Depth=float(thickness),
        )

    def _face_set(self, mesh: Mesh) -> Raw:
        rows = Raw(f"({','.join(_rows(mesh))})")
        points = self._file.shared_line(self._file.text("IfcCartesianPointList3D", CoordList=rows))
        faces = Raw(f"({','.join(['({},{},{})'] * len(mesh.faces))})".format(*(mesh.faces + 1).ravel().tolist()))
        return self._file.add("IfcTriangulatedFaceSet", Coordinates=points, Closed=True, CoordIndex=faces)

    def _brep(self, mesh: Mesh) -> Raw:
        line = self._file.line
        points = [line(f"IFCCARTESIANPOINT({row})") for row in _rows(mesh)]
        loops = (line(f"IFCPOLYLOOP(({points[a]},{points[b]},{points[c]}))") for a, b, c in mesh.faces.tolist())
        faces = [line(f"IFCFACE(({line(f'IFCFACEOUTERBOUND({loop},.T.)')}))") for loop in loops]
        return self._file.add("IfcFacetedBrep", Outer=line(f"IFCCLOSEDSHELL(({','.join(faces)}))"))


def _rows(mesh: Mesh) -> list[str]:
    # To a thousandth, a float prints with a point and no exponent.
    return [f"({x},{y},{z})" for x, y, z in zip(*(mesh.vertices.round(3) + 0.0).T.tolist(), strict=True)]
