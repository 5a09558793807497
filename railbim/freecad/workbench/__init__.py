"""The part that runs inside FreeCAD, 0.20 or 1.x, under Python 3.8 or later. It shows, and decides nothing.

It is installed as a copy under another name, so it imports its own modules relatively, and nothing of railbim's.
"""
