"""The properties that IFC and STEP carry. FreeCAD puts all of an element's in one namespace, so no name repeats."""

import math
import re
from collections.abc import Iterable, Mapping
from functools import cache

from railbim.core.check import Assessment, Check, Status
from railbim.core.text import Term, Text, sentences, text
from railbim.core.units import RATIO, Quantity, UnitSystem
from railbim.model.findings import Finding
from railbim.model.model import Model, Run


class Prose(str):
    """Free text, as against a short label."""

    __slots__ = ()


Value = Quantity | str | int
Values = dict[str, Value]

_BRACKETS = str.maketrans("()", "[]")
_LONGEST_COLUMN = 200


def prose(words: Text | str, units: UnitSystem) -> Prose:
    """Our own words. Older FreeCAD fails on a round bracket in a value."""
    return Prose((words if isinstance(words, str) else words.show(units)).translate(_BRACKETS))


def verdict(holder: Assessment | Run, units: UnitSystem) -> Values:
    values: Values = {"CheckStatus": str(holder.status), "CheckPassed": holder.status is Status.PASS}
    if holder.utilisation is not None:
        values["Utilisation"] = RATIO(round(holder.utilisation, 6))
    notes: list[Text | None] = list(holder.notes) if isinstance(holder, Run) else []
    if check := holder.governing:
        values |= {"GoverningCheck": Prose(check.id), "CheckSource": prose(check.source, units)}
        notes = [text("{}.", outcome(check)), check.note, *notes]
    if note := sentences(*notes):
        values["CheckNote"] = prose(note, units)
    return values


def outcome(check: Check) -> Text:
    """A check's numbers, or a rule's finding."""
    summary = Finding(check, ()).summary
    return summary if check.demand is not None else text("{}: {}", summary, check.formula)


def check_name(check: Check) -> str:
    """`glass.stress` under the point load is `GlassStress_Point`."""
    return _camel(check.id) + (f"_{_camel(check.load)}" if check.load else "")


@cache
def _camel(name: str) -> str:
    return "".join(word.title() for word in re.split(r"[._]", name))


def check_values(check: Check) -> Values:
    name, used = check_name(check), check.utilisation
    values: Values = {
        f"{name}_{role}": check.dimension(number)
        for role, number in (("Demand", check.demand), ("Capacity", check.capacity))
        if number is not None and math.isfinite(number)
    }
    if used is not None:
        values[f"{name}_Utilisation"] = RATIO(round(used, 6))
    values[f"{name}_Status"] = str(check.status)
    return values


def design(terms: Mapping[str, Term], units: UnitSystem) -> Values:
    return {
        name: prose(term, units) if isinstance(term, Text) else term
        for name, term in terms.items()
        if not isinstance(term, Quantity) or math.isfinite(term.value)
    }


class Columns:
    """The user's own columns. Each takes a prefix that none of our names has, and stays distinct in FreeCAD."""

    def __init__(self, model: Model) -> None:
        columns = {column for run in model.runs for stretch in run.stretches for column in stretch.extras}
        self._names: dict[str, str] = {}
        taken = set()
        for column in sorted(columns):
            stem = name = f"Layout {column[:_LONGEST_COLUMN]}"
            count = 1
            while (key := re.sub("[^a-z0-9]", "", name.lower())) in taken:
                count += 1
                name = f"{stem} {count}"
            taken.add(key)
            self._names[column] = name

    def values(self, cells: Iterable[tuple[str, str]]) -> Values:
        return {self._names[column]: Prose(cell) for column, cell in cells if cell}

    def of_run(self, run: Run) -> Values:
        """The cells that all its segments share."""
        cells = run.stretches[0].extras.items()
        return self.values(cell for cell in cells if all(cell in each.extras.items() for each in run.stretches))
