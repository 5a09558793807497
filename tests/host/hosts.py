"""Small buildings and railings, written as IFC in the ways that authoring programs write them. Lengths are in mm."""

import math
import uuid
from itertools import pairwise

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import shapely

UP = np.array([0.0, 0.0, 1.0])


def lofted(bottom, top):
    """The faces of the solid between two rings of corners, anticlockwise from outside."""
    bottom, top = np.array(bottom, float), np.array(top, float)
    if np.cross(bottom[1] - bottom[0], bottom[2] - bottom[1]) @ (top[0] - bottom[0]) < 0:
        bottom, top = bottom[::-1], top[::-1]
    sides = [(bottom[at - 1], bottom[at], top[at], top[at - 1]) for at in range(len(bottom))]
    return [bottom[::-1], top, *map(np.array, sides)]


def bar(start, end, diameter, sides=8):
    start, end = np.array(start, float), np.array(end, float)
    way = (end - start) / math.dist(start, end)
    aside = np.cross(way, UP) if abs(way[2]) < 0.999 else np.array([1.0, 0, 0])
    aside /= np.linalg.norm(aside)
    turns = np.arange(sides) * math.tau / sides
    ring = diameter / 2 * (np.outer(np.cos(turns), aside) + np.outer(np.sin(turns), np.cross(way, aside)))
    return lofted(start + ring, end + ring)


def left_of(start, end):
    way = np.subtract(end, start)
    return np.array([-way[1], way[0], 0]) / math.hypot(way[0], way[1])


def panel(start, end, width, low, high):
    """Upright, between two heights above a line."""
    half = left_of(start, end) * width / 2
    ring = np.array([half + low * UP, -half + low * UP, -half + high * UP, half + high * UP])
    return lofted(start + ring, end + ring)


def spaced(start, end, most):
    return np.linspace(start, end, math.ceil(math.dist(start[:2], end[:2]) / most) + 1)


def arc(centre, radius, first, last, levels, facets):
    angles = np.radians(np.linspace(first, last, facets + 1))
    plan = np.add(centre, radius * np.column_stack([np.cos(angles), np.sin(angles)]))
    return np.column_stack([plan, np.linspace(*levels, facets + 1)]).tolist()


def railing(path, style, height=1000.0):
    """Solids along a walking line, whose top is `height` above it. Two points at one place in plan are a step."""
    solids = []
    for start, end in pairwise(np.array(path, float)):
        if math.dist(start[:2], end[:2]) < 1:
            solids.append(bar(start + (height - 20) * UP, end + (height - 20) * UP, 40))
        else:
            solids += _STYLES[style](start, end, height)
    return solids


def _top_rail(start, end, height, diameter=40):
    axis = (height - diameter / 2 * math.dist(start, end) / math.dist(start[:2], end[:2])) * UP
    return bar(start + axis, end + axis, diameter)


def _balusters(start, end, height):
    return [_top_rail(start, end, height), *(bar(at, at + (height - 25) * UP, 16, 4) for at in spaced(start, end, 220))]


def _glass(start, end, height):
    """Frameless panes with open joints, in a shoe that is wider than they are."""
    joint = (end - start) / math.dist(start[:2], end[:2]) * 8
    panes = [panel(a + joint, b - joint, 18, 20, height) for a, b in pairwise(spaced(start, end, 1200))]
    return [panel(start, end, 70, 0, 110), *panes]


def _newels(start, end, height):
    """Posts that stand above a flat rail, and reach below the floor."""
    posts = [bar(at - 150 * UP, at + (height + 90) * UP, 70, 4) for at in spaced(start, end, 1400)]
    return [panel(start, end, 60, height - 40, height), panel(start, end, 40, 80, 120), *posts]


def _bracketed(start, end, height):
    """Glass between posts, above the floor, with a handrail on brackets."""
    aside, posts = left_of(start, end) * 85, spaced(start, end, 1300)
    solids = [_top_rail(start, end, height), _top_rail(start + aside, end + aside, height - 150, 34)]
    solids += [bar(at + 40 * UP, at + (height - 25) * UP, 40, 6) for at in posts]
    solids += [bar(at + (height - 210) * UP, at + aside + (height - 210) * UP, 12, 4) for at in posts]
    return [*solids, panel(start, end, 10, 120, height - 120)]


