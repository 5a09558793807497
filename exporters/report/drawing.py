"""What the plans, elevations and stress plots share: an SVG canvas, in pixels with y down."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from markupsafe import Markup, escape

from railbim.core.check import Status
from railbim.exporters.wording import one_line
from railbim.model.part import Part

Spot = tuple[float, float]

WIDTH = 720
"""Of a printed page's text, so that lettering keeps its size on paper."""
LETTER_WIDTH = 5.8
SYMBOLS = {Status.PASS: "✓", Status.REVIEW: "?", Status.FAIL: "✗"}


def show_ratio(utilisation: float | None) -> str:
    """Two decimals, but never rounded down to look as if it were within its limit."""
    if utilisation is None:
        return "–"
    return f"{1.01 if 1 + 1e-9 < utilisation < 1.01 else utilisation:.2f}"


def verdict_of(part: Part) -> str:
    """The symbol follows the number, lest a cross be read as a multiplication."""
    return f"{'' if part.utilisation is None else show_ratio(part.utilisation)} {SYMBOLS[part.status]}".lstrip()


def _figure(value: float) -> str:
    return f"{round(value, 1) + 0.0:g}"


def _trace(spots: Iterable[Sequence[float]]) -> str:
    return "M" + " ".join(f"{_figure(x)},{_figure(y)}" for x, y in spots)


class Canvas:
    """A `style` is a list of classes in the report's style sheet."""

    def __init__(self) -> None:
        self._elements: list[str] = []

    def add(self, tag: str, style: str, inside: str = "", **attributes: str | float) -> None:
        """`inside` is markup; attributes are escaped here."""
        written = "".join(
            f' {name}="{escape(value) if isinstance(value, str) else _figure(value)}"'
            for name, value in attributes.items()
        )
        self._elements.append(f'<{tag} class="{style}"{written}' + (f">{inside}</{tag}>" if inside else "/>"))

    def line(self, spots: Iterable[Spot], style: str) -> None:
        self.add("path", style, d=_trace(spots))

    def area(self, shape: Any, style: str, title: str = "", fill: str = "") -> None:
        """Any shapely geometry; only its polygons are drawn."""
        polygons = [each for each in shapely.get_parts(shape) if each.geom_type == "Polygon" and not each.is_empty]
        if polygons:
            outline = "".join(_trace(np.array(ring.coords)[:-1].tolist()) + "z" for ring in shapely.get_rings(polygons))
            inside = f"<title>{escape(one_line(title))}</title>" if title else ""
            self.add("path", style, inside, d=outline, **({"fill": fill} if fill else {}))

    def circle(self, at: Spot, radius: float, style: str) -> None:
        self.add("circle", style, cx=at[0], cy=at[1], r=radius)

    def text(self, at: Spot, words: str, style: str = "", upright: bool = False) -> None:
        turn = {"transform": f"rotate(-90 {_figure(at[0])} {_figure(at[1])})"} if upright else {}
        self.add("text", style, str(escape(one_line(words))), x=at[0], y=at[1], **turn)

    def flag(self, at: Spot, status: Status) -> None:
        """For a part too small to show a hatch: a square where it fails, and a ring where it needs review."""
        if status is Status.FAIL:
            self.add("rect", "flag FAIL", x=at[0] - 5.5, y=at[1] - 5.5, width=11, height=11)
        elif status is Status.REVIEW:
            self.circle(at, 5.5, "flag REVIEW")

    def dimension(self, one: Spot, other: Spot, words: str) -> None:
        """Level or upright, with the trade's slashes at its ends."""
        self.line((one, other), "thin")
        for x, y in (one, other):
            self.line(((x - 2.5, y + 2.5), (x + 2.5, y - 2.5)), "tick")
        x, y = (one[0] + other[0]) / 2, (one[1] + other[1]) / 2
        if one[0] == other[0]:
            self.text((x - 4, y), words, "mid", upright=True)
        else:
            self.text((x, y - 3), words, "mid")

    def svg(self, width: float, height: float, label: str) -> Markup:
        start = Markup('<svg viewBox="0 0 {} {}" role="img" aria-label="{}">')
        return start.format(_figure(width), _figure(height), one_line(label)) + Markup(
            "".join(self._elements) + "</svg>"
        )
