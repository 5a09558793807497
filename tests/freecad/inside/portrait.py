"""For the manual: a layout, opened, with its last guard selected."""

import os

import FreeCAD
import FreeCADGui
import user
from railbim_workbench.objects import guards_in


def story(noted):
    FreeCADGui.activateWorkbench("RailBIMWorkbench")
    own = user.path("layout.csv")
    user.command("Open", own if os.path.exists(own) else user.sample("balcony.csv"))
    yield from user.settled()
    guards = guards_in(FreeCAD.ActiveDocument)
    noted["verdicts"] = [guard.Verdict for guard in guards]
    user.select(guards[-1])
    yield from user.settled()
    yield from user.picture("opened")
