"""One standoff light, from mesh to stress, in railbim and in two general finite element programs.

The light is 48 x 50 in of 1/2 in glass on two pairs. railbim solves all its load cases and reads the stress
everywhere. A peer solves the line load alone, on one core, and reads only about the standoffs. Each program's error
is against its own result on a much finer mesh, since thick shells and thin plates need not converge to one value.
CalculiX's time includes starting it and passing files, which is the only way to use it.
"""

import importlib.util
import time
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from railbim.analysis.hermite import Array, graded
from railbim.analysis.material import POISSON, YOUNGS_MODULUS
from railbim.analysis.pane import LINE, Pane
from railbim.analysis.solved_pane import solve_pane
from railbim.analysis.threads import one_thread
from railbim.components.catalog import load_catalog
from railbim.components.glass.makeup import INCH_PLIES
from railbim.core.units import INCH
from railbim.layout.defaults import default_design
from railbim.systems import BUILDERS
from tests.validation.calculix import CCX, Deck, along_edge, with_midpoints

WIDTH, HEIGHT, THICKNESS = 48 * INCH, 50 * INCH, INCH_PLIES["1/2"].minimum
SUPPORTS = BUILDERS["standoff"].supports(default_design("standoff", load_catalog([])), WIDTH)

# The distances of grid lines from a standoff, in reading radii, and the largest element in inches.
Mesh = tuple[Sequence[float], float]
# For each peer, the coarsest graded mesh that was found to be within 2%, even by a lucky cancelling of errors;
# then one on which its stress has settled.
CALCULIX_MESHES: tuple[Mesh, Mesh] = ((2, 8), 48), ((0.12, 0.3, 0.5, 0.75, 1, 1.3, 1.8, 2.7, 4.5, 9, 18), 8)
SCIKIT_FEM_MESHES: tuple[Mesh, Mesh] = ((2,), 48), ((0.12, 0.35, 0.65, 0.9, 1.1, 1.4, 1.9, 2.7, 5, 10, 18), 8)


def one_light() -> dict[str, tuple[float, float] | str]:
    """For each program that is installed: the least time in seconds, and the size of the relative error in stress.

    A peer that fails has its error's message instead.
    """
    with one_thread():
        results: dict[str, tuple[float, float] | str] = {"railbim": _measure(_railbim, 0, 2, repeats=50)}
        if CCX:
            results["CalculiX"] = or_failure(partial(_measure, _calculix, *CALCULIX_MESHES))
        if importlib.util.find_spec("skfem"):
            results["scikit-fem"] = or_failure(partial(_measure, _scikit_fem, *SCIKIT_FEM_MESHES))
    return results


def or_failure(measure: Callable[[], tuple[float, float]]) -> tuple[float, float] | str:
    """Another program may fail in any way, and that should cost only its own row."""
    try:
        return measure()
    except Exception as error:
        return ": ".join([type(error).__name__, *str(error).strip().splitlines()[-1:]])


def _measure(stress_on: Callable[..., float], mesh: object, fine: object, repeats: int = 5) -> tuple[float, float]:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        stress = stress_on(mesh)
        times.append(time.perf_counter() - start)
    return min(times), abs(stress / stress_on(fine) - 1)


def _railbim(halvings: int) -> float:
    solved = solve_pane.__wrapped__(Pane(WIDTH, HEIGHT, 0.0, THICKNESS, SUPPORTS, halvings=halvings))
    return float(solved.peaks(np.eye(solved.unit_loads)).on_soft_gaskets[LINE])


def _grid_lines(mesh: Mesh) -> tuple[Array, Array]:
    axis = partial(graded, steps=[step * SUPPORTS.radius for step in mesh[0]], largest=mesh[1] * INCH)
    return axis(WIDTH, SUPPORTS.columns).nodes, axis(HEIGHT, SUPPORTS.rows).nodes


def _reading_points() -> Array:
    """Above, below and beside each standoff: (point, x or y)."""
    offsets = SUPPORTS.radius * np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])
    return np.concatenate([np.add((x, y), offsets) for x in SUPPORTS.columns for y in SUPPORTS.rows])


def _peak(xx: Array, yy: Array, xy: Array) -> float:
    return SUPPORTS.stress_factor * float((np.abs(xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)).max())


