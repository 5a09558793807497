"""What the commands do, apart from their dialogues. Macros can call these; each returns at once, and ends later."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any

import FreeCAD
import FreeCADGui
import Part

from .objects import add_guard, add_job, described, guards_in, job_in, set_cells, settings_of
from .scene import is_part
from .session import complaint, session

_EXPAND = 2


@contextmanager
def _one_step(document: Any, name: str) -> Iterator[None]:
    document.openTransaction(name)
    try:
        yield
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()


def _ask(what: str, arguments: dict[str, Any], waiting: str, then: Callable[[dict[str, Any]], None]) -> None:
    def take(reply: dict[str, Any]) -> None:
        if "result" in reply:
            then(reply["result"])
        else:
            session().say(complaint(reply))

    session().say(waiting)
    session().client.ask(what, arguments, take)


def open_layout(file: str, units: str | None = None, sheet: str | None = None, catalogs: Sequence[str] = ()) -> None:
    """In a new document, with a guard for each run. The options are those of `railbim check`."""
    file = os.path.abspath(file)

    def build(opened: dict[str, Any]) -> None:
        document = FreeCAD.newDocument(re.sub("[^A-Za-z0-9]", "_", opened["settings"]["project"]))
        document.Label = opened["settings"]["project"]
        add_job(document, opened["settings"], file)
        for guard in opened["guards"]:
            add_guard(document, session().columns, guard["cells"])
        document.recompute()
        _fit_once_built(document.Name)
        session().say("\n".join(opened["notices"]))

    arguments = {"file": file, "units": units, "sheet": sheet, "catalogs": list(map(os.path.abspath, catalogs))}
    session().with_columns(lambda: _ask("open", arguments, f"Reading {os.path.basename(file)}...", build))


def _fit_once_built(name: str) -> None:
    """The view follows the guards as they arrive."""
    seen = 0

    def fit() -> None:
        nonlocal seen
        document = FreeCAD.listDocuments().get(name)
        built = sum(bool(guard.Result) for guard in guards_in(document)) if document else 0
        if document and (built > seen or session().idle):
            seen = built
            FreeCADGui.getDocument(name).toggleTreeItem(job_in(document), _EXPAND)
            for view in FreeCADGui.getDocument(name).mdiViewsOfType("Gui::View3DInventor"):
                animated = view.isAnimationEnabled()
                view.setAnimationEnabled(False)
                view.viewIsometric()
                view.fitAll()
                view.setAnimationEnabled(animated)
        if not document or session().idle:
            session().listeners = [each for each in session().listeners if each is not fit]

    session().listeners = [*session().listeners, fit]


def selected_path() -> list[tuple[Any, tuple[str, ...]]]:
    """The selected wires, sketches, faces and edges, but for guards' own parts."""
    chosen = (each for each in FreeCADGui.Selection.getSelectionEx() if not is_part(each.Object))
    return [
        (each.Object, tuple(name for name in each.SubElementNames if not name.startswith("Vertex")) or ("",))
        for each in chosen
        if Part.getShape(each.Object).Edges
    ]


def draw(path: list[tuple[Any, tuple[str, ...]]], cells: dict[str, str] | None = None) -> None:
    """A guard along these objects' named edges or faces. `cells` are its first values, by column."""
    if not path:
        session().say("Select a wire, a sketch, or the edges or top face of a slab; then draw the guard.")
        return
    document = path[0][0].Document
    name = document.Name
    # On a slab, the path is the face of the structure and not the guard's centre line.
    first = {"offset": "edge"} if Part.getShape(path[0][0]).Solids else {}

    def build() -> None:
        if name not in FreeCAD.listDocuments():
            return
        taken = {guard.Run for guard in guards_in(document)}
        run = next(each for each in (f"Guard {number}" for number in count(1)) if each not in taken)
        with _one_step(document, "Draw guard"):
            if job_in(document) is None:
                add_job(document)
            given = {"run": run, "system": "standoff", **first, **(cells or {})}
            guard = add_guard(document, session().columns, given, path)
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(guard)
        session().say("")

    session().with_columns(build)


def size(guards: list[Any]) -> None:
    """Give the failing segments the lightest design that passes, as one step that can be undone."""
    document = guards[0].Document
    name, names = document.Name, [guard.Name for guard in guards]

    def state() -> dict[str, Any] | None:
        found = [document.getObject(each) for each in names] if name in FreeCAD.listDocuments() else [None]
        return None if None in found else {"settings": settings_of(document), "guards": list(map(described, found))}

    def apply(sized: dict[str, Any]) -> None:
        if state() != asked:
            session().say("The guards changed while they were being sized, so nothing was applied. Size them again.")
            return
        if any(sized["changes"]):
            with _one_step(document, "Size guards"):
                for index, cells in enumerate(sized["changes"]):
                    set_cells(document.getObject(names[index]), cells)
        session().say("\n".join(sized["said"]) or "Nothing fails, so nothing was changed.")

    asked = state() or {}
    _ask("size", asked, "Sizing...", apply)


def export(document: Any, file: str) -> None:
    """All its guards, checked afresh. The suffix names the format, and `.csv` is the layout."""
    job = job_in(document)
    arguments = {
        "settings": settings_of(document),
        "guards": list(map(described, guards_in(document))),
        "file": os.path.abspath(file),
        "source": job.Source if job else "",
    }

    def report(done: dict[str, Any]) -> None:
        session().say(f"Wrote {', '.join(done['written'])}. The verdict is {done['status']}.")

    _ask("export", arguments, f"Writing {os.path.basename(file)}...", report)
