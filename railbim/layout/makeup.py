"""Glass as the trade names it: `1/2`, `12 mm`, `13/16 SGP`, `3/8+0.060 SGP+3/8`."""

import re

from railbim.components.catalog import Catalog
from railbim.components.glass import (
    INCH_PLIES,
    LAMINATE_PLIES,
    METRIC_PLIES,
    STANDARD_INTERLAYER,
    Glass,
    Ply,
    Treatment,
)
from railbim.components.interlayer import Interlayer
from railbim.core.units import INCH, LENGTH, Unit
from railbim.parsing.numerals import Marks, magnitude, refuse_date, refuse_date_serial, tidy
from railbim.parsing.quantities import Measure, Plausible, find_unit
from railbim.parsing.words import Misread, choose, quoted, squash

_TREATMENTS: dict[str, Treatment] = {
    "hs": "heat-strengthened",
    "heatstrengthened": "heat-strengthened",
    "annealed": "annealed",
    "tempered": "tempered",
    "fullytempered": "tempered",
    "toughened": "tempered",
}
_TREATMENT = re.compile(
    r"(?:[ ,]+|(?<=\"))\(?(hs|heat[ -]?strengthened|annealed|(?:fully[ -]?)?tempered|toughened)\)?$"
)
_LAYER = re.compile(r"([0-9.,][0-9.,/ -]*)?(\"|(?:mm|inches|inch|in)\b\.?)? ?(.*)")
_METRIC_INTERLAYER = 1.52
_INTERLAYER = Plausible(0.25, 6.5)
_FORMS = "Write it like 1/2, 12 mm, 13/16 SGP, 3/8+0.060 SGP+3/8 or 10+1.52 PVB+10 mm."


def parse_glass(written: str, catalog: Catalog, unit: Unit | None = None, marks: Marks = Marks.UNSTATED) -> Glass:
    """Read a make-up; `unit` is that of bare numbers. Raises ValueError with a message for the user."""
    refuse_date(written)
    refuse_date_serial(written)
    plain, treatment = tidy(written), _TREATMENTS["tempered"]
    if treated := _TREATMENT.search(plain):
        plain, treatment = plain[: treated.start()], _TREATMENTS[squash(treated[1])]
    layers = [_Layer(layer.strip(), marks) for layer in plain.split("+")]
    first, last = layers[0], layers[-1]
    if first.number is None or last.number is None:
        raise Misread(f"{quoted(written)} is not a glass make-up", _FORMS)
    if len(layers) == 1:
        return _by_overall_size(first, unit, catalog, treatment)
    too_many = Misread(f"{quoted(written)} has more than two plies", "Only one or two plies can be checked.")
    if len(layers) > 3:
        raise too_many
    unit = last.unit or first.unit or unit
    plies = _ply(first, unit), _ply(last, unit)
    if plies[0].metric != plies[1].metric:
        raise Misread(f"{quoted(written)} mixes inch and metric plies", "Give both in one unit.")
    between = _between(layers[1] if len(layers) == 3 else None, plies[0])
    if _size(between) and not layers[1].name:
        raise too_many
    _INTERLAYER.require(layers[1].written, between, LENGTH)
    names = [layer.name for layer in layers if layer.name]
    if len(names) != 1 or first.name:
        raise Misread(f"{quoted(written)} must name one interlayer between two plies", _FORMS)
    return Glass(plies, _interlayer(names[0], catalog), between.value, treatment)


class _Layer:
    def __init__(self, plain: str, marks: Marks) -> None:
        match = _LAYER.fullmatch(plain)
        digits, label, self.name = match.groups("") if match else ("", "", plain)
        self.written = (digits + label).strip()
        self.number = magnitude(digits.strip(" -,"), marks, improper=True)
        self.unit = find_unit(label, LENGTH) if label else None
        self.fraction = "/" in digits
        if digits and self.number is None:
            raise Misread(f"{quoted(digits)} is not a thickness", _FORMS)

    def thickness(self, unit: Unit | None) -> Measure:
        """No glass is sold in fractions of a millimetre, so a fraction is in inches."""
        number = self.number or 0.0
        unit = self.unit or (LENGTH.us if self.fraction or number < 2 else unit)
        if unit is None:
            raise Misread(f"The thickness {quoted(self.written)} has no unit", f"Did you mean {number:g} mm?")
        return Measure(number * unit.size, unit)


def _size(thickness: Measure) -> Ply | None:
    metric = [] if thickness.unit.label == "in" else list(METRIC_PLIES.values())
    return next((ply for ply in (*metric, *INCH_PLIES.values()) if abs(ply.nominal - thickness.value) < 0.03), None)


def _ply(layer: _Layer, unit: Unit | None) -> Ply:
    if ply := _size(layer.thickness(unit)):
        return ply
    sizes = f"{', '.join(INCH_PLIES)} in, or {', '.join(map(str, METRIC_PLIES))} mm"
    raise Misread(f"{quoted(layer.written)} is not a glass thickness", f"A ply is {sizes}.")


def _by_overall_size(layer: _Layer, unit: Unit | None, catalog: Catalog, treatment: Treatment) -> Glass:
    overall = layer.thickness(unit)
    pairs = [(INCH_PLIES[size], INCH / 16, STANDARD_INTERLAYER) for size in LAMINATE_PLIES.values()]
    if overall.unit.label != "in":
        pairs += [(ply, between, between) for ply in METRIC_PLIES.values() for between in (0.76, 1.52, 2.28)]
    pair = next(
        ((ply, real) for ply, named, real in pairs if abs(2 * ply.nominal + named - overall.value) < 0.03), None
    )
    if layer.name:
        interlayer = _interlayer(layer.name, catalog)
        if pair is None:
            remedy = f"Use {', '.join(LAMINATE_PLIES)}, or give the plies: 3/8+0.060 SGP+3/8."
            raise Misread(f"{quoted(layer.written)} is not the overall size of a standard laminate", remedy)
        return Glass((pair[0], pair[0]), interlayer, pair[1], treatment)
    if pair and not _size(overall):
        remedy = f"Name it after the size: {', '.join(catalog.interlayers)}."
        raise Misread(f"{quoted(layer.written)} is a laminate, and needs its interlayer", remedy)
    return Glass((_ply(layer, unit),), treatment=treatment)


def _interlayer(name: str, catalog: Catalog) -> Interlayer:
    interlayers = catalog.interlayers
    aliases = {alias: entry.name for entry in interlayers.values() for alias in entry.aliases}
    return choose(name, interlayers, "interlayer", aliases)


def _between(layer: _Layer | None, ply: Ply) -> Measure:
    """The interlayer's thickness: the standard one, unless it is given."""
    if layer is None or layer.number is None:
        return Measure(_METRIC_INTERLAYER, LENGTH.si) if ply.metric else Measure(STANDARD_INTERLAYER, LENGTH.us)
    unit = layer.unit or (LENGTH.si if ply.metric and not layer.fraction else LENGTH.us)
    return Measure(layer.number * unit.size, unit)
