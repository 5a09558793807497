"""One run, built and checked in its own frame. Runs that differ only in place or name are checked once."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from railbim.codes import guard
from railbim.core.check import Check, Status
from railbim.core.geometry import Point
from railbim.layout.runs import Leg, RunLayout
from railbim.model.part import Placement
from railbim.systems import BUILDERS
from railbim.systems.system import Assembly, Outline, System


@dataclass(frozen=True, eq=False)
class Checked:
    run: RunLayout
    assembly: Assembly
    rules: tuple[tuple[int, Check], ...]
    """The guard rules, each with the index of its leg."""

    def findings(self) -> Iterator[tuple[int, str, Check]]:
        """Every distinct check, with its leg and the kind of part that it is on."""
        yield from ((leg, "run", check) for leg, check in self.rules)
        distinct = dict.fromkeys((part.leg, part.component.kind, part.assessment) for part in self.assembly.parts)
        for leg, kind, assessment in distinct:
            yield from ((leg, kind, check) for check in assessment.checks)


def system_of(run: RunLayout) -> System:
    return BUILDERS[run.legs[0].design.system]


def localised(run: RunLayout) -> tuple[RunLayout, Placement]:
    """The run with no name, starting at the origin and heading along x; and where it really is."""
    frame = Placement(*run.legs[0].start, run.legs[0].heading)
    unturn = Placement(heading=-frame.heading)

    def local(point: Point) -> Point:
        x, y, z = unturn.point(point[0] - frame.x, point[1] - frame.y, point[2] - frame.z)
        return round(x, 5) + 0.0, round(y, 5) + 0.0, round(z, 5) + 0.0

    legs = tuple(replace(leg, start=local(leg.start), end=local(leg.end)) for leg in run.legs)
    return replace(run, name="", storey=None, building=None, host_id=None, legs=legs), frame


@lru_cache(maxsize=256)
def check_run(run: RunLayout) -> Checked:
    assembly = system_of(run).build(run)
    lost = (check for part in assembly.parts if part.component.kind == "cap_rail" for check in part.assessment.checks)
    stays = all(check.status is Status.PASS for check in lost if check.id.startswith("rail.light_lost"))
    return Checked(run, assembly, tuple(guard_rules(run, assembly.outline, stays)))


def guard_rules(run: RunLayout, outline: Outline, rail_stays: bool = True) -> Iterator[tuple[int, Check]]:
    """`rail_stays` says whether the rail bridges any one lost light."""
    widest = {opening.leg: opening for opening in sorted(outline.openings, key=lambda opening: opening.size)}
    held = not any(run.free_ends)
    yield from ((0, check) for check in run.input_checks)
    for index, leg in enumerate(run.legs):
        design, stair = leg.design, leg.riser is not None
        if design.use == "windscreen":
            continue
        code = guard.Code(design.use, design.code_year)
        if outline.lights_under_rail is None:
            top_rail = guard.rail_on_posts_check(code)
        elif design.cap_rail:
            top_rail = guard.rail_on_glass_check(code, outline.lights_under_rail, held and rail_stays)
        else:
            top_rail = guard.no_rail_check(code, design.glass)
        checks = [
            guard.height_check(code, design.height, stair),
            guard.opening_check(code, widest[index].size, widest[index].where, stair),
            *_on_slope(code, leg, outline.undersides[index]),
            top_rail,
            guard.glass_type_check(code, design.glass, design.below),
            *guard.load_checks(code, system_of(run).loads(design)),
        ]
        yield from ((index, check) for check in checks)


def _on_slope(code: guard.Code, leg: Leg, underside: float) -> list[Check]:
    if leg.riser is not None:
        return [guard.stair_triangle_check(code, leg.riser, leg.slope, underside)]
    return [guard.unknown_stair_check(code)] if abs(leg.slope) > guard.STEEPEST_RAMP + 1e-6 and underside >= 0 else []
