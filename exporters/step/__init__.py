"""STEP AP242: an assembly of runs, each an assembly of instanced parts, with the verdict in colour and label."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from railbim.components.component import Component
from railbim.core.about import DISCLAIMER
from railbim.core.check import Assessment, Status
from railbim.core.text import Term, text
from railbim.exporters import properties
from railbim.exporters.options import ExportOptions
from railbim.exporters.spf import Entities, exchange_file
from railbim.exporters.step.attributes import Attribute, Attributes
from railbim.exporters.step.geometry import add_solids
from railbim.exporters.step.products import SCHEMA, Product, Products
from railbim.model.colours import Colouring, colour_of
from railbim.model.model import Model, Run
from railbim.model.part import Part, Placement


def write(model: Model, path: Path, options: ExportOptions) -> None:
    with exchange_file(path, SCHEMA, "Glass guards") as file:
        guards = _Guards(file, model, options.colouring)
        done = 0
        for run in model.runs:
            guards.add_run(run)
            done += len(run.parts)
            options.progress(done, len(model.parts))
        guards.assemble(f"{model.project} {model.status}")


class _Guards:
    """An attribute stands once, where it holds: on the piece, on the run, or else on the part's occurrence."""

    def __init__(self, file: Entities, model: Model, colouring: Colouring) -> None:
        self._file, self._units, self._colouring = file, model.units, colouring
        self._products = Products(file)
        self._attributes = Attributes(file, self._products.context(), model.units)
        self._columns = properties.Columns(model)
        self._pieces: dict[tuple[Component, str, Status], tuple[Product, set[str]]] = {}
        self._assessed = cache(self._results)
        self._runs: list[tuple[tuple[str, Product, Placement], list[Attribute]]] = []

    def add_run(self, run: Run) -> None:
        pieces = [self._piece(part) for part in run.parts]
        members = [
            (f"{part.id} {part.status}", piece, part.local_placement)
            for part, (piece, _) in zip(run.parts, pieces, strict=True)
        ]
        label = f"{run.id} {run.status}"
        product, occurrences = self._products.assembly(label, members)
        design, columns = properties.run_design(run), self._columns.of_run(run)
        # Under these names a run gives its least, and a part its own.
        inherited = set(design) & set(run.stretches[0].facts) | set(columns)
        for part, (_, on_piece), occurrence in zip(run.parts, pieces, occurrences, strict=True):
            values = part.design() | self._columns.values(part.stretch.extras.items())
            own = {name: value for name, value in values.items() if name not in on_piece and name not in inherited}
            attributes = self._assessed(part.assessment) + self._prepared({"GlobalId": part.guid, **own})
            self._attributes.attach(occurrence, attributes)
        attributes = self._results(run) + self._prepared({"GlobalId": run.guid, **design, **columns})
        self._attributes.attach(product.definition, attributes)
        self._runs.append(((label, product, run.placement), attributes))

    def assemble(self, name: str) -> None:
        _, occurrences = self._products.assembly(name, [member for member, _ in self._runs], DISCLAIMER)
        for (_, attributes), occurrence in zip(self._runs, occurrences, strict=True):
            self._attributes.attach(occurrence, attributes)

    def _piece(self, part: Part) -> tuple[Product, set[str]]:
        """A product for each verdict, since some programs show only a product's name. Also its attributes' names."""
        component, key = part.component, (part.component, part.mark, part.status)
        if (found := self._pieces.get(key)) is None:
            name = f"{part.mark} {component.name} {part.status}"
            product = self._products.piece(name, add_solids(self._file, component), colour_of(part, self._colouring))
            terms = {"PieceMark": part.mark, "Product": component.name, **component.sizes}
            self._attributes.attach(product.definition, self._prepared(terms | {"Material": component.material.name}))
            found = self._pieces[key] = product, set(terms)
        return found

    def _results(self, holder: Assessment | Run) -> list[Attribute]:
        checks = {
            properties.check_name(check): text("{}, {}", str(check.status), properties.outcome(check))
            for check in holder.checks
        }
        return self._attributes.prepared(properties.verdict(holder, self._units)) + self._prepared(checks)

    def _prepared(self, terms: Mapping[str, Term]) -> list[Attribute]:
        return self._attributes.prepared(properties.design(terms, self._units))
