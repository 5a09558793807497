"""The film between a laminate's plies."""

from dataclasses import dataclass
from typing import Literal

from railbim.components.entry import Entry, Stress


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Interlayer(Entry):
    shear_modulus: Stress
    family: Literal["pvb", "ionoplast", "other"] = "other"
    aliases: tuple[str, ...] = ()
