"""User-defined attributes, in the form that the CAx-IF recommends. Equal values share their entities."""

from collections.abc import Mapping

from railbim.core.units import RATIO, Quantity, UnitSystem
from railbim.exporters.properties import Value
from railbim.exporters.spf import Entities, Raw, encode, string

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
        numbers = range(self._file.next_number, self._file.next_number + 3 * len(attributes), 3)
        lines = [
            f"#{at}=PROPERTY_DEFINITION({name},'user defined attribute',{target});\n"
            f"#{at + 1}=GENERAL_PROPERTY_ASSOCIATION('',$,{general},#{at});\n"
            f"#{at + 2}=PROPERTY_DEFINITION_REPRESENTATION(#{at},{representation});\n"
            for at, (name, general, representation) in zip(numbers, attributes, strict=True)
        ]
        self._file.block("".join(lines), 3 * len(attributes))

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
        label = string(name)
        written = file.shared_line(f"{item[0]}_REPRESENTATION_ITEM({label},{encode(item[1])})")
        representation = file.shared_line(f"REPRESENTATION('',({written}),{self._context})")
        return label, file.shared_line(f"GENERAL_PROPERTY('',{label},$)"), representation
