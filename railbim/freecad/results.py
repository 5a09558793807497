"""A checked model as the workbench shows it: words in the report's units, colours, and solids as BREP text."""

import hashlib
import io
import math
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from railbim.components.component import Component
from railbim.core.about import VERSION
from railbim.core.check import Assessment, Check
from railbim.core.errors import Problem
from railbim.core.geometry import Point
from railbim.core.text import show
from railbim.core.units import UnitSystem
from railbim.exporters.wording import label_of
from railbim.model.colours import VERDICT_COLOURS, colour_of
from railbim.model.findings import Finding, findings_of
from railbim.model.model import Model, Run
from railbim.model.part import Placement

if TYPE_CHECKING:
    import cadquery as cq

Json = dict[str, Any]
Shape = tuple[str, str]
"""A key that follows from the BREP, and the BREP."""


def problem_of(problem: Problem) -> Json:
    """A problem with no file is one of a guard's properties."""
    if problem.file:
        return {"column": None, "text": str(problem)}
    return {"column": problem.column, "text": str(Problem(problem.message, problem.remedy))}


def shown(model: Model, known: Collection[str]) -> tuple[Json, dict[str, str]]:
    """The result, and the shapes in it that are not `known`. Parts that are alike share an entry of `checks`."""
    units = model.units
    shapes: dict[str, str] = {}
    checks: list[list[Json]] = []
    places: dict[Assessment | Run, int] = {}
    parts = []

    def entry(holder: Assessment | Run, shape: Shape, at: Placement, **own: Any) -> Json:
        if holder not in places:
            places[holder] = len(checks)
            checks.append(_checks(_explaining(holder), units))
        shapes[shape[0]] = shape[1]
        where = [at.x, at.y, at.z, math.degrees(at.heading)]
        return {"status": str(holder.status), "shape": shape[0], "at": where, "checks": places[holder], **own}

    for run in model.runs:
        line = entry(run, _line(run), run.placement, id=run.id, colour=[*VERDICT_COLOURS[run.status], 1.0])
        notes = [note.show(units) for note in run.notes]
        parts.append(line | {"run": run.id, "product": "Line of the run", "facts": _facts(run.design(), units) + notes})
        for part in run.parts:
            own = entry(part.assessment, _solid(part.component), part.placement, id=part.id, colour=colour_of(part))
            facts = _facts(part.component.sizes, units)
            parts.append(own | {"run": run.id, "product": part.component.name, "facts": facts})
    findings = [_finding(run, finding, units) for run in model.runs for finding in findings_of(run)]
    result = {"version": VERSION, "status": str(model.status), "parts": parts, "checks": checks, "findings": findings}
    return result, {key: brep for key, brep in shapes.items() if key not in known}


def _explaining(holder: Assessment | Run) -> list[Check]:
    """A run's verdict comes from its parts as well as from its rules."""
    of_parts = [each.check for each in findings_of(holder) if not each.of_run] if isinstance(holder, Run) else []
    return [*holder.checks, *of_parts]


def _facts(terms: Json, units: UnitSystem) -> list[str]:
    return [f"{label_of(name)}: {show(term, units)}" for name, term in terms.items()]


def _checks(checks: Iterable[Check], units: UnitSystem) -> list[Json]:
    return [_check(check, units) for check in sorted(checks, key=lambda check: check.rank, reverse=True)]


def _check(check: Check, units: UnitSystem) -> Json:
    return {
        "status": str(check.status),
        "summary": Finding(check, ()).headline.show(units),
        "formula": check.formula.show(units),
        "source": check.source,
        "note": check.note.show(units) if check.note else "",
    }


def _finding(run: Run, finding: Finding, units: UnitSystem) -> Json:
    ids = [part.id for part in finding.parts] or [run.id, *(part.id for part in run.parts)]
    return _check(finding.check, units) | {"summary": finding.headline.show(units), "run": run.id, "parts": ids}


@lru_cache(maxsize=2048)
def _solid(component: Component) -> Shape:
    return _written(component.solid())


def _line(run: Run) -> Shape:
    from railbim.components.cad import cq

    def local(point: Point) -> Point:
        x, y, z, heading = run.placement
        moved = Placement(heading=-heading).point(point[0] - x, point[1] - y, point[2] - z)
        return round(moved[0], 3) + 0.0, round(moved[1], 3) + 0.0, round(moved[2], 3) + 0.0

    edges = [cq.Edge.makeLine(local(each.start), local(each.end)) for each in run.stretches]
    return _written(cq.Compound.makeCompound(edges))


def _written(shape: "cq.Shape") -> Shape:
    from OCP.BRepTools import BRepTools
    from OCP.TopTools import TopTools_FormatVersion

    stream = io.BytesIO()
    # The oldest format, with no triangles, is one that every FreeCAD's OCCT reads.
    BRepTools.Write_s(shape.wrapped, stream, False, False, TopTools_FormatVersion.TopTools_FormatVersion_VERSION_1)
    return hashlib.sha256(stream.getvalue()).hexdigest()[:20], stream.getvalue().decode("ascii")
