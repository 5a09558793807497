"""Piece marks: one for each distinct component."""

from collections import Counter
from collections.abc import Iterable

from railbim.components.component import Component, Kind
from railbim.core.units import Quantity

PREFIXES: dict[Kind, str] = {
    "light": "G",
    "standoff": "S",
    "standoff_bracket": "SB",
    "spigot": "SP",
    "clamp": "C",
    "shoe": "SH",
    "post": "P",
    "base_plate": "BP",
    "fascia_bracket": "FB",
    "cap_rail": "R",
    "bottom_rail": "BR",
    "handrail": "H",
    "handrail_bracket": "HB",
    "fitting": "F",
    "anchor": "A",
}


def piece_marks(components: Iterable[Component]) -> dict[Component, str]:
    """Numbered by product and size, so that the order of the runs does not matter."""

    def order(component: Component) -> tuple[str, list[float], str]:
        sizes = [size.value for size in component.sizes.values() if isinstance(size, Quantity)]
        return component.name, sizes, repr(component)

    counts: Counter[str] = Counter()
    marks = {}
    for component in sorted(set(components), key=order):
        counts[component.kind] += 1
        marks[component] = f"{PREFIXES[component.kind]}{counts[component.kind]}"
    return marks
