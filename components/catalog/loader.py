"""TOML into catalogue entries. Each entry's dataclass says which keys it has, and in what units."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass, fields
from functools import cache
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin

from railbim.components.base_plate import PlatePattern
from railbim.components.cap_rail import RailSection
from railbim.components.clamp import ClampMount
from railbim.components.entry import Entry, dimension_of
from railbim.components.errors import InputError, Problem
from railbim.components.fascia_bracket import FasciaPattern
from railbim.components.glass import Interlayer
from railbim.components.mount import Mount
from railbim.components.post import Pipe, PostMount
from railbim.components.quantities import parse_quantity
from railbim.components.rail_fitting import FittingSet
from railbim.components.shoe import ShoeMount
from railbim.components.spigot import SpigotMount
from railbim.components.standoff import StandoffMount
from railbim.components.standoff_bracket import BracketPlate
from railbim.components.units import RATIO

E = TypeVar("E", bound=Entry)

# An entry may name those in the sections before its own. A section of mounts has its system's name.
SECTIONS: dict[str, type[Entry]] = {
    "interlayer": Interlayer,
    "rail": RailSection,
    "bracket": BracketPlate,
    "pipe": Pipe,
    "fittings": FittingSet,
    "base_plate": PlatePattern,
    "fascia": FasciaPattern,
    "standoff": StandoffMount,
    "spigot": SpigotMount,
    "clamp": ClampMount,
    "shoe": ShoeMount,
    "post": PostMount,
}


@dataclass(frozen=True, eq=False)
class Catalog:
    sections: Mapping[str, Mapping[str, Entry]]

    def of_type(self, kind: type[E]) -> dict[str, E]:
        entries = (entry for section in self.sections.values() for entry in section.values())
        return {entry.name: entry for entry in entries if isinstance(entry, kind)}

    @property
    def rails(self) -> dict[str, RailSection]:
        return self.of_type(RailSection)

    @property
    def interlayers(self) -> dict[str, Interlayer]:
        return self.of_type(Interlayer)

    def mounts(self, system: str) -> dict[str, Mount]:
        """The first is the system's default."""
        return {name: entry for name, entry in self.sections[system].items() if isinstance(entry, Mount)}


@cache
def builtin_catalog() -> Catalog:
    tables: dict[str, Any] = {}
    for path in sorted(Path(__file__).parent.glob("*.toml")):
        tables |= tomllib.loads(path.read_text(encoding="utf-8"))
    return _extended(Catalog({name: {} for name in SECTIONS}), tables, "the built-in catalogue")


def load_catalog(paths: Iterable[str | Path] = ()) -> Catalog:
    """The built-in catalogue with the user's entries added."""
    catalog = builtin_catalog()
    for path in paths:
        catalog = _extended(catalog, tomllib.loads(Path(path).read_text(encoding="utf-8")), str(path))
    return catalog


def _extended(catalog: Catalog, tables: dict[str, Any], file: str) -> Catalog:
    sections = {name: dict(entries) for name, entries in catalog.sections.items()}
    for section, kind in SECTIONS.items():
        for name, table in tables.get(section, {}).items():
            try:
                sections[section][name] = _entry(kind, name, table, sections[section], Catalog(sections))
            except ValueError as error:
                raise InputError(Problem(f"[{section}.{name}]: {error}", file=file)) from None
    return Catalog(sections)


def _entry(
    kind: type[Entry], name: str, table: dict[str, Any], siblings: Mapping[str, Entry], catalog: Catalog
) -> Entry:
    values: dict[str, Any] = {"name": name}
    for field in fields(kind):
        if field.name in table:
            values[field.name] = _value(field.type, table[field.name], catalog)
        elif "like" in table and field.name not in ("name", "source"):
            values[field.name] = getattr(siblings[table["like"]], field.name)
        elif field.name != "name" and field.default is MISSING:
            raise ValueError(f"`{field.name}` is missing")
    return kind(**values)


def _value(annotation: Any, written: Any, catalog: Catalog) -> Any:
    if dimension := dimension_of(annotation):
        return float(written) if dimension is RATIO else parse_quantity(written, dimension)
    if get_origin(annotation) is tuple:
        return tuple(written)
    if annotation is str or get_origin(annotation) is Literal:
        return written
    kinds = [kind for kind in get_args(annotation) or [annotation] if issubclass(kind, Entry)]
    return next(catalog.of_type(kind)[written] for kind in kinds if written in catalog.of_type(kind))
