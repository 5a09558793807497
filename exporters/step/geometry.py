"""A piece's exact solids as STEP entities. OCCT translates them; they are renumbered into our file."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager

from railbim.components.component import Component
from railbim.exporters.spf import Entities, Raw

_ENTITY = re.compile(r"#(\d+)=([^;]*);")
_REFERENCE = re.compile(r"#(\d+)")
_SOLIDS = ("MANIFOLD_SOLID_BREP(", "BREP_WITH_VOIDS(")
# No curves on surfaces, which readers rebuild; and no assemblies, so that every location is applied to its solid.
_SETTINGS = {
    "write.surfacecurve.mode": "Off",
    "write.step.assembly": "Off",
    "write.step.unit": "MM",
    "xstep.cascade.unit": "MM",
}


def add_solids(file: Entities, component: Component) -> list[Raw]:
    entities = dict(_ENTITY.findall(re.sub(r"\s+", "", _translated(component).partition("DATA;")[2])))
    numbers: dict[str, Raw] = {}

    def copied(number: str) -> Raw:
        if number not in numbers:
            numbers[number] = file.line(_REFERENCE.sub(lambda match: copied(match[1]), entities[number]))
        return numbers[number]

    return [copied(number) for number, entity in entities.items() if entity.startswith(_SOLIDS)]


def _translated(component: Component) -> str:
    # Building the solid comes first: it says what to install if OCCT cannot load.
    shape = component.solid()
    from OCP.IFSelect import IFSelect_RetDone
    from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer

    stream, writer = io.BytesIO(), STEPControl_Writer()
    with _settings():
        writer.Model(True)
        if writer.Transfer(shape.wrapped, STEPControl_AsIs) != IFSelect_RetDone:
            raise RuntimeError(f"OCCT could not translate {component.name}")
        writer.WriteStream(stream)
    return stream.getvalue().decode("ascii", "replace")


@contextmanager
def _settings() -> Iterator[None]:
    """They are global to OCCT, and a script's own exports depend on them too."""
    from OCP.Interface import Interface_Static

    earlier = {name: Interface_Static.CVal_s(name) for name in _SETTINGS}
    try:
        for name, value in _SETTINGS.items():
            Interface_Static.SetCVal_s(name, value)
        yield
    finally:
        for name, value in earlier.items():
            Interface_Static.SetCVal_s(name, value)
