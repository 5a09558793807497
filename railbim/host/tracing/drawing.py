"""Runs from the lines, polylines and arcs on a layer of a DXF drawing."""

import logging
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import recover
from ezdxf.filemanagement import readfile
from ezdxf.lldxf.const import DXFError
from ezdxf.math import Vec3
from ezdxf.path import make_path

from railbim.core.errors import InputError, Problem
from railbim.core.units import FOOT, INCH, METRE
from railbim.host.tracing.lines import chained, tidied
from railbim.host.tracing.trace import Leg, Progress, Skipped, Trace, Tracing, arc_legs, point
from railbim.parsing.files import MEGABYTE
from railbim.parsing.words import quoted, suggestion

MOST_BYTES = 500 * MEGABYTE
MOST_ENTITIES = 2_000_000
"""With each block counted as often as it is inserted."""
MOST_LINES = 100_000

# By the header's $INSUNITS.
_UNITS = {1: INCH, 2: FOOT, 4: 1.0, 5: 10.0, 6: METRE, 7: 1000 * METRE, 10: 3 * FOOT, 14: 100.0, 21: 1.2e6 / 3937}
_LINES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "SPLINE", "ELLIPSE")
_FLATTENING = 1.0  # mm
_FARTHEST = 2e7 * METRE
_DAMAGE = (DXFError, ArithmeticError, AssertionError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)
_SAVE_AGAIN = "Save it again as a DXF file."

# The library's remarks on a file that it mends would otherwise reach the terminal.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def trace_drawing(path: Path, layers: Sequence[str], unit: float | None, progress: Progress) -> Tracing:
    """`unit` is the size of the drawing's own, in millimetres, if it is given. Raises InputError."""

    def fault(message: str, remedy: str = _SAVE_AGAIN) -> InputError:
        return InputError(Problem(message, remedy, str(path)))

    try:
        if path.stat().st_size > MOST_BYTES:
            raise fault(
                f"The drawing is over the limit of {MOST_BYTES // MEGABYTE} MB", "Save the guards' layer alone."
            )
        document = _opened(path)
        if _count(document.modelspace(), document, {}) > MOST_ENTITIES:
            raise fault(f"The drawing is over the limit of {MOST_ENTITIES:,} entities", "Save the guards' layer alone.")
        entities = list(_exploded(document.modelspace()))
        chosen = _chosen(layers, {layer for layer, each in entities if each.dxftype() in _LINES}, path)
        unit = unit or _UNITS.get(document.header.get("$INSUNITS", 0))
        if unit is None:
            raise fault("The drawing does not say what its units are", "Give them with --units.")
        legs: dict[str, list[Leg]] = {layer: [] for layer in chosen.values()}
        others: Counter[str] = Counter()
        for done, (layer, entity) in enumerate(entities):
            progress(done, len(entities))
            if layer.casefold() not in chosen:
                continue
            found = list(_legs(entity, unit))
            legs[chosen[layer.casefold()]] += found
            others[entity.dxftype()] += not found
            if sum(map(len, legs.values())) > MOST_LINES:
                raise fault(
                    f"The layer is over the limit of {MOST_LINES:,} lines", "Put the guards on their own layer."
                )
        if not all(abs(each) < _FARTHEST for found in legs.values() for leg in found for each in leg.start + leg.end):
            raise ValueError("not a place")
    except InputError:
        raise
    except OSError as error:
        raise fault(f"The drawing cannot be read ({error.strerror or 'it is not a DXF file'})") from None
    except (*_DAMAGE, StopIteration):
        raise fault("The drawing is damaged or cut short") from None
    traces = [Trace(layer, tuple(tidied(chain))) for layer, found in legs.items() for chain in chained(found)]
    return Tracing(
        traces, [Skipped(f"{count} {kind}", "It is not a line or an arc.") for kind, count in (+others).items()]
    )


