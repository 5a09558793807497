"""What all components share. A component's own frame has x along the run, y to its left and z up."""

from abc import ABC, abstractmethod
from functools import lru_cache
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple

from railbim.components.form import Form
from railbim.core.text import Term

if TYPE_CHECKING:
    import cadquery as cq

Kind = Literal[
    "light",
    "standoff",
    "standoff_bracket",
    "spigot",
    "clamp",
    "shoe",
    "post",
    "base_plate",
    "fascia_bracket",
    "cap_rail",
    "bottom_rail",
    "fitting",
    "anchor",
    "handrail",
    "handrail_bracket",
]


class Material(NamedTuple):
    name: str
    category: str
    density: float  # kg/mm3
    colour: tuple[float, float, float]
    transparency: float = 0.0


GLASS = Material("glass", "glass", 2.5e-6, (0.62, 0.80, 0.82), 0.6)
STAINLESS = Material("stainless steel", "steel", 8.0e-6, (0.72, 0.73, 0.75))
ALUMINIUM = Material("aluminium", "aluminium", 2.7e-6, (0.84, 0.85, 0.86))
BRASS = Material("brass", "brass", 8.5e-6, (0.78, 0.63, 0.28))
STEEL = Material("steel", "steel", 7.85e-6, (0.45, 0.46, 0.48))
METALS = {metal.name: metal for metal in (STAINLESS, ALUMINIUM, BRASS, STEEL)}


class Component(ABC):
    """A frozen set of parameters. Equal components are the same piece, and share a solid and a mark."""

    kind: ClassVar[Kind]

    @property
    @abstractmethod
    def name(self) -> str:
        """The product, without its cut size."""

    @property
    def material(self) -> Material:
        return STAINLESS

    @property
    def sizes(self) -> dict[str, Term]:
        """What a shop needs to tell this piece from others of its name."""
        return {}

    def form(self) -> Form:
        """The shape as plain data. A component that has none overrides `build`, and goes into IFC as a mesh."""
        return ()

    def build(self) -> "cq.Shape":
        """Make the solid afresh."""
        from railbim.components.cad import solid_of

        if not (form := self.form()):
            raise NotImplementedError(f"{type(self).__name__} must define form() or build()")
        return solid_of(form)

    def solid(self) -> "cq.Shape":
        """The shape in its own frame, in millimetres. It is shared: move copies of it, not itself."""
        return _built(self)


@lru_cache(maxsize=8192)
def _built(component: Component) -> "cq.Shape":
    return component.build()
