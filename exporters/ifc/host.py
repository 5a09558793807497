"""The architect's model: its schema, spatial structure and georeferencing. It is only ever read."""

import re
import tempfile
import zipfile
import zlib
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

import ifcopenshell
import numpy as np
from ifcopenshell.util import geolocation, placement, unit

from railbim.core.errors import InputError, Problem
from railbim.core.units import METRE
from railbim.exporters.ifc.georeference import Georeference, read_conversion
from railbim.exporters.ifc.places import STOREY, Matrix, Place, at_or_below, name_key, walk
from railbim.exporters.options import Schema
from railbim.exporters.spf import Field, enum
from railbim.model.model import Model, Run
from railbim.parsing.words import quoted, suggestion

_SCHEMAS: dict[str, Schema] = {"IFC2X3": "IFC2X3", "IFC4": "IFC4", "IFC4X3": "IFC4X3"}
_WORDS = ("Description", "ObjectType", "LongName", "LandTitleNumber")
_HEIGHTS = ("RefElevation", "ElevationOfRefHeight", "ElevationOfTerrain", "Elevation")
_EXPORT_AGAIN = "Export it again as an .ifc file, in IFC2X3, IFC4 or IFC4X3."
_PEEK = 65536
_STRING_OR_COMMENT = re.compile(rb"'[^']*'|/\*.*?\*/", re.DOTALL)
_NEEDED = re.compile(rb"\n#\d+ *= *(IFCSITE|IFCBUILDING|IFCBUILDINGSTOREY|IFCMAPCONVERSION|IFCUNITASSIGNMENT) *\(")
# What IfcOpenShell and NumPy raise on entities that are missing, circular or of the wrong type.
_DAMAGE = (ifcopenshell.Error, RuntimeError, ArithmeticError, AssertionError, AttributeError, LookupError, TypeError)


class Host(NamedTuple):
    path: Path
    schema: Schema
    places: list[Place]
    georeference: Georeference


# The last host opened, by its file's identity, so that checking against it and writing with it read it once.
_remembered: dict[tuple[object, ...], Host] = {}


def read_host(path: Path) -> Host:
    return _remembered.get(_identity(path)) or open_host(path)[0]


