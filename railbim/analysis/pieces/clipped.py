"""A light on four clips, between two posts or walls."""

from dataclasses import dataclass
from itertools import compress, cycle, product
from math import hypot

import numpy as np

from railbim.analysis.frame import SQUARE, UP, Frame, Kind, Node, about
from railbim.analysis.hermite import Array
from railbim.analysis.laminate import Laminate
from railbim.analysis.pane import LINE, PORTS, WIND_ARM, Pane
from railbim.analysis.pieces.light import loads_on_glass
from railbim.analysis.plate import Plate
from railbim.analysis.scenario import Scenario
from railbim.analysis.side_supports import SideSprings
from railbim.analysis.solved_pane import solve_pane
from railbim.analysis.structure import GLASS, Piece
from railbim.analysis.supports import Mask

CLIP = "across", "vertical", "along", "drift", "lift"
"""What the glass puts on a clip; how far the clip moves from the one that faces it; and its share of an upward load."""

# Clips are numbered up the first side, and then up the second. Of their four movements, only this one bends the glass.
_WARP = np.array([1.0, -1.0, -1.0, 1.0]) / 2
# A gasket is far stiffer than the glass is in twist, so its own stiffness has no bearing.
_GASKET = 1e4  # N/mm
_PRESSURES: tuple[tuple[Kind, float], ...] = ("pressure", 0.5), ("raised pressure", WIND_ARM)
_PATCHES, _SPREAD, _MOVED = slice(-14, -8), slice(-8, -4), slice(-4, None)


@dataclass(frozen=True)
class PinnedClips(SideSprings):
    """Each is a pin in the middle of its bite, and bears evenly on the glass.

    Its own loads are the infill's patch, at the bottom and at mid-height; for each clip, the one that takes a unit
    force off its pin and spreads it over its bite; and a unit movement of each.
    """

    movements = 4
    warp = tuple(_WARP.tolist())

    clip_height: float = 0.0
    patch: float = 0.0

    @classmethod
    def on(cls, width: float, rows: tuple[float, float], size: tuple[float, float], patch: float) -> "PinnedClips":
        """`size` is a clip's bite and its height."""
        bite, height = size
        return cls((bite / 2, width - bite / 2), rows, _GASKET, bite / 2, 1.0, None, height, patch)

    def readable(self, plate: Plate, x: Array, y: Array) -> Mask:
        return x >= 0

    def hot_spots(self, plate: Plate) -> tuple[Array, Array]:
        """On the glass's free edges: under each clip, and along the top and the bottom."""
        beside_clips = np.add.outer(self.rows, self.clip_height * np.linspace(-0.5, 0.5, 5)).ravel()
        spots = [*product(plate.x.nodes[[0, -1]], beside_clips), *product(plate.x.samples(), plate.y.nodes[[0, -1]])]
        x, y = np.transpose(spots)
        return x, y

    def own_loads(self, plate: Plate) -> list[Array]:
        width, height, bite, half = plate.x.nodes[-1], plate.y.nodes[-1], 2 * self.columns[0], self.clip_height / 2
        wide, tall = min(self.patch, width), min(self.patch, height)
        lefts, lows = np.array([0, 0.5, 1]) * (width - wide), np.array([0, 0.5]) * (height - tall)
        patches = _each_with_each(
            plate.x.integrals(lefts, lefts + wide) / wide, plate.y.integrals(lows, lows + tall) / tall
        )
        on_bites = plate.x.integrals([0, width - bite], [bite, width]) / bite
        pads = _each_with_each(
            on_bites, plate.y.integrals(np.subtract(self.rows, half), np.add(self.rows, half)) / (2 * half)
        )
        pins = _each_with_each(plate.x.basis(self.columns)[0], plate.y.basis(self.rows)[0])
        return [*patches, *(pins - pads), *(self.stiffness * pins)]


def _each_with_each(along: Array, up: Array) -> Array:
    return np.array([np.outer(*factors) for factors in product(along, up)])


