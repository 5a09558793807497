"""User-defined attributes, in the form that the CAx-IF recommends. Equal values share their entities."""

from collections.abc import Mapping

from railbim.core.units import RATIO, Quantity, UnitSystem
from railbim.exporters.properties import Value
from railbim.exporters.spf import Entities, Raw, string

Attribute = tuple[str, Raw, Raw]
"""The encoded name, the general property and the representation of the value."""


class Attributes:
    def __init__(self, file: Entities, context: Raw, units: UnitSystem) -> None:
        self._file, self._context, self._units = file, context, units
        self._known: dict[tuple[str, type, Value], Attribute] = {}

    def prepared(self, values: Mapping[str, Value]) -> list[Attribute]:
        return [
            self._known.get(key) or self._known.setdefault(key, self._attribute(key[0], key[2]))
            for key in ((name, type(value), value) for name, value in values.items())
        ]

    def attach(self, target: Raw, attributes: list[Attribute]) -> None:
        line = self._file.line
        for name, general, representation in attributes:
            definition = line(f"PROPERTY_DEFINITION({name},'user defined attribute',{target})")
            line(f"GENERAL_PROPERTY_ASSOCIATION('',$,{general},{definition})")
            line(f"PROPERTY_DEFINITION_REPRESENTATION({definition},{representation})")

    def _attribute(self, name: str, value: Value) -> Attribute:
        file = self._file
        if isinstance(value, Quantity):
            # A real item has no unit, so a measure goes as text with its own.
            plain = value.dimension is RATIO
            item = ("REAL", float(value.value)) if plain else ("DESCRIPTIVE", value.show(self._units))
        elif isinstance(value, bool):
            item = "BOOLEAN", value
        else:
            item = ("DESCRIPTIVE", value) if isinstance(value, str) else ("REAL", float(value))
        written = file.shared(f"{item[0]}_REPRESENTATION_ITEM", name, item[1])
        representation = file.shared("REPRESENTATION", "", [written], self._context)
        return string(name), file.shared("GENERAL_PROPERTY", "", name, None), representation