def _identity(path: Path) -> tuple[object, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return path, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def open_host(path: Path) -> tuple[Host, Any]:
    """Its structure, and the IfcOpenShell file."""

    def fault(message: str, remedy: str = _EXPORT_AGAIN) -> InputError:
        return InputError(Problem(message, remedy, str(path)))

    if not path.is_file():
        raise fault(
            "The host model is not a file" if path.exists() else "There is no such host model", "Check its name."
        )
    try:
        with tempfile.TemporaryDirectory() as folder, np.errstate(all="raise", under="ignore"):
            plain = _unpacked(path, folder)
            content = plain.read_bytes()
            if message := _unreadable(content):
                raise fault(message)
            file: Any = ifcopenshell.open(plain, ".ifc")
            if file.schema not in _SCHEMAS:
                raise ifcopenshell.SchemaError
            _require_all_parsed(content, file)
            host = _host(path, file)
    except InputError:
        raise
    except ifcopenshell.SchemaError:
        raise fault("The host model's schema is not supported") from None
    except OSError as error:
        raise fault(f"The host model cannot be read ({error.strerror or error})", "Check that it opens.") from None
    except (*_DAMAGE, ValueError, zipfile.BadZipFile, zlib.error):
        raise fault("The host model is damaged") from None
    if not host.places:
        raise fault("The host model has no site, building or storey", "Use the architect's model, or leave out --host.")
    _remembered.clear()
    _remembered[_identity(path)] = host
    return host, file


def homes_in(host: Host, model: Model) -> dict[Run, Place]:
    """A run's named storey, or the one at or below it. With no storeys, as on a bridge, the facility or site."""
    places = list(walk(host.places))
    storeys = [place for place in places if place.entity == STOREY]
    floors = storeys or [place for place in places if place.entity != "IfcSite"] or places
    named: dict[str, list[Place]] = {}
    for storey in storeys:
        named.setdefault(name_key(storey.name or ""), []).append(storey)
    unknown = {run.storey: run for run in model.runs if run.storey and name_key(run.storey) not in named}
    names = list(dict.fromkeys(storey.name for storey in storeys if storey.name))
    if unknown:
        raise InputError(
            Problem(
                f"The host model has no storey {quoted(name)}, which run {quoted(run.id)} names",
                suggestion(name, names) if names else "It has no named storeys, so leave the `storey` column blank.",
                str(host.path),
            )
            for name, run in unknown.items()
        )
    return {run: at_or_below(run, named[name_key(run.storey)] if run.storey else floors) for run in model.runs}


def _unpacked(path: Path, folder: str) -> Path:
    with path.open("rb") as file:
        if file.read(4) != b"PK\x03\x04":
            return path
    with zipfile.ZipFile(path) as archive:
        name = next((name for name in archive.namelist() if name.lower().endswith(".ifc")), None)
        return Path(archive.extract(name, folder)) if name else path


def _unreadable(content: bytes) -> str | None:
    """IfcOpenShell opens half a file without a word, and a reference in the header ends the interpreter."""
    header = content[:_PEEK].partition(b"ENDSEC;")[0]
    schema = re.search(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", header)
    if b"ISO-10303-21" not in header or (schema and not schema[1].upper().startswith(b"IFC")):
        return "The host model is not an IFC file"
    if b"END-ISO-10303-21" not in content[-_PEEK:]:
        return "The host model is cut short"
    return None if schema and b"#" not in _STRING_OR_COMMENT.sub(b"", header) else "The host model's header is damaged"


def _require_all_parsed(content: bytes, file: Any) -> None:
    """A storey lost to a fault of syntax would put guards on the wrong floor."""
    for entity, count in Counter(_NEEDED.findall(content)).items():
        if len(file.by_type(entity.decode(), include_subtypes=False)) != count:
            raise ValueError("some entities were not read")


def _host(path: Path, file: Any) -> Host:
    millimetres = unit.calculate_unit_scale(file) * METRE
    projects = file.by_type("IfcProject")
    spatial = [each for each in file.by_type("IfcSpatialStructureElement") if _entity(each)]
    places = {each.id(): _place(each, millimetres) for each in sorted(spatial, key=lambda each: each.id())}
    roots: list[Place] = []
    for number, place in places.items():
        parents = [places.get(relation.RelatingObject.id()) for relation in file.by_id(number).Decomposes]
        (parents[0].children if parents and parents[0] else roots).append(place)
    if len(projects) != 1 or len({place.guid for place in walk(roots)}) != len(places):
        raise ValueError("no one project, a circular structure or a repeated GlobalId")
    for place in places.values():
        _spread(place)
    contexts = file.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
    north = next((each.TrueNorth for each in contexts if each.ContextType == "Model"), None)
    world = geolocation.get_wcs(file)
    georeference = Georeference(
        np.eye(4) if world is None else _frame(world, millimetres),
        (float(north.DirectionRatios[0]), float(north.DirectionRatios[1])) if north else None,
        read_conversion(file, millimetres),
    )
    return Host(path, _SCHEMAS[file.schema], roots, georeference)


def _entity(element: Any) -> str | None:
    """Spaces and the parts of a facility are not taken."""
    wanted = any(element.is_a(each) for each in ("IfcSite", "IfcBuilding", STOREY, "IfcFacility"))
    return str(element.is_a()) if wanted else None


def _place(element: Any, millimetres: float) -> Place:
    info = element.get_info()
    attributes: dict[str, Field] = {name: str(info[name]) for name in _WORDS if info.get(name)}
    attributes |= {name: float(info[name]) * millimetres for name in _HEIGHTS if info.get(name) is not None}
    attributes |= {name: list(map(int, info[name])) for name in ("RefLatitude", "RefLongitude") if info.get(name)}
    if info.get("CompositionType") in ("COMPLEX", "PARTIAL"):
        attributes["CompositionType"] = enum(info["CompositionType"])
    if str(info.get("PredefinedType")).isupper():
        attributes["PredefinedType"] = enum(info["PredefinedType"])
    if not isinstance(element.GlobalId, str):
        raise ValueError("no GlobalId")
    matrix = _frame(placement.get_local_placement(element.ObjectPlacement), millimetres)
    return Place(element.is_a(), element.GlobalId, element.Name and str(element.Name), matrix, attributes)


def _frame(matrix: Matrix, millimetres: float) -> Matrix:
    """In millimetres, and square: IFC lets a reference direction lean towards the axis."""
    frame = matrix.copy()
    frame[:3, 3] *= millimetres
    frame[:3, 0] = np.cross(frame[:3, 1], frame[:3, 2])
    if not np.isfinite(frame).all():
        raise ValueError("not a placement")
    return frame


def _spread(building: Place) -> None:
    """Some programs place every storey at one level, and give its height only as an elevation."""
    storeys = [each for each in building.children if each.entity == STOREY]
    if len(storeys) > 1 and len({round(each.level) for each in storeys}) == 1:
        for storey in storeys:
            if isinstance(elevation := storey.attributes.get("Elevation"), float):
                storey.matrix[2, 3] = building.level + elevation
