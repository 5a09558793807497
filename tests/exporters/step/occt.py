"""A STEP file as OCCT's own reader sees it."""

from collections.abc import Callable
from typing import NamedTuple


class Node(NamedTuple):
    label: str
    product: str
    attribute: Callable
    """A name's value, or None."""
    product_attribute: Callable
    shape: object
    """In project coordinates."""
    colour: tuple | None
    children: list


def read(path):
    from OCP.Quantity import Quantity_ColorRGBA, Quantity_TOC_sRGB
    from OCP.STEPCAFControl import STEPCAFControl_Reader
    from OCP.TCollection import TCollection_ExtendedString
    from OCP.TDataStd import TDataStd_Name, TDataStd_NamedData
    from OCP.TDF import TDF_Label, TDF_LabelSequence
    from OCP.TDocStd import TDocStd_Document
    from OCP.TopLoc import TopLoc_Location
    from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

    from railbim.components.cad import cq

    document = TDocStd_Document(TCollection_ExtendedString("XmlOcaf"))
    reader = STEPCAFControl_Reader()
    reader.SetMetaMode(True)
    assert reader.Perform(str(path), document)
    shapes, colours = (
        XCAFDoc_DocumentTool.ShapeTool_s(document.Main()),
        XCAFDoc_DocumentTool.ColorTool_s(document.Main()),
    )

    def name(label):
        found = TDataStd_Name()
        assert label.FindAttribute(TDataStd_Name.GetID_s(), found)
        return found.Get().ToExtString()

    def attributes(label):
        data = TDataStd_NamedData()
        if not label.IsAttribute(TDataStd_NamedData.GetID_s()):
            return lambda key: None
        label.FindAttribute(TDataStd_NamedData.GetID_s(), data)

        def value(key):
            key = TCollection_ExtendedString(key, True)
            if data.HasString(key):
                return data.GetString(key).ToExtString()
            return data.GetReal(key) if data.HasReal(key) else data.GetInteger(key) if data.HasInteger(key) else None

        return value

    def node(label, outer):
        product, members, colour = TDF_Label(), TDF_LabelSequence(), Quantity_ColorRGBA()
        product = product if shapes.GetReferredShape_s(label, product) else label
        shapes.GetComponents_s(product, members)
        location = outer.Multiplied(shapes.GetLocation_s(label))
        shape = cq.Shape.cast(shapes.GetShape_s(product))
        coloured = any(colours.GetColor(each.wrapped, XCAFDoc_ColorSurf, colour) for each in (shape, shape.Solids()[0]))
        return Node(
            name(label),
            name(product),
            attributes(label),
            attributes(product),
            shape.moved(cq.Location(location)),
            (*colour.GetRGB().Values(Quantity_TOC_sRGB), colour.Alpha()) if coloured else None,
            [node(member, location) for member in members],
        )

    roots = TDF_LabelSequence()
    shapes.GetFreeShapes(roots)
    (root,) = roots
    return node(root, TopLoc_Location())
