"""The greatest of each quantity on each part, by scenario and load case."""

from collections import defaultdict

import numpy as np

from tests.judge import glass_borne, posts
from tests.judge.frame import Load, Sum, matrix_of
from tests.judge.structure import Scenario, corner_share

# What is reported, and the loads of which it is the worst.
CASES = {
    "point": ("point", "handrail point"),
    "line": ("line", "handrail line", "handrail line at 30", "handrail line at 60"),
    "vertical": ("point down", "line down", "handrail point down", "handrail line down"),
    "wind": ("even wind", "raised wind"),
    "weight": ("weight",),
}
_REPORTED_AS = {load: case for case, loads in CASES.items() for load in loads}
_ANGLES = np.linspace(0, 2 * np.pi, 32, endpoint=False)


def structure_of(guard, scenario):
    return (posts if guard.run.system == "post" else glass_borne).structure_of(guard, scenario)


def scenarios_of(guard):
    """By name. Where a name has several, the worst counts."""
    railed, handrail, first = guard.rails[0], guard.parts("Handrail"), guard.legs[0]
    straight = all(
        np.allclose(leg.axis, first.axis) and np.allclose(leg.start, first.top(first.distance_to(leg.start)), atol=0.5)
        for leg in guard.legs
    )
    rails = ["sliding"] * bool(railed) + ["bonded"] * bool(handrail or (railed and not straight))
    named = {rail: [Scenario(rail)] for rail in rails}
    if guard.run.system == "post":
        return named
    named["no rail"] = [Scenario("none")]
    if guard.holds:
        named["rigid holds"] = [Scenario("sliding", rigid_holds=True)]
    stays = rails if railed else rails * all(light.brackets for light in guard.lights)
    for rail in stays:
        named[f"{rail}, light lost"] = [Scenario(rail, lost=at) for at in range(len(guard.lights))]
    if guard.run.system == "shoe":
        stiff = {name: [each._replace(stiff_base=True) for each in cases] for name, cases in named.items()}
        named |= {f"{name}, stiff base": cases for name, cases in stiff.items() if name != "rigid holds"}
    return named


def _greatest(parts):
    """For each place and load. `parts` is one signed value, or a stress's mean and its two deviators."""
    return abs(parts[0]) + (np.hypot(*parts[1:]) if len(parts) == 3 else 0)


def _signed(parts):
    """Values that are linear in the load, of which the greatest is wanted."""
    if len(parts) == 1:
        return np.array([parts[0], -parts[0]])
    # Only a place that could be the worst is turned through every angle.
    bounds = _greatest(parts).sum(axis=-1)
    mean, *deviators = parts[:, bounds >= 0.3 * bounds.max()]
    turned = np.tensordot([np.cos(_ANGLES), np.sin(_ANGLES)], deviators, (0, 0))
    return np.concatenate([turned + mean, turned - mean])


def _patterned(parts, other_face):
    """Each span is loaded where that adds, and pushed on its other face, by its share, where that does."""
    signed = _signed(parts)
    return np.maximum(signed, -other_face * signed).sum(axis=-1).max()


def _any_way(parts):
    """The loads are three at each place, square to one another."""
    places = np.split(parts, parts.shape[-1] // 3, axis=-1)
    return max(np.linalg.norm(_signed(place), axis=-1).max() for place in places)


def readings_of(structure, loads):
    moved, factors = structure.frame.solve(loads)
    sums = [place for *_, places in structure.readings for place in places]
    values, first = matrix_of(sums, structure.frame.size) @ moved, 0
    for name, quantity, direction, places in structure.readings:
        yield name, quantity, direction, values[None, first : first + len(places)]
        first += len(places)
    yield from glass_borne.glass_readings(structure, factors)


def weight_of(structure):
    forces = defaultdict(float)
    for load in structure.weights:
        for unknown, force in load.forces.items():
            forces[unknown] += force
    return Load(Sum(forces), tuple(each for load in structure.weights for each in load.on_glass))


def envelope(structure):
    """By (part's id, quantity, case)."""
    moving, spread = dict(structure.moving), dict(structure.spread)
    if structure.scenario.lost is None:
        moving["weight"] = [weight_of(structure)]
    else:
        spread = {}
    cases = moving | {case: [load for _, load in spans] for case, spans in spread.items()}
    ends, found = np.cumsum([len(loads) for loads in cases.values()]), defaultdict(float)
    for name, quantity, direction, parts in readings_of(structure, [load for each in cases.values() for load in each]):
        for case, under_it in zip(cases, np.split(parts, ends[:-1], axis=-1), strict=True):
            if case == "raised wind" and "/light-" in name:
                continue
            if case == "handrail point":
                value = _any_way(under_it)
            elif case in moving:
                value = _greatest(under_it).max()
            else:
                shares = [corner_share(along, direction) * (not case.endswith("down")) for along, _ in spread[case]]
                value = _patterned(under_it, np.array(shares))
            key = name, quantity, _REPORTED_AS[case]
            found[key] = max(found[key], float(value))
    return found


def judged(guard):
    """By (scenario, part's id, quantity, case)."""
    found = defaultdict(float)
    for name, scenarios in scenarios_of(guard).items():
        for scenario in scenarios:
            for key, value in envelope(structure_of(guard, scenario)).items():
                found[name, *key] = max(found[name, *key], value)
    return dict(found)
