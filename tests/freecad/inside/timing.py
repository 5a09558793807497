"""For the benchmark: how long a layout takes to open, and its first guard to be recoloured after an edit."""

import time

import FreeCAD
import FreeCADGui
import user
from railbim_workbench import actions
from railbim_workbench.objects import guards_in
from user import edit, session, settled


def story(noted):
    FreeCADGui.activateWorkbench("RailBIMWorkbench")
    turns = [time.monotonic()]

    def finished():
        turns.append(time.monotonic())
        return session().idle

    actions.open_layout(user.path("timed.csv"))
    yield finished
    noted["open"] = turns[-1] - turns[0]
    noted["longest wait"] = max(turns[at + 1] - turns[at] for at in range(len(turns) - 1))
    yield from settled()
    guard, noted["edits"] = guards_in(FreeCAD.ActiveDocument)[0], []
    for glass in ("1/2", "1-1/16 SGP", "5/8", "3/4", "11/16 SGP"):
        start = time.monotonic()
        edit(guard, Glass=glass)
        yield lambda: session().idle
        FreeCADGui.updateGui()
        noted["edits"].append(time.monotonic() - start)
        assert guard.Verdict != "UNCHECKED"
        yield from settled()
