"""The colour of a part, in every output."""

from typing import Literal

from railbim.core.check import Status
from railbim.model.part import Part

Colouring = Literal["verdict", "material"]

VERDICT_COLOURS = {
    Status.PASS: (0.18, 0.62, 0.33),
    Status.REVIEW: (0.96, 0.68, 0.10),
    Status.FAIL: (0.84, 0.15, 0.16),
}


def colour_of(part: Part, colouring: Colouring = "verdict") -> tuple[float, float, float, float]:
    """Red, green, blue and opacity. Glass is translucent either way."""
    material = part.component.material
    red, green, blue = VERDICT_COLOURS[part.status] if colouring == "verdict" else material.colour
    return red, green, blue, 1 - material.transparency
