"""A model's runs as a CadQuery assembly."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import TYPE_CHECKING

from railbim.model.colours import Colouring, colour_of
from railbim.model.part import Part

if TYPE_CHECKING:
    import cadquery as cq

    from railbim.model.model import Run


def assembly_of(project: str, runs: Sequence["Run"], colouring: Colouring) -> "cq.Assembly":
    from railbim.components.cad import cq

    root, *names = _query_names([f"{project} guards", *(run.id for run in runs)])
    whole = cq.Assembly(name=root)
    for run, name in zip(runs, names, strict=True):
        branch = cq.Assembly(name=name, loc=run.placement.location(), metadata=_identity(run))
        labels = _query_names(f"segment{part.segment} {part.name}" for part in run.parts)
        for part, label in zip(run.parts, labels, strict=True):
            branch.add(
                part.component.solid(),
                name=label,
                loc=part.local_placement.location(),
                color=cq.Color(*colour_of(part, colouring)),
                metadata=_identity(part),
            )
        whole.add(branch)
    return whole


def _identity(element: "Run | Part") -> dict[str, str]:
    return {"id": element.id, "guid": element.guid, "status": str(element.status)}


def _query_names(names: Iterable[str]) -> list[str]:
    """Distinct, and of the letters, digits and underscores that CadQuery's queries can hold, with a letter first."""
    taken: dict[str, None] = {}
    for name in names:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        stem = "_".join(re.findall("[A-Za-z0-9]+", plain))
        stem = stem if stem[:1].isalpha() else f"run_{stem or len(taken)}"
        taken[next(each for each in chain([stem], (f"{stem}_{n}" for n in count(2))) if each not in taken)] = None
    return list(taken)
