"""The structure that a row's values describe, and its anchors."""

from collections.abc import Mapping
from typing import Any

from railbim.components.catalog import Catalog
from railbim.components.catalog.tables import bolt_areas
from railbim.components.mount import Mount, Substrate
from railbim.core.units import INCH
from railbim.layout.route import in_both_units
from railbim.layout.rows import Fault

# A size typed in the other system's units, such as 9.5 mm for 3/8 in.
_ANCHOR_TOLERANCE = 0.1


def substrate_of(given: Mapping[str, Any], mount: Mount, catalog: Catalog) -> Substrate:
    """Raises Fault."""
    return Substrate(
        material=given.get("substrate"),
        concrete_strength=given.get("concrete_strength", Substrate.concrete_strength),
        edge_distance=given.get("edge_distance"),
        upstand=given.get("upstand", 0.0),
        inspected=given.get("inspected", False),
        anchor_diameter=_anchor_diameter(given.get("anchor_diameter"), mount),
        anchor_embedment=given.get("anchor_embedment"),
        thickness=given.get("substrate_thickness"),
        cracked=given.get("cracked", True),
        curb_width=given.get("curb_width"),
        species=given.get("species", Substrate.species),
    )


def _anchor_diameter(diameter: float | None, mount: Mount) -> float | None:
    if diameter is None:
        return None
    for size in (mount.anchor_diameter, *bolt_areas()):
        if abs(size - diameter) <= _ANCHOR_TOLERANCE:
            return size
    sizes = ", ".join(f"{size / INCH:g}" for size in bolt_areas())
    message = f"The anchor tables have no diameter of {in_both_units(diameter)}"
    raise Fault("anchor_diameter", message, f"Use one of {sizes} in, or leave it blank for the mount's own.")
