"""What an element is made of, from the names of its materials. Only a name that leaves no doubt counts."""

import re
from typing import Any

from ifcopenshell.util import element as elements

from railbim.host.solid import Core, Material

# In English, German, Dutch, French, Spanish, Italian and the Nordic languages. The first match counts,
# so that Stahlbeton is concrete, and a concrete block is masonry.
_WORDS: tuple[tuple[Material | None, str], ...] = (
    (None, "screed|estrich|dekvloer|chape|insulat|dämm|isolat|finish|flooring|parquet|parkett|tile|stud"),
    (None, "aerated|porenbeton|gasbeton|cellenbeton|light ?weight|leichtbeton|hollow|kanaalplaat|hohl|deck\\b"),
    ("masonry", "masonry|brick|block|cmu|mauerwerk|ziegel|kalksand|kalkzand|metselwerk|baksteen|brique|ladrillo"),
    ("concrete", "concrete|b[eé]ton|hormig[oó]n|calcestruzzo|concreto"),
    ("steel", "steel|stahl|staal|acier|acero|acciaio|stål"),
    ("wood", "wood|timber|lumber|glulam|\\bclt\\b|holz|hout|bois|madera|legno"),
)


def material_named(name: str) -> Material | None:
    return next((material for material, words in _WORDS if re.search(words, name.casefold())), None)


def core_of(element: Any, millimetres: float) -> Core:
    """Of layers, the thickest that could hold an anchor. Of other mixtures, only what all agree on."""
    made_of = elements.get_material(element, should_skip_usage=True)
    if made_of is None:
        return Core()
    if made_of.is_a("IfcMaterialLayerSet"):
        layers = [
            Core(material, layer.LayerThickness * millimetres)
            for layer in made_of.MaterialLayers
            if layer.Material and (material := material_named(layer.Material.Name or ""))
        ]
        core = max(layers, key=lambda layer: layer.thickness or 0.0, default=Core())
        return core if len(made_of.MaterialLayers) > 1 else Core(core.material)
    found = {material_named(each.Name or "") for each in elements.get_materials(element) if each} - {None}
    return Core(found.pop()) if len(found) == 1 else Core()