@dataclass(frozen=True, kw_only=True)
class ClippedLight(Piece):
    """The origin is at the first post's foot. Its joints are on each post's axis, at the lower clip and the upper.

    Square to its face it is the plate. In its own plane it rests on its two lower clips, and ties no post to another.
    A pressure acts on the guard's whole height: what neither the glass nor a rail takes goes straight to the posts.

    It reads "clips" as `CLIP`.
    """

    feels = "brief", "glass_twists"

    length: float
    height: float
    """Of the guard."""
    pane: Pane
    brief_section: float | Laminate
    corner: tuple[float, float]
    """From the origin along to the glass; and from the floor up to it."""
    weight: float
    on_posts: tuple[bool, bool] = (True, True)
    """At an end that is not, its clips are on a wall."""
    rails: tuple[tuple[float, float], ...] = ()
    """Each as its depth, straight up, and the level at which it passes on its own share of a pressure."""
    on_top: bool = False
    """With no top rail, its edge takes the loads on the top of the guard."""

    def pane_in(self, scenario: Scenario) -> Pane:
        return self.pane._replace(section=self.brief_section) if scenario.brief else self.pane

    @property
    def _clips(self) -> PinnedClips:
        assert isinstance(self.pane.supports, PinnedClips)
        return self.pane.supports

    @property
    def levels(self) -> tuple[float, ...]:
        """Of its joints, above the foot of each post."""
        return tuple(round(self.corner[1] + row, 1) for row in self._clips.rows)

    def frame(self, scenario: Scenario) -> Frame:
        pane, solved = self.pane, solve_pane(self.pane_in(scenario))
        posts = [x for x, there in zip((0.0, self.length), self.on_posts, strict=True) if there]
        points = [(x, 0.0, level + pane.slope * x) for x, level in product(posts, self.levels)]
        frame = Frame(points, len(points), loads=2 * len(pane.stations) + 8)
        on_weight, clips = frame.weight_and_inertia(), self._nodes(frame)
        weights = loads_on_glass(frame, solved, self.weight / (pane.width * pane.height) * on_weight[1])
        weights[_PATCHES] = [frame.load("square foot") for _ in weights[_PATCHES]]
        if self.on_top:
            weights[LINE] = frame.load("line")
            weights[PORTS][: len(pane.stations)] = [frame.load("point") for _ in pane.stations]
        elif pane.line_height:
            weights[LINE] = frame.load("infill line")
        moved = np.array([clip.motion[1] for clip in clips])
        weights[_MOVED] = moved if scenario.glass_twists else moved - np.outer(_WARP, _WARP @ moved)
        across = solved.forces @ weights - self._clips.stiffness * weights[_MOVED]
        weights[_SPREAD] = across
        frame.read(GLASS, weights)

        along, upward = self._in_plane(frame, on_weight)
        for at, clip in enumerate(clips):
            frame.push(clip, np.array([along[at], across[at], upward[at]]))
            drift = clips[at % 2 + 2].motion[0] - clips[at % 2].motion[0]
            # No ledge holds the glass down. Before it slips, both clips of a side must let go.
            lift = upward[at - at % 2] / 2
            frame.read("clips", np.array([across[at], upward[at], along[at], drift, lift]))
            if not self.on_posts[at // 2]:
                frame.count_reaction(clip.point, np.array([along[at], across[at], upward[at]]))
        self._press_on_posts(frame)
        if self.on_top:
            self._lean_on_posts(frame)
        return frame

    def _nodes(self, frame: Frame) -> list[Node]:
        """At the middle of each clip's bite, on a rigid arm from its joint."""
        (start, bottom), joints, nodes = self.corner, iter(frame.nodes), []
        for (column, on_post), row in product(zip(self._clips.columns, self.on_posts, strict=True), self._clips.rows):
            point = np.array([start + column, 0.0, bottom + row + self.pane.slope * (start + column)])
            joint = next(joints) if on_post else Node(point, np.tile(frame.nothing, (6, 1)))
            nodes.append(Node(point, about(point - joint.point).T @ joint.motion))
        return nodes

    def _in_plane(self, frame: Frame, on_weight: Array) -> tuple[Array, Array]:
        """The force on each clip along the run, and upward, by the lever rule."""
        pane, (first, last), (lower, upper) = self.pane, self._clips.columns, self._clips.rows
        on_upper = (pane.height / 2 - lower) / (upper - lower)
        along = np.outer(np.tile([1 - on_upper, on_upper], 2), self.weight / 2 * on_weight[0])
        upward = np.outer([1, 0, 1, 0], self.weight / 2 * on_weight[2])
        if self.on_top:
            upward -= np.outer([1, 0, 1, 0], pane.width * hypot(1, pane.slope) / 2 * frame.load("line down"))
            for on_last in (np.array([0, pane.width]) - first) / (last - first):
                upward -= np.outer([1 - on_last, 0, on_last, 0], frame.load("point down"))
        return along, upward

    def _press_on_posts(self, frame: Frame) -> None:
        """With the pressure on the posts themselves, and on the gaps round the glass."""
        pane, bottom, (lower, upper) = self.pane, self.corner[1], self.levels
        for kind, arm in _PRESSURES:
            areas = [(self.length * self.height, arm * self.height)]
            areas += [(-pane.width * pane.height, bottom + arm * pane.height)]
            areas += [(-self.length * depth, level) for depth, level in self.rails]
            on_upper = sum(area * (level - lower) for area, level in areas) / (upper - lower)
            on_lower = sum(area for area, _ in areas) - on_upper
            for joint, area in zip(frame.nodes, cycle((on_lower, on_upper))):
                frame.push(joint, np.outer(SQUARE, area / 2 * frame.last(kind)))

    def _lean_on_posts(self, frame: Frame) -> None:
        """The line load goes on past the glass, over the gap and the top of each post."""
        pane, (start, bottom) = self.pane, self.corner
        level = bottom + pane.line_height if pane.line_height else self.height
        line = np.outer(SQUARE, frame.last("line")) - np.outer(UP, frame.last("line down"))
        beside = compress((start, self.length - start - pane.width), self.on_posts)
        for upper_joint, length in zip(frame.nodes[1::2], beside, strict=True):
            frame.push(upper_joint, length * hypot(1, pane.slope) * about((0, 0, level - self.levels[1]))[:, :3] @ line)
