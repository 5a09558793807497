"""The AP242 product structure: products, their placed occurrences, and their colours."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from railbim.exporters.spf import Entities, Raw, enum, string, typed
from railbim.model.part import Placement

SCHEMA = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }"


class Product(NamedTuple):
    definition: Raw
    representation: Raw


class Products:
    def __init__(self, file: Entities) -> None:
        self._file = file
        application = file.add("APPLICATION_CONTEXT", "Managed model based 3d engineering")
        protocol = "international standard", "ap242_managed_model_based_3d_engineering", 2013
        file.add("APPLICATION_PROTOCOL_DEFINITION", *protocol, application)
        self._mechanical = file.add("PRODUCT_CONTEXT", "", application, "mechanical")
        self._design = file.add("PRODUCT_DEFINITION_CONTEXT", "part definition", application, "design")
        self._units = [
            file.line("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))"),
            file.line("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))"),
            file.line("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())"),
        ]
        accuracy = typed("LENGTH_MEASURE", 1e-5), self._units[0], "distance_accuracy_value", "confusion accuracy"
        self._accuracy = file.add("UNCERTAINTY_MEASURE_WITH_UNIT", *accuracy)
        self._axes: dict[Placement, Raw] = {}
        self._origin = self._axes_at(Placement())
        self._occurrences = 0

    def context(self) -> Raw:
        """A new one each time: two shapes that share a context share a frame, and cannot be placed in each other."""
        return self._file.line(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({self._accuracy})) "
            f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({','.join(self._units)})) REPRESENTATION_CONTEXT('','3D'))"
        )

    def piece(self, name: str, solids: Sequence[Raw], colour: tuple[float, float, float, float]) -> Product:
        file, context, style = self._file, self.context(), self._style(*colour)
        styled = [file.add("STYLED_ITEM", "color", [style], solid) for solid in solids]
        file.add("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION", "", styled, context)
        return self._product(
            name, "", file.add("ADVANCED_BREP_SHAPE_REPRESENTATION", "", [self._origin, *solids], context)
        )

    def assembly(
        self, name: str, members: Sequence[tuple[str, Product, Placement]], description: str = ""
    ) -> tuple[Product, list[Raw]]:
        """Each member has a label. Returns the product, and the occurrence of each member."""
        frames = [self._axes_at(placement) for *_, placement in members]
        items = list(dict.fromkeys([self._origin, *frames]))
        whole = self._product(name, description, self._file.add("SHAPE_REPRESENTATION", "", items, self.context()))
        pairs = zip(members, frames, strict=True)
        return whole, [self._occurrence(label, whole, member, frame) for (label, member, _), frame in pairs]

    def _product(self, name: str, description: str, representation: Raw) -> Product:
        file = self._file
        product = file.add("PRODUCT", name, name, description, [self._mechanical])
        file.add("PRODUCT_RELATED_PRODUCT_CATEGORY", "part", None, [product])
        version = file.add("PRODUCT_DEFINITION_FORMATION", "", "", product)
        definition = file.add("PRODUCT_DEFINITION", "design", "", version, self._design)
        shape = file.add("PRODUCT_DEFINITION_SHAPE", "", "", definition)
        file.add("SHAPE_DEFINITION_REPRESENTATION", shape, representation)
        return Product(definition, representation)

    def _occurrence(self, label: str, whole: Product, member: Product, frame: Raw) -> Raw:
        line = self._file.line
        self._occurrences += 1
        usage = f"'{self._occurrences}',{string(label)},'',{whole.definition},{member.definition},$"
        occurrence = line(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE({usage})")
        shape = line(f"PRODUCT_DEFINITION_SHAPE('','',{occurrence})")
        move = line(f"ITEM_DEFINED_TRANSFORMATION('','',{self._origin},{frame})")
        relation = line(
            f"(REPRESENTATION_RELATIONSHIP('','',{member.representation},{whole.representation}) "
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move}) SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        line(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{shape})")
        return occurrence

    def _axes_at(self, placement: Placement) -> Raw:
        if placement not in self._axes:
            file, heading = self._file, placement.heading
            origin = file.add("CARTESIAN_POINT", "", [round(float(each), 6) for each in placement[:3]])
            along = file.shared("DIRECTION", "", [round(math.cos(heading), 15), round(math.sin(heading), 15), 0.0])
            up = file.shared("DIRECTION", "", [0.0, 0.0, 1.0])
            self._axes[placement] = file.add("AXIS2_PLACEMENT_3D", "", origin, up, along)
        return self._axes[placement]

    def _style(self, red: float, green: float, blue: float, opacity: float) -> Raw:
        shared = self._file.shared
        colour = shared("COLOUR_RGB", "", red, green, blue)
        fill = shared("FILL_AREA_STYLE", "", [shared("FILL_AREA_STYLE_COLOUR", "", colour)])
        elements = [shared("SURFACE_STYLE_FILL_AREA", fill)]
        if opacity < 1:
            clear = shared("SURFACE_STYLE_TRANSPARENT", 1 - opacity)
            elements.append(shared("SURFACE_STYLE_RENDERING_WITH_PROPERTIES", enum("NORMAL_SHADING"), colour, [clear]))
        usage = shared("SURFACE_STYLE_USAGE", enum("BOTH"), shared("SURFACE_SIDE_STYLE", "", elements))
        return shared("PRESENTATION_STYLE_ASSIGNMENT", [usage])
