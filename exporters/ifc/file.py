"""An IFC file being written. IfcOpenShell's schemas say which attributes an entity has, and in what order."""

from functools import cache

from ifcopenshell import ifcopenshell_wrapper

from railbim.core.about import VERSION
from railbim.exporters.clock import timestamp
from railbim.exporters.options import Schema
from railbim.exporters.spf import Entities, Field, Raw, encode, enum, real
from railbim.model.part import global_id

IDENTIFIERS: dict[Schema, str] = {"IFC4": "IFC4", "IFC4X3": "IFC4X3_ADD2", "IFC2X3": "IFC2X3"}
# Mitres and holes are booleans, which the Reference View forbids.
VIEWS: dict[Schema, str] = {
    "IFC4": "DesignTransferView_V1.0",
    "IFC4X3": "DesignTransferView",
    "IFC2X3": "CoordinationView_V2.0",
}

_LATEST_STAMP = 2**31 - 1


def derived_id(project: str, *names: str) -> str:
    """The GlobalId of anything but a run or a part. No run's name is blank, so it can be neither's."""
    return global_id(project, "", *names)


@cache
def _attributes(schema: Schema, entity: str) -> tuple[tuple[str, str], ...]:
    """Each one's name, and what is written when it has no value."""
    declared = ifcopenshell_wrapper.schema_by_name(IDENTIFIERS[schema]).declaration_by_name(entity).as_entity()
    assert declared is not None
    pairs = zip(declared.all_attributes(), declared.derived(), strict=True)
    return tuple((attribute.name(), "*" if derived else "$") for attribute, derived in pairs)


class IfcFile:
    def __init__(self, entities: Entities, schema: Schema, project: str) -> None:
        self.schema, self.project = schema, project
        self.line, self.shared_line, self.shared = entities.line, entities.shared_line, entities.shared
        self._history = self._owner_history() if schema == "IFC2X3" else None

    def text(self, entity: str, **fields: Field) -> str:
        """An attribute that this schema lacks is left out."""
        fields["OwnerHistory"] = self._history
        attributes = _attributes(self.schema, entity)
        encoded = [encode(fields[name]) if name in fields else blank for name, blank in attributes]
        return f"{entity.upper()}({','.join(encoded)})"

    def add(self, entity: str, **fields: Field) -> Raw:
        return self.line(self.text(entity, **fields))

    def guid(self, *names: str) -> str:
        return derived_id(self.project, *names)

    def relate(self, entity: str, owner: str, **fields: Field) -> None:
        """A relationship, whose GlobalId follows that of its `owner`."""
        self.add(entity, GlobalId=self.guid(owner, entity), **fields)

    def point(self, *coordinates: float) -> Raw:
        return self.shared_line(f"IFCCARTESIANPOINT(({','.join([real(round(each, 6)) for each in coordinates])}))")

    def direction(self, *ratios: float) -> Raw:
        return self.shared_line(f"IFCDIRECTION(({','.join([real(round(each, 15)) for each in ratios])}))")

    def axes(self, origin: Raw, z: Raw | None = None, x: Raw | None = None) -> Raw:
        return self.shared("IfcAxis2Placement3D", origin, z, x)

    def _owner_history(self) -> Raw:
        self._history = None
        maker = self.add("IfcOrganization", Name="railbim")
        person = self.add("IfcPerson", FamilyName="railbim")
        return self.add(
            "IfcOwnerHistory",
            OwningUser=self.add("IfcPersonAndOrganization", ThePerson=person, TheOrganization=maker),
            OwningApplication=self.shared("IfcApplication", maker, VERSION, "railbim", "railbim"),
            ChangeAction=enum("NOCHANGE"),
            CreationDate=min(int(timestamp().timestamp()), _LATEST_STAMP),
        )