def _parapet(start, end, height):
    return [panel(start, end, 160, 0, height)]


def _pickets(start, end, height):
    """With no rail over them."""
    return [panel(start, end, 40, 60, 100), *(bar(at, at + height * UP, 24, 4) for at in spaced(start, end, 115))]


def _handrail(start, end, height):
    aside = left_of(start, end) * 70
    brackets = [bar(at + (height - 40) * UP, at + aside + (height - 110) * UP, 12, 4) for at in spaced(start, end, 900)]
    return [_top_rail(start, end, height), *brackets]


_STYLES = {each.__name__[1:]: each for each in (_balusters, _glass, _newels, _bracketed, _parapet, _pickets, _handrail)}


def flight(start, end, risers, width=1000.0):
    """Steps on the left of a line, from the first nosing to the last, and a little under it."""
    start, end = np.array(start, float), np.array(end, float)
    step, left = (end - start) / (risers - 1), left_of(start, end)
    noses = (start + step * count + left * (width / 2 - 60) for count in range(risers - 1))
    return [panel(at, at + step * (1, 1, 0), width, -step[2] - 100, 0) for at in noses]


class Host:
    """`turn`, in degrees, and `origin` place its site. Elements are given in the site's coordinates."""

    def __init__(self, unit=1.0, turn=0.0, origin=(0, 0, 0), storeys=(("Level 1", 0), ("Level 2", 3000))):
        self.file, self.unit, self._count = ifcopenshell.file(schema="IFC4"), unit, 0
        cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
        self._turn, self._origin = np.array([[cos, sin, 0], [-sin, cos, 0], UP]), np.array(origin, float)
        new = self.file.create_entity
        length = new("IfcSIUnit", None, "LENGTHUNIT", "MILLI" if unit == 1 else None, "METRE")
        if unit not in (1, 1000):
            factor = new("IfcMeasureWithUnit", new("IfcLengthMeasure", unit / 1000), length)
            length = new(
                "IfcConversionBasedUnit", new("IfcDimensionalExponents", 1, *[0] * 6), "LENGTHUNIT", "foot", factor
            )
        self.context = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._axes())
        project = self._rooted("IfcProject", "Host", UnitsInContext=new("IfcUnitAssignment", [length]))
        project.RepresentationContexts = [self.context]
        placed = new("IfcLocalPlacement", None, self._axes(origin, (cos, sin, 0.0)))
        self.site = self._rooted("IfcSite", "Site", ObjectPlacement=placed)
        self.aggregate(project, [self.site])
        self.add_building("Block A", storeys)

    def add_building(self, name, storeys):
        building = self._rooted("IfcBuilding", name, ObjectPlacement=self._placement())
        self.storeys = {
            level: self._rooted("IfcBuildingStorey", each, ObjectPlacement=self._placement((0, 0, level)))
            for each, level in storeys
        }
        self.aggregate(self.site, [building])
        self.aggregate(building, list(self.storeys.values()))

    def in_project(self, points):
        return np.asarray(points, float) @ self._turn + self._origin

    def aggregate(self, whole, parts):
        self._rooted("IfcRelAggregates", None, RelatingObject=whole, RelatedObjects=parts)

    def slab(self, outline, top=3000.0, thickness=200.0, entity="IfcSlab", material="Concrete", name="Slab"):
        """An extrusion of a Shapely polygon, or of the rectangle between two corners."""
        outline = outline if isinstance(outline, shapely.Polygon) else shapely.box(*outline)
        new = self.file.create_entity
        outer, *inner = (
            new("IfcPolyline", [*(corners := [self._point(each) for each in ring.coords[:-1]]), corners[0]])
            for ring in (outline.exterior, *outline.interiors)
        )
        kind = "IfcArbitraryProfileDefWithVoids" if inner else "IfcArbitraryClosedProfileDef"
        profile = new(kind, "AREA", None, outer, *[inner] * bool(inner))
        up = new("IfcDirection", (0.0, 0.0, 1.0))
        solid = new("IfcExtrudedAreaSolid", profile, self._axes((0, 0, top - thickness)), up, thickness / self.unit)
        element = self._element(entity, name, self._shape("SweptSolid", [solid]))
        if material:
            made_of = new("IfcMaterial", material)
            self._rooted("IfcRelAssociatesMaterial", None, RelatedObjects=[element], RelatingMaterial=made_of)
        return self._contained(element, top if entity == "IfcSlab" else top - thickness)

    def wall(self, corners, foot=3000.0, height=2700.0, entity="IfcWall"):
        return self.slab(corners, foot + height, height, entity, None, "Wall")

    def solids(self, entity, solids, form="tessellated", name="Railing"):
        """As one tessellation, breps, a surface model with careless faces, a mapped item, or an aggregate."""
        new, level = self.file.create_entity, min(face[:, 2].min() for solid in solids for face in solid)
        if form == "aggregate":
            element = self._element(entity, name, None)
            parts = (
                self._shape("Tessellation", [self._tessellated(solids[at::3])]) for at in range(min(3, len(solids)))
            )
            self.aggregate(element, [self._element("IfcMember", "Part", each) for each in parts])
            return self._contained(element, level)
        if form == "brep":
            shape = self._shape("Brep", [new("IfcFacetedBrep", new("IfcClosedShell", self._faces(s))) for s in solids])
        elif form == "surface":
            faces = [face[:: (-1) ** at] for solid in solids for at, face in enumerate(solid)]
            model = new("IfcFaceBasedSurfaceModel", [new("IfcConnectedFaceSet", self._faces(faces))])
            shape = self._shape("SurfaceModel", [model])
        elif form == "mapped":
            shift = np.array([700.0, -300.0, 50.0])
            item = self._tessellated([[face - shift for face in solid] for solid in solids])
            source = new("IfcRepresentationMap", self._axes(), self._shape("Tessellation", [item]))
            target = new("IfcCartesianTransformationOperator3D", None, None, self._point(shift))
            shape = self._shape("MappedRepresentation", [new("IfcMappedItem", source, target)])
        else:
            shape = self._shape("Tessellation", [self._tessellated(solids)])
        return self._contained(self._element(entity, name, shape), level)

    def write(self, folder):
        self.file.write(folder / "host.ifc")
        return folder / "host.ifc"

    def _rooted(self, entity, name, **attributes):
        self._count += 1
        guid = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, str(self._count)).hex)
        return self.file.create_entity(entity, GlobalId=guid, Name=name, **attributes)

    def _point(self, coordinates):
        return self.file.create_entity("IfcCartesianPoint", [float(each / self.unit) for each in coordinates])

    def _axes(self, origin=(0, 0, 0), x=None):
        turned = [self.file.create_entity("IfcDirection", each) for each in ((0.0, 0.0, 1.0), x)] if x else []
        return self.file.create_entity("IfcAxis2Placement3D", self._point(origin), *turned)

    def _placement(self, origin=(0, 0, 0)):
        return self.file.create_entity("IfcLocalPlacement", self.site.ObjectPlacement, self._axes(origin))

    def _shape(self, kind, items):
        return self.file.create_entity("IfcShapeRepresentation", self.context, "Body", kind, items)

    def _element(self, entity, name, shape):
        shapes = shape and self.file.create_entity("IfcProductDefinitionShape", None, None, [shape])
        return self._rooted(entity, name, ObjectPlacement=self._placement(), Representation=shapes)

    def _contained(self, element, level):
        storey = self.storeys[max((each for each in self.storeys if each <= level + 300), default=min(self.storeys))]
        self._rooted("IfcRelContainedInSpatialStructure", None, RelatedElements=[element], RelatingStructure=storey)
        return element

    def _faces(self, faces):
        new = self.file.create_entity
        loops = (new("IfcPolyLoop", [self._point(each) for each in face]) for face in faces)
        return [new("IfcFace", [new("IfcFaceOuterBound", loop, True)]) for loop in loops]

    def _tessellated(self, solids):
        items = [[face[0], face[at], face[at + 1]] for s in solids for face in s for at in range(1, len(face) - 1)]
        corners, faces = np.unique(np.reshape(items, (-1, 3)).round(4) / self.unit, axis=0, return_inverse=True)
        points = self.file.create_entity("IfcCartesianPointList3D", corners.tolist())
        return self.file.create_entity(
            "IfcTriangulatedFaceSet", points, None, None, (faces.reshape(-1, 3) + 1).tolist()
        )