def _calculix(mesh: Mesh) -> float:
    """Eight-node shells. Stress is at nodes, so the mesh must have them at the reading radius."""
    deck, lines = Deck(), _grid_lines(mesh)
    grid = deck.shell(*lines, lambda x, y: (x, y, 0), THICKNESS, YOUNGS_MODULUS, POISSON, kind="S8")
    across, up = map(with_midpoints, lines)
    for x in SUPPORTS.columns:
        for y in SUPPORTS.rows:
            deck.spring([grid[np.abs(across - x).argmin(), np.abs(up - y).argmin()]], 3, SUPPORTS.stiffness)
    for node, direction in ((grid[0, 0], 1), (grid[0, 0], 2), (grid[-1, 0], 2)):
        deck.hold(node, direction)
    deck.load_case([(node, 3, length) for node, length in zip(grid[:, -1], along_edge(across), strict=True)])
    points, stresses = deck.surface_stresses()
    apart = np.linalg.norm(points[:, None, :2] - _reading_points(), axis=2)
    return _peak(*stresses[apart.min(axis=1) < 0.01][:, [0, 1, 3]].T)


def _scikit_fem(mesh: Mesh) -> float:
    """Bogner-Fox-Schmit elements, with the least quadrature that is exact."""
    import skfem
    from scipy.sparse import coo_array
    from skfem.helpers import dd, ddot, trace

    lines = [each / INCH for each in _grid_lines(mesh)]
    grid = skfem.MeshQuad.init_tensor(*lines)
    # The element inverts a matrix of powers of its nodes' coordinates, which is singular for a small element far
    # from the origin. So it is shown a copy of the mesh in which every element is centred there.
    corners = grid.p[:, grid.t] - grid.p[:, grid.t].mean(axis=1, keepdims=True)
    centred = skfem.MeshQuad(corners.reshape(2, -1), np.arange(grid.t.size).reshape(4, -1)).mapping()

    class Centred(skfem.ElementQuadBFS):
        def gbasis(self, _mapping, points, index, tind=None):
            return super().gbasis(centred, points, index, tind)

    element = Centred()
    basis = skfem.Basis(grid, element, intorder=6)
    rigidity = YOUNGS_MODULUS * THICKNESS**3 / (12 * (1 - POISSON**2)) / INCH**2
    bending = skfem.BilinearForm(
        lambda u, v, _: rigidity * ((1 - POISSON) * ddot(dd(u), dd(v)) + POISSON * trace(dd(u)) * trace(dd(v)))
    ).assemble(basis)

    def nearest(x: float, y: float) -> int:
        return int(np.hypot(grid.p[0] - x / INCH, grid.p[1] - y / INCH).argmin())

    held = basis.nodal_dofs[0, [nearest(x, y) for x in SUPPORTS.columns for y in SUPPORTS.rows]]
    springs = coo_array((np.full(len(held), SUPPORTS.stiffness), (held, held)), bending.shape)
    # The line load, as consistent forces and moments on the nodes of the top edge.
    top, sizes = basis.nodal_dofs[:, [nearest(x * INCH, HEIGHT) for x in lines[0]]], np.diff(lines[0])
    load = basis.zeros()
    for nodes, sign in ((top[:, :-1], 1), (top[:, 1:], -1)):
        load[nodes[0]] += INCH * sizes / 2
        load[nodes[1]] += INCH * sign * sizes**2 / 12
    solution = skfem.solve((bending + springs).tocsr(), load)

    points = _reading_points().T / INCH
    column, row = (np.searchsorted(each, at) - 1 for each, at in zip(lines, points, strict=True))
    centres = np.array([(each[at] + each[at + 1]) / 2 for each, at in zip(lines, (column, row), strict=True)])
    cells = np.linalg.norm(grid.p[:, grid.t].mean(axis=1)[:, None] - centres[..., None], axis=0).argmin(axis=1)
    local = basis.mapping.invF(points[..., None], tind=cells)
    curvature = sum(
        element.gbasis(basis.mapping, local, index, tind=cells)[0].hess[..., 0] * solution[unknowns[cells]]
        for index, unknowns in enumerate(basis.element_dofs)
    )
    stress = (
        6 * rigidity / THICKNESS**2 * ((1 - POISSON) * curvature + POISSON * np.eye(2)[..., None] * trace(curvature))
    )
    return _peak(stress[0, 0], stress[1, 1], stress[0, 1])