def _opened(path: Path) -> Any:
    try:
        return readfile(path)
    except (OSError, *_DAMAGE):
        # Mending would make a drawing of whatever was written before a file was cut short.
        with path.open("rb") as file:
            file.seek(max(0, path.stat().st_size - 256))
            if b"EOF" not in file.read():
                raise
        return recover.readfile(path)[0]


def _count(entities: Iterable[Any], document: Any, blocks: dict[str, int]) -> int:
    """Without exploding anything. A block that holds itself raises RecursionError."""
    total = 0
    for entity in entities:
        total += 1
        if entity.dxftype() == "INSERT":
            name = entity.dxf.name
            if name not in blocks:
                blocks[name] = _count(document.blocks.get(name) or (), document, blocks)
            total += (1 + blocks[name]) * entity.mcount
    return total


def _exploded(entities: Iterable[Any], inherited: str = "0") -> Iterator[tuple[str, Any]]:
    """Each with its layer. What a block has on layer 0 takes the layer of its insertion."""
    for entity in entities:
        layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        layer = inherited if layer == "0" else layer
        if entity.dxftype() != "INSERT":
            yield layer, entity
        elif entity.block() is not None:
            for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _exploded(each.virtual_entities(), layer)


def _chosen(asked: Sequence[str], drawn: set[str], path: Path) -> dict[str, str]:
    """By their names in lower case, which is how a drawing tells layers apart."""
    known = {layer.casefold(): layer for layer in sorted(drawn)}
    if not known:
        raise InputError(Problem("The drawing has no lines in its model space", "Draw the guards there.", str(path)))
    if not asked and len(known) > 1:
        remedy = f"Name the guards' with --layer. {suggestion('', known.values())}"
        raise InputError(Problem("The drawing has lines on several layers", remedy, str(path)))
    for name in asked:
        if name.casefold() not in known:
            message = f"The drawing has no lines on a layer {quoted(name)}"
            raise InputError(Problem(message, suggestion(name, known.values()), str(path)))
    return {name.casefold(): known[name.casefold()] for name in asked} or known


def _legs(entity: Any, unit: float) -> Iterator[Leg]:
    kind = entity.dxftype()
    if kind == "LINE":
        yield from _straight([entity.dxf.start, entity.dxf.end], unit)
    elif kind == "LWPOLYLINE" or (kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)):
        yield from _of_polyline(entity, unit)
    elif kind in ("ARC", "CIRCLE") and entity.ocs().uz.is_parallel(Vec3(0, 0, 1)):
        yield from _of_arc(entity, unit)
    elif kind in ("ARC", "CIRCLE", "SPLINE", "ELLIPSE"):
        yield from _straight(list(make_path(entity).flattening(_FLATTENING / unit)), unit)


def _straight(corners: Sequence[Vec3], unit: float) -> Iterator[Leg]:
    return (Leg(point(np.array(start) * unit), point(np.array(end) * unit)) for start, end in pairwise(corners))


def _of_polyline(polyline: Any, unit: float) -> Iterator[Leg]:
    """In the order drawn, though its arcs all come anticlockwise."""
    here = tuple(np.array(make_path(polyline).start) * unit)
    for piece in polyline.virtual_entities():
        legs = list(_legs(piece, unit))
        if legs and math.dist(legs[-1].end, here) < math.dist(legs[0].start, here):
            legs = [leg.reversed() for leg in reversed(legs)]
        yield from legs
        here = legs[-1].end if legs else here


def _of_arc(arc: Any, unit: float) -> Iterator[Leg]:
    """A mirrored arc is drawn from below, and so turns the other way."""
    first, last = (arc.dxf.start_angle, arc.dxf.end_angle) if arc.dxftype() == "ARC" else (0.0, 360.0)
    centre, start = arc.ocs().to_wcs(arc.dxf.center), next(iter(arc.vertices([first])))
    sweep = math.copysign(math.radians((last - first) % 360 or 360), arc.ocs().uz.z)
    return arc_legs(
        np.array(centre) * unit, abs(arc.dxf.radius) * unit, (start - centre).angle, sweep, (centre.z * unit,) * 2
    )
