"""A small writer of CalculiX input: shells, beams and springs, solved by `ccx`. It shares no code with railbim."""

import os
import shutil
import subprocess
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np

CCX = shutil.which("ccx")


def with_midpoints(lines):
    lines = np.asarray(lines, dtype=float)
    return np.sort(np.concatenate([lines, (lines[1:] + lines[:-1]) / 2]))


class Deck:
    """Directions are 1, 2 and 3 for x, y and z."""

    def __init__(self):
        self.points, self._cards, self._held, self._steps, self._elements = [], [], [], [], 0

    def node(self, point):
        self.points.append(tuple(map(float, point)))
        return len(self.points)

    def _add(self, kind, connections, *cards):
        """`cards` name the new set of elements as {0}."""
        name = f"E{self._elements}"
        self._cards.append(f"*ELEMENT,TYPE={kind},ELSET={name}")
        for nodes in connections:
            self._elements += 1
            self._cards.append(",".join(map(str, (self._elements, *nodes))))
        self._cards += [card.format(name) for card in cards]

    def shell(self, across, up, place, thickness, modulus, poisson, kind="S8R"):
        """Eight-node shells between the grid lines. Returns node numbers on the grid with its midpoints.

        S8R gives good displacements on a coarse mesh, where S8 is too stiff; S8's stresses settle sooner.
        """
        across, up = with_midpoints(across), with_midpoints(up)
        grid = np.zeros((len(across), len(up)), dtype=int)
        for i, j in np.ndindex(grid.shape):
            grid[i, j] = 0 if i % 2 and j % 2 else self.node(place(across[i], up[j]))
        order = np.array([(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]).T
        corners = [(i, j) for i in range(0, len(across) - 1, 2) for j in range(0, len(up) - 1, 2)]
        material = f"*MATERIAL,NAME={{0}}\n*ELASTIC\n{modulus:.9g},{poisson}"
        section = f"*SHELL SECTION,ELSET={{0}},MATERIAL={{0}}\n{thickness:.9g}"
        self._add(kind, [grid[i + order[0], j + order[1]] for i, j in corners], material, section)
        return grid

    def level_beam(self, nodes, area, inertia, modulus):
        """Three-node beams, with the rectangular section that has this area, and this inertia in plan."""
        width = (12 * inertia / area) ** 0.5
        material = f"*MATERIAL,NAME={{0}}\n*ELASTIC\n{modulus:.9g},0"
        section = f"*BEAM SECTION,ELSET={{0}},MATERIAL={{0}},SECTION=RECT\n{area / width:.9g},{width:.9g}\n0,0,1"
        self._add("B32R", [nodes[a : b + 1] for a, b in pairwise(range(0, len(nodes), 2))], material, section)

    def spring(self, nodes, direction, stiffness):
        """Between two nodes, or from one to the ground."""
        directions = ",".join([str(direction)] * len(nodes))
        self._add(f"SPRING{len(nodes)}", [nodes], f"*SPRING,ELSET={{0}}\n{directions}\n{stiffness:.9e}")

    def hold(self, node, direction):
        self._held.append(f"{node},{direction},{direction}")

    def load_case(self, forces):
        """Each force is (node, direction, size)."""
        self._steps.append([f"{node},{direction},{size:.9g}" for node, direction, size in forces])

    def _run(self, request, suffix):
        nodes = [f"{number},{x:.9g},{y:.9g},{z:.9g}" for number, (x, y, z) in enumerate(self.points, 1)]
        lines = ["*NODE,NSET=ALL", *nodes, *self._cards, "*BOUNDARY", *self._held]
        for forces in self._steps:
            lines += ["*STEP", "*STATIC", "*CLOAD,OP=NEW", *forces, request, "*END STEP"]
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "job.inp").write_text("\n".join(lines) + "\n")
            one_core = os.environ | {"OMP_NUM_THREADS": "1"}
            done = subprocess.run([CCX, "job"], cwd=folder, env=one_core, capture_output=True, text=True, check=False)
            if done.returncode or "*ERROR" in done.stdout:
                raise RuntimeError(done.stdout[-2000:])
            return Path(folder, f"job.{suffix}").read_text().splitlines()

    def displacements(self):
        """(load case, node number, direction - 1)"""
        printed = (line.split() for line in self._run("*NODE PRINT,NSET=ALL\nU", "dat"))
        moved = np.array([words[1:] for words in printed if words and words[0].isdigit()], dtype=float)
        return np.pad(moved.reshape(len(self._steps), len(self.points), 3), ((0, 0), (1, 0), (0, 0)))

    def surface_stresses(self):
        """For one load case: the nodes on the shells' faces, and xx, yy, zz, xy, yz and zx at each."""
        blocks, block = {}, None
        for line in self._run("*EL FILE,OUTPUT=3D\nS", "frd"):
            if line.startswith(("    2C", "    3C", " -4")):
                block = blocks.setdefault(line.split()[line.startswith(" -4")], {})
            elif line.startswith(" -1"):
                block[int(line[3:13])] = line[13:]

        def numbers(name, count):
            return np.array(
                [[blocks[name][node][12 * i : 12 * i + 12] for i in range(count)] for node in blocks["STRESS"]],
                dtype=float,
            )

        return numbers("2C", 3), numbers("STRESS", 6)


def along_edge(positions):
    """Each node's length of a quadratic edge, for a load or a spring that is spread evenly."""
    shares = np.zeros(len(positions))
    for first in range(0, len(positions) - 1, 2):
        shares[first : first + 3] += (positions[first + 2] - positions[first]) * np.array([1, 4, 1]) / 6
    return shares
