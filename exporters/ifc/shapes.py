"""Geometry: maps for each component and colour. A component with no form goes as a closed mesh."""

from collections import defaultdict

from railbim.components.component import Component
from railbim.components.form import Form
from railbim.exporters.facets import Mesh
from railbim.exporters.ifc.file import IfcFile
from railbim.exporters.ifc.solids import ShapeItems, Solids
from railbim.exporters.meshes import shells_of
from railbim.exporters.spf import Raw, enum
from railbim.model.colours import Colouring, colour_of
from railbim.model.part import Part

# Like no verdict.
_BY_OTHERS = 0.45, 0.5, 0.85, 0.6


class Shapes:
    def __init__(self, file: IfcFile, context: Raw, colouring: Colouring) -> None:
        self._file, self._context, self._colouring = file, context, colouring
        self._origin = file.point(0, 0, 0)
        self._unmoved = file.add("IfcCartesianTransformationOperator3D", LocalOrigin=self._origin)
        self._styles: dict[str, Raw] = {}
        self._layers: dict[str, list[Raw]] = defaultdict(list)
        self._placeholders: dict[Form, list[Raw]] = {}
        self._solids = Solids(file)
        self.maps: dict[Component, dict[Raw, list[Raw]]] = {}
        """Each component's maps, by style."""

    def maps_for(self, part: Part) -> list[Raw]:
        """One for each type of solid in it, since a representation holds only one type."""
        colour = colour_of(part, self._colouring)
        by_verdict = f"{part.status}{' translucent' if colour[3] < 1 else ''}"
        style = self._style(by_verdict if self._colouring == "verdict" else part.component.material.name, colour)
        maps = self.maps.setdefault(part.component, {})
        if style not in maps:
            maps[style] = self._mapped(self._items(part.component), style)
        return maps[style]

    def placeholder(self, form: Form) -> Raw:
        if form not in self._placeholders:
            style = self._style("by others", _BY_OTHERS)
            self._placeholders[form] = self._mapped([self._solids.add(piece) for piece in form], style)
        return self.instance(self._placeholders[form], "By others")

    def instance(self, sources: list[Raw], layer: str) -> Raw:
        line = self._file.line
        items = ",".join([line(f"IFCMAPPEDITEM({source},{self._unmoved})") for source in sources])
        body = line(f"IFCSHAPEREPRESENTATION({self._context},'Body','MappedRepresentation',({items}))")
        self._layers[layer].append(body)
        return line(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")

    def relate(self) -> None:
        for layer, bodies in self._layers.items():
            self._file.add("IfcPresentationLayerAssignment", Name=f"RailBIM {layer}", AssignedItems=bodies)

    def _mapped(self, solids: list[ShapeItems], style: Raw) -> list[Raw]:
        file, by_type = self._file, defaultdict(list)
        for kind, item in solids:
            file.add("IfcStyledItem", Item=item, Styles=[style])
            by_type[kind].append(item)
        bodies = (file.shared("IfcShapeRepresentation", self._context, "Body", *each) for each in by_type.items())
        return [file.shared("IfcRepresentationMap", file.axes(self._origin), body) for body in bodies]

    def _style(self, name: str, colour: tuple[float, float, float, float]) -> Raw:
        file, (red, green, blue, opacity) = self._file, colour
        if name not in self._styles:
            rendering = file.add(
                "IfcSurfaceStyleRendering",
                SurfaceColour=file.shared("IfcColourRgb", None, red, green, blue),
                Transparency=1 - opacity,
                ReflectanceMethod=enum("NOTDEFINED"),
            )
            style = file.shared("IfcSurfaceStyle", f"RailBIM {name}", enum("BOTH"), [rendering])
            wrapped = file.schema == "IFC2X3"
            self._styles[name] = file.shared("IfcPresentationStyleAssignment", [style]) if wrapped else style
        return self._styles[name]

    def _items(self, component: Component) -> list[ShapeItems]:
        if form := component.form():
            return [self._solids.add(piece) for piece in form]
        if self._file.schema == "IFC2X3":
            return [ShapeItems("Brep", self._brep(shell)) for shell in shells_of(component)]
        return [ShapeItems("Tessellation", self._face_set(shell)) for shell in shells_of(component)]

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
