"""FreeCAD paints what is selected green, and what is under the pointer yellow: the colours of PASS and REVIEW.

So while the workbench is active both are blue. The user's own are kept in preferences, to outlast a crash.
"""

import FreeCAD

# As red, green, blue and alpha.
_BLUES = {"SelectionColor": 0x1E6EFFFF, "HighlightColor": 0x8CD2FFFF}
# An open view keeps the last colour that it was given, even when the preference is removed.
_FREECADS = {"SelectionColor": 0x1CAD1CFF, "HighlightColor": 0xE1E114FF}
_VIEW = "User parameter:BaseApp/Preferences/View"
_KEPT = "User parameter:BaseApp/Preferences/Mod/RailBIM"
_UNSET = 0


def turn_blue() -> None:
    restore()
    view, kept = FreeCAD.ParamGet(_VIEW), FreeCAD.ParamGet(_KEPT)
    for name, blue in _BLUES.items():
        kept.SetUnsigned(name, view.GetUnsigned(name, _UNSET))
        view.SetUnsigned(name, blue)
    kept.SetBool("Borrowed", True)


def restore() -> None:
    view, kept = FreeCAD.ParamGet(_VIEW), FreeCAD.ParamGet(_KEPT)
    if not kept.GetBool("Borrowed", False):
        return
    for name, blue in _BLUES.items():
        # One that the user has chosen meanwhile stays.
        if view.GetUnsigned(name, _UNSET) == blue:
            own = kept.GetUnsigned(name, _UNSET)
            view.SetUnsigned(name, own or _FREECADS[name])
            if not own:
                view.RemUnsigned(name)
    kept.SetBool("Borrowed", False)
