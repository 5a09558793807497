"""A guard in one scenario: its frame, the loads that can be put on it, and what is read from it."""

import math
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tests.judge.frame import UPWARD, Frame, Load, Section, Sum, left_of
from tests.judge.guard import GRAVITY, rail_section

POUND, INCH = 4.4482216152605, 25.4
POINT, LINE, WIND = 200 * POUND, 50 * POUND / (12 * INCH), 25 * POUND / (12 * INCH) ** 2

RIGID = 1e7
RIGID_TURN = 1e12
_NEGLIGIBLE = 1e-5
_GRIP_IN_TWIST = 3000 * POUND
_WALL_AT_A_JOINT = 10_000 * POUND / INCH
_LONGEST_ELEMENT = 100.0
_SAME_PLACE = 1.5


class Scenario(NamedTuple):
    rail: str = "bonded"
    """Or "sliding", or "none"."""
    stiff_base: bool = False
    rigid_holds: bool = False
    lost: int | None = None

    @property
    def bond(self):
        return 1.0 if self.rail == "bonded" else _NEGLIGIBLE


def corner_share(one, other):
    """1 - cos of the angle between two directions in plan, up to 1."""
    return min(1.0, 1 - float(one @ other))


class Structure:
    def __init__(self, guard, scenario):
        self.guard, self.scenario, self.frame = guard, scenario, Frame()
        self.moving = defaultdict(list)
        """By case: the load at each place that it can visit."""
        self.spread = defaultdict(list)
        """By case: the direction of each span, and the load on it."""
        self.weights = []
        self.readings = []
        """Each as a part's id, a quantity, the part's direction, and a sum for each place."""
        self.rail = []
        """For each leg, its nodes by their distance along it."""

    def read(self, name, quantity, direction, places):
        self.readings.append((name, quantity, direction, places))

    def lay_rail(self, stops):
        """`stops` has, for each leg, the distances at which a node is needed."""
        guard, frame = self.guard, self.frame
        for number, (leg, part) in enumerate(zip(guard.legs, guard.rails, strict=True)):
            nodes = {}
            for distance in self._divided(leg.length, stops[number]):
                ends = [self.rail[-1][max(self.rail[-1])], self.rail[0][0.0]] if self.rail else []
                joined = [node for node in ends if math.dist(node.at, leg.top(distance)) < 0.5]
                nodes[distance] = joined[0] if joined else frame.node(leg.top(distance))
            self.rail.append(nodes)
            beams = frame.chain(nodes.values(), self._section(number))
            self._read_beams(part.id, leg.along, beams)
            for quantity, way in (("deflection", leg.left), ("deflection vertical", UPWARD)):
                self.read(part.id, quantity, leg.along, [node.moves(way) for node in nodes.values()])
            weight = part.component.section.area * part.component.material.density * GRAVITY
            self.weights.append(Load(self.along_rail(number, 0, leg.length, -UPWARD) * weight))
        for joint in range(not guard.closed, len(guard.legs)):
            before, after = self.at_joint(joint)
            if before[1] is not after[1]:
                self._lay_gooseneck(joint, *sorted((before, after), key=lambda each: each[1].at[2]))

    def _read_beams(self, name, along, beams):
        self.read(name, "sideways moment", along, [end for beam in beams for end in beam.sideways])
        self.read(name, "upright moment", along, [end for beam in beams for end in beam.upright])
        self.read(name, "torque", along, [beam.torque for beam in beams])

    def _lay_gooseneck(self, joint, lower, upper):
        """It is loaded as the rail that it stands on is."""
        (leg, foot), (_, head) = lower, upper
        (part,) = self.guard.parts("Gooseneck", self.guard.legs[joint])
        nodes = [foot, *(self.frame.node(at) for at in np.linspace(foot.at, head.at, 5)[1:-1]), head]
        self._read_beams(part.id, leg.along, self.frame.chain(nodes, self._section(joint), leg.left))
        lengths = np.array([1, 2, 2, 2, 1]) * (head.at[2] - foot.at[2]) / 8
        for point, line, way in (("point", "line", leg.left), ("point down", "line down", -UPWARD)):
            spread = sum((node.moves(way) * length for node, length in zip(nodes, lengths, strict=True)), Sum())
            self.spread[line].append((leg.along, Load(spread * LINE)))
            self.moving[point] += [Load(node.moves(way) * POINT) for node in nodes]
        self.weights.append(Load(spread * (part.component.section.area * part.component.material.density * GRAVITY)))

    def _divided(self, length, stops):
        kept = [0.0]
        for stop in sorted(stops):
            if kept[-1] + _SAME_PLACE < stop < length - _SAME_PLACE:
                kept.append(stop)
        longest, found = _LONGEST_ELEMENT / self.guard.fineness, [0.0]
        for start, end in pairwise([*kept, length]):
            count = 1 if end - start < 1.3 * longest else 2 * math.ceil((end - start) / longest / 2)
            found += np.linspace(start, end, count + 1)[1:].tolist()
        return found

    def _section(self, number):
        rail = self.guard.rails[number].component
        section = rail_section(rail.section, rail.glass_thickness)
        return section._replace(twisting=section.twisting * self.scenario.bond)

    def rail_node(self, number, distance):
        return self.rail[number][min(self.rail[number], key=lambda at: abs(at - distance))]

    def at_joint(self, joint):
        """The leg and the rail's node on each side that there is."""
        legs, sides = self.guard.legs, []
        if joint or self.guard.closed:
            sides.append((legs[joint - 1], self.rail_node(joint - 1, legs[joint - 1].length)))
        if joint < len(legs):
            sides.append((legs[joint], self.rail[joint][0.0]))
        return sides

    def along_rail(self, number, start, end, direction):
        """A unit load on each unit of true length."""
        total, stretch = Sum(), math.hypot(1, self.guard.legs[number].slope)
        for (here, one), (there, other) in pairwise(self.rail[number].items()):
            if start < (here + there) / 2 < end:
                total += (one.moves(direction) + other.moves(direction)) * ((there - here) * stretch / 2)
        return total

    def load_rail(self, number, start, end):
        """One span's share of the line load, and the point load at each of its nodes."""
        leg = self.guard.legs[number]
        for point, line, direction in (("point", "line", leg.left), ("point down", "line down", -UPWARD)):
            self.spread[line].append((leg.along, Load(self.along_rail(number, start, end, direction) * LINE)))
            nodes = (node for at, node in self.rail[number].items() if start - _SAME_PLACE < at < end + _SAME_PLACE)
            self.moving[point] += [Load(node.moves(direction) * POINT) for node in nodes]

    def hold_rail(self):
        """A hold is "wall", or a post's stiffness."""
        for joint, hold in self.guard.holds.items():
            sides = self.at_joint(joint)
            along = sum(leg.along for leg, _ in sides)
            along /= np.linalg.norm(along)
            stiffness = hold if hold != "wall" else _WALL_AT_A_JOINT if len(sides) == 2 else RIGID
            share = 1.0 if self.scenario.lost is not None else corner_share(sides[0][0].along, sides[-1][0].along)
            sizes = (RIGID,) * 3 if self.scenario.rigid_holds else (stiffness, stiffness * share, RIGID)
            across, lengthwise, _ = (
                sum((self.frame.spring(size / len(sides), node.moves(way)) for _, node in sides), Sum())
                for size, way in zip(sizes, (left_of(along), along, UPWARD), strict=True)
            )
            name = f"hold {self.guard.legs[joint].stretch.segment if joint < len(self.guard.legs) else 'end'}"
            self.read(name, "force across", along, [across])
            self.read(name, "force along", along, [lengthwise])

    def lay_handrails(self, roots):
        """`roots` has the node that each bracket is fixed to, and the run's direction there, by its part."""
        # Beside a cap rail, a handrail is not counted on to bridge a lost light.
        if self.scenario.rail != "bonded" or (self.scenario.lost is not None and self.rail):
            for part, root in roots.items():
                at = np.array(part.placement.point(0, part.component.reach, part.component.drop))
                # With no tube to bring it a push along the run, it takes only those square to the tube.
                axis = self._tube_at(at)
                self._put_a_hand_on(self._arm(part, root, at), (0 * axis, left_of(axis), np.cross(axis, left_of(axis))))
            return
        tubes = list(self.guard.handrails())
        pieces = [piece for tube in tubes for piece in tube]
        carried = defaultdict(list)
        for part in roots:
            tip = np.array(part.placement.point(0, part.component.reach, part.component.drop))
            nearest = [(_nearest_on(piece, tip), piece) for piece in pieces if piece[3]]
            (_, fraction), piece = min(nearest, key=lambda each: each[0][0])
            carried[id(piece)].append((fraction, part))
        for tube in tubes:
            self._lay_handrail(tube, carried, roots)

    def _tube_at(self, point):
        pieces = (piece for tube in self.guard.handrails() for piece in tube if piece[3])
        start, end, *_ = min(pieces, key=lambda piece: _nearest_on(piece, point)[0])
        return (end - start) / math.dist(start, end)

    def _lay_handrail(self, tube, carried, roots):
        frame, entry = self.frame, tube[0][2].component.section
        section = Section.tube(entry.elastic_modulus, entry.diameter, entry.diameter - 2 * entry.wall)
        weight = section.axial / entry.elastic_modulus * tube[0][2].component.material.density * GRAVITY
        last, spans = frame.node(tube[0][0]), [[]]
        side = 1 if self.guard.legs[0].stretch.facts["Drop"] == "right" else -1
        for piece in tube:
            start, end, part, loaded = piece
            length = math.dist(start, end)
            axis, stops = (end - start) / length, [(at * length, bracket) for at, bracket in carried[id(piece)]]
            if length < _SAME_PLACE and not stops:
                continue
            left = left_of(axis) if abs(axis[2]) < 0.999 else np.array([1.0, 0.0, 0.0])
            leg = next(leg for leg in self.guard.legs if leg.stretch is part.stretch)
            distances = self._divided(length, [at for at, _ in stops])
            nodes = [last, *(frame.node(start + axis * at) for at in distances[1:])]
            brackets = {int(np.abs(np.array(distances) - at).argmin()): bracket for at, bracket in stops}
            for number, bracket in brackets.items():
                tip = self._arm(bracket, roots[bracket], nodes[number].at)
                for way in np.eye(3):
                    frame.spring(RIGID, tip.moves(way) - nodes[number].moves(way))
                frame.spring(RIGID_TURN, tip.turns(axis) - nodes[number].turns(axis))
            beams = frame.chain(nodes, section, left)
            self._read_beams("handrail", leg.along, beams)
            ways = {"": left, " down": -UPWARD}
            for dip in (30, 60):
                ways[f" at {dip}"] = math.cos(math.radians(dip)) * side * left - math.sin(math.radians(dip)) * UPWARD
            for number, (one, other) in enumerate(pairwise(nodes)):
                half = math.dist(one.at, other.at) / 2
                spread = {name: (one.moves(way) + other.moves(way)) * half for name, way in ways.items()}
                self.weights.append(Load(spread[" down"] * weight))
                spans += [[]] * (number in brackets)
                spans[-1] += [(half * leg.along, spread)] * loaded
            spans += [[]] * (len(beams) in brackets)
            for node in nodes * loaded:
                self._put_a_hand_on(node, np.eye(3))
            last = nodes[-1]
        for span in filter(None, spans):
            along = sum(direction for direction, _ in span)
            for name in ways:
                forces = sum((spread[name] for _, spread in span), Sum()) * LINE
                self.spread[f"handrail line{name}"].append((along / np.linalg.norm(along), Load(forces)))

    def _arm(self, part, root, at):
        """Out from its root and up to the tube."""
        frame, bracket, heading = self.frame, part.component, part.placement.heading
        bar = Section.tube(bracket.section.elastic_modulus, bracket.section.arm_diameter, 0.0)
        (root, along), out = root, np.array([-math.sin(heading), math.cos(heading), 0.0])
        face = frame.node(root.at + out * bracket.backing / 2)
        elbow, tip = frame.node([*at[:2], root.at[2]]), frame.node(at)
        frame.beam(root, face, Section(*(100 * each for each in bar)))
        outward = frame.beam(face, elbow, bar)
        frame.beam(elbow, tip, bar, out)
        for quantity, force in zip(("force across", "force along", "force vertical"), outward.forces, strict=True):
            self.read(part.id, quantity, along, [force])
        self.read(part.id, "moment", along, [outward.upright[0]])
        self.read(part.id, "moment along", along, [outward.sideways[0]])
        return tip

    def _put_a_hand_on(self, node, ways):
        """It may push in any direction that these three make up."""
        self.moving["handrail point"] += [Load(node.moves(way) * POINT) for way in ways]
        self.moving["handrail point down"].append(Load(node.moves(-UPWARD) * POINT))

    def tie(self, node, leg, station, length):
        """The rail to the glass under it. `length` is the rail that this station stands for."""
        along, across, up, turn = station
        entry, bond = self.guard.rails[0].component.section, self.scenario.bond * length
        self.frame.spring(RIGID, node.moves(leg.left) - across)
        self.frame.spring(RIGID, node.moves(UPWARD) - up)
        self.frame.spring(entry.bond_stiffness * bond, node.moves(leg.along) - along)
        self.frame.spring(_GRIP_IN_TWIST * bond, node.turns(leg.axis) - turn)


def _nearest_on(piece, point):
    """How far away it is, and how far along it."""
    start, end = piece[:2]
    fraction = float(np.clip((point - start) @ (end - start) / ((end - start) @ (end - start)), 0, 1))
    return math.dist(point, start + fraction * (end - start)), fraction
