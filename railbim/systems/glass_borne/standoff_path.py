"""The load path of a standoff guard: from the plate model's reactions to studs, brackets and anchors."""

import math
from functools import lru_cache
from operator import itemgetter

import numpy as np

from railbim.components.anchor import (
    UNKNOWN_SUBSTRATE,
    Anchors,
    Rating,
    rate_anchor,
    tension_from_moment,
    top_edge_doubt,
    unrated,
)
from railbim.core.check import Assessment, Check, Reaction
from railbim.components.glass import Glass
from railbim.components.mount import Substrate
from railbim.components.standoff import Standoff
from railbim.components.standoff_bracket import StandoffBracket
from railbim.core.text import text
from railbim.systems.demands import LoadCases, Demand, assess, governing, rounded_up
from railbim.systems.light_loads import LightCase
from railbim.systems.glass_borne.rocking import Rocking


@lru_cache(maxsize=2048)
def on_standoffs(standoff: Standoff, cases: LoadCases[LightCase], rocking: Rocking) -> list[LoadCases[Demand]]:
    """Loads act on either face, so each reaction counts as a tension."""
    prising = 2 * standoff.reach / standoff.mount.body_diameter
    # Weights on the shear that pick the worst arrangement for the cap's stud, for the mounting stud,
    # for their interaction, and for shear alone.
    weights = np.array([0, prising, prising + standoff.mount.thread_tension / standoff.mount.rod_shear, 1e6])

    def demands(case: LightCase) -> tuple[list[list[Demand]]]:
        forces, shears = case.size * np.abs(case.response.forces), rocking.shear(case)
        worst = (forces[:, None] + weights[:, None] * shears).argmax(axis=2).tolist()
        shear = shears.tolist()
        return (
            [
                [Demand(case.load, rounded_up(row[at]), rounded_up(shear[at])) for at in sorted(set(picks))]
                for row, picks in zip(forces.tolist(), worst, strict=True)
            ],
        )

    by_case = cases.each(demands)
    return [governing(by_case.each(itemgetter(at))) for at in range(len(by_case.calm[0]))]


@lru_cache(maxsize=2048)
def on_bracket(
    standoff: Standoff, bracket: StandoffBracket, spacing: float, column: int, cases: LoadCases[LightCase], rocking: Rocking
) -> LoadCases[Demand]:
    """The moment is about whichever edge of the plate is worse: the bottom in a pull, or the top in a push."""
    plate = bracket.plate
    above_bottom = plate.height - standoff.mount.below_surface - np.array([spacing, 0])

    def demands(case: LightCase) -> list[Demand]:
        pair, shear = case.size * case.response.forces[2 * column : 2 * column + 2], rocking.shear(case)
        moment = np.maximum(np.abs(above_bottom @ pair), np.abs((plate.height - above_bottom) @ pair))
        moment += shear * (standoff.reach + plate.thickness)
        net = np.abs(pair.sum(axis=0))
        picks = sorted({int(moment.argmax()), int(shear.argmax())})
        return [Demand(case.load, *(rounded_up(float(each[at])) for each in (net, shear, moment))) for at in picks]

    return governing(cases.each(demands))


@lru_cache(maxsize=4096)
def assess_standoff(
    standoff: Standoff, glass: Glass, substrate: Substrate, top: float, demands: LoadCases[Demand]
) -> Assessment:
    """`top` is the level up to which its pair needs structure behind it."""
    welded, doubt = standoff.mount.fixing == "welded", None
    if welded and substrate.material != "steel":
        doubt = text("A weld needs steel. An engineer must design a plate for the reactions shown.")
        doubt = doubt if substrate.material else UNKNOWN_SUBSTRATE

    def checks(demand: Demand) -> list[Check]:
        found = standoff.checks(demand.load, demand.force, demand.shear)
        return [check.doubted(doubt) if check.id == "standoff.weld" else check for check in found]

    scope = [standoff.mount.scope_check("standoff.scope", glass).doubted(substrate.absent_at(top))]
    return assess(demands, checks, scope, (lambda demand: _reaction(standoff, demand)) if welded else None)


def _reaction(standoff: Standoff, demand: Demand) -> Reaction:
    return Reaction(demand.load, demand.force, demand.shear, demand.shear * standoff.reach)


@lru_cache(maxsize=4096)
def assess_stud(standoff: Standoff, stud: Anchors, substrate: Substrate, demands: LoadCases[Demand]) -> Assessment:
    mount = standoff.mount
    rating = unrated(substrate, mount.source)
    if substrate.material == "steel":
        working = text("Ta = 0.6 Fu At and Va = 0.3 Fu At, for the rod")
        rating = Rating(mount.rod_tension, mount.rod_shear, working, mount.source, mount.other_anchor(substrate))

    def checks(demand: Demand) -> list[Check]:
        tension, working = standoff.tension(demand.force, demand.shear)
        return stud.checks(demand.load, tension, demand.shear, working, rating)

    return assess(demands, checks, reaction_under=lambda demand: _reaction(standoff, demand))


@lru_cache(maxsize=4096)
def assess_bracket(standoff: Standoff, bracket: StandoffBracket, demands: LoadCases[Demand]) -> Assessment:
    return assess(demands, lambda each: [bracket.bending_check(each.load, standoff.tension(each.force, each.shear)[0])])


@lru_cache(maxsize=4096)
def assess_bracket_anchors(
    bracket: StandoffBracket, anchors: Anchors, substrate: Substrate, top: float, demands: LoadCases[Demand]
) -> Assessment:
    """`top` is the level of the bracket's top edge."""
    plate = bracket.plate
    levers = [z + plate.height for _, z in bracket.holes]
    spacing = min(math.dist(one, other) for one in bracket.holes for other in bracket.holes if one != other)
    rating = rate_anchor(substrate, anchors.diameter, anchors.embedment, spacing)
    # SRS names an expansion bolt for concrete, and gives it no capacity.
    if substrate.material == "concrete" and not (substrate.anchor_diameter and substrate.anchor_embedment):
        advice = "Or give `anchor_diameter` and `anchor_embedment`, for a screw anchor from the CRS tables."
        rating = unrated(substrate, plate.source, advice)
    rating = rating._replace(if_failing="SRS's example shares the load among more anchors (SRS-7, SRS-8).")
    rating = rating.doubted(top_edge_doubt(substrate, top + max(z for _, z in bracket.holes), anchors.diameter))

    def checks(demand: Demand) -> list[Check]:
        tension, working = tension_from_moment(demand.moment, levers)
        return anchors.checks(demand.load, tension, demand.shear / len(levers), working, rating)

    return assess(demands, checks, reaction_under=lambda demand: Reaction(*demand))
