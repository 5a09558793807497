"""Where a host stands on the map, read from its file and written again for a model in millimetres."""

import math
from typing import Any, NamedTuple

import numpy as np
from ifcopenshell.util import element, geolocation, unit

from railbim.core.units import METRE
from railbim.exporters.ifc.file import IfcFile
from railbim.exporters.ifc.measures import named_unit
from railbim.exporters.ifc.places import Matrix
from railbim.exporters.ifc.sets import Definition, Sets
from railbim.exporters.spf import Raw, enum, typed

_CRS_NAMES = ("Name", "Description", "GeodeticDatum", "VerticalDatum", "MapProjection", "MapZone")
_CRS = (*_CRS_NAMES, "MapUnit")
_OFFSETS = ("Eastings", "Northings", "OrthogonalHeight")
_FACTORS = ("FactorX", "FactorY", "FactorZ")
_CONVERSION = (*_OFFSETS, "XAxisAbscissa", "XAxisOrdinate", "Scale")
_NAMED_UNITS = {"METRE": METRE, "METER": METRE, "MILLIMETRE": 1.0, "FOOT": 304.8, "US SURVEY FOOT": 1.2e6 / 3937}


class MapConversion(NamedTuple):
    crs: dict[str, str]
    unit_name: str
    unit_size: float
    """Of the map's unit, in millimetres."""
    values: dict[str, float]
    """The scale takes millimetres to the map's unit."""
    factors: tuple[float, ...]
    well_known_text: str | None = None
    """What defines a CRS that has no EPSG code."""


class Georeference(NamedTuple):
    world: Matrix = np.eye(4)
    """The context's world coordinate system."""
    north: tuple[float, float] | None = None
    conversion: MapConversion | None = None


def read_conversion(host: Any, millimetres: float) -> MapConversion | None:
    """`millimetres` is the size of the host's unit of length."""
    if host.schema == "IFC2X3":
        found, crs = _set_named(host, "ePSet_MapConversion", _CONVERSION), _set_named(host, "ePSet_ProjectedCRS", _CRS)
        if not found:
            return None
        numbers = [found.get(name) or 0 for name in _CONVERSION[:5]] + [found.get("Scale") or 1, 1, 1, 1]
    elif helmert := geolocation.get_helmert_transformation_parameters(host):
        numbers, crs = list(helmert), geolocation.get_crs(host) or {}
    else:
        return None
    if crs.get("type") == "IfcGeographicCRS":
        return None
    values = dict(zip(_CONVERSION, map(float, numbers), strict=False))
    values["Scale"] /= millimetres
    if not (values["XAxisAbscissa"] or values["XAxisOrdinate"]):
        values["XAxisAbscissa"] = 1.0
    names = {name: str(crs[name]) for name in _CRS_NAMES if crs.get(name)}
    defined = host.by_id(crs["id"]).WellKnownText if host.schema == "IFC4X3" and "id" in crs else ()
    text = defined[0].WellKnownText if defined else None
    factors = tuple(map(float, numbers[6:]))
    return MapConversion(names, *_map_unit(host, crs.get("MapUnit")), values, factors, text and str(text))


def _set_named(host: Any, name: str, properties: tuple[str, ...]) -> dict[str, Any]:
    """Programs differ in the letter case of the names, and in which part of the structure has the set."""
    spelt = {each.lower(): each for each in properties}
    for owner in (*host.by_type("IfcProject"), *host.by_type("IfcSite"), *host.by_type("IfcBuilding")):
        for title, values in element.get_psets(owner).items():
            if str(title).lower() == name.lower():
                return {spelt[key.lower()]: value for key, value in values.items() if key.lower() in spelt}
    return {}


def _map_unit(host: Any, given: Any) -> tuple[str, float]:
    """With none given it is the host's unit, which ours is not, so it must be spelt out."""
    if isinstance(given, str) and given.upper() in _NAMED_UNITS:
        return given, _NAMED_UNITS[given.upper()]
    named: Any = unit.get_project_unit(host, "LENGTHUNIT") if given is None or isinstance(given, str) else given
    return (unit.get_full_unit_name(named), unit.get_unit_scale(named) * METRE) if named else ("METRE", METRE)


def write_conversion(file: IfcFile, sets: Sets, context: Raw, conversion: MapConversion) -> list[Definition]:
    """Returns the sets that the project takes in IFC2X3, which has no entities for it."""
    scaled = file.schema == "IFC4X3" and conversion.factors != (1, 1, 1)
    values = conversion.values | dict(zip(_FACTORS, conversion.factors, strict=True))
    if not scaled:
        values["Scale"] *= conversion.factors[0]
    crs = {"Name": "Unknown"} | conversion.crs
    if conversion.well_known_text and file.schema != "IFC4X3":
        # The older schemas have no entity for it.
        crs["Description"] = " ".join(filter(None, (crs.get("Description"), conversion.well_known_text)))
    if file.schema == "IFC2X3":
        measures = {name: "IfcLengthMeasure" if name in _OFFSETS else "IfcReal" for name in _CONVERSION}
        return [
            *sets.properties("ePSet_MapConversion", {name: typed(measures[name], values[name]) for name in measures}),
            *sets.properties("ePSet_ProjectedCRS", crs | {"MapUnit": typed("IfcIdentifier", conversion.unit_name)}),
        ]
    target = file.add("IfcProjectedCRS", **crs, MapUnit=_length_unit(file, conversion.unit_name, conversion.unit_size))
    if conversion.well_known_text and file.schema == "IFC4X3":
        file.add("IfcWellKnownText", WellKnownText=conversion.well_known_text, CoordinateReferenceSystem=target)
    file.add("IfcMapConversionScaled" if scaled else "IfcMapConversion", SourceCRS=context, TargetCRS=target, **values)
    return []


def _length_unit(file: IfcFile, name: str, size: float) -> Raw:
    for symbol, each in (("m", METRE), ("mm", 1.0)):
        if math.isclose(size, each):
            return named_unit(file, symbol)
    factor = file.shared("IfcMeasureWithUnit", typed("IfcLengthMeasure", size / METRE), named_unit(file, "m"))
    length = file.shared("IfcDimensionalExponents", 1, *[0] * 6)
    return file.shared("IfcConversionBasedUnit", length, enum("LENGTHUNIT"), name.lower(), factor)
