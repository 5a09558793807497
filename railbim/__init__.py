"""Glass guards from a spreadsheet: built, checked, and written as IFC or STEP."""

import os
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from railbim.api import load, trace
    from railbim.components import Check, Model, Part, Run, Status
    from railbim.core.errors import InputError
    from railbim.exporters import export
    from railbim.layout import Segment

__all__ = ["Check", "InputError", "Model", "Part", "Run", "Segment", "Status", "export", "load", "trace"]

# In a checkout, `components` and `exporters` stand beside this folder. Installed, they are inside it.
if not os.path.isdir(os.path.join(__path__[0], "components")):
    __path__.append(os.path.dirname(__path__[0]))

# Names load on first use, so that `railbim --help` does not wait for SciPy.
_HOMES = {"load": "api", "trace": "api", "export": "exporters", "Segment": "layout", "InputError": "core.errors"}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("railbim.core.about").VERSION
    if name == "components" or name == "exporters":
        return import_module(f"railbim.{name}")
    if name not in __all__:
        raise AttributeError(f"module 'railbim' has no attribute {name!r}")
    return getattr(import_module(f"railbim.{_HOMES.get(name, 'components')}"), name)


def __dir__() -> list[str]:
    return __all__
