"""Writes docs/validation.md from page.template and the tests' own computations: python -m tests.validation.page"""

from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np

from railbim.analysis.brackets import OWN_COUPLE, TWIST_ALLOWANCE
from railbim.analysis.holes import at_bore
from railbim.analysis.threads import one_thread
from railbim.core.units import INCH, POUND
from tests.judge import figures as whole_runs
from tests.validation import eurocodes, glass_tables, layered, light_sweep, load_tests, plates, worked_examples
from tests.validation.guards import mount
from tests.validation.published import Spread

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"
_OTHER_HOLES = "any of these, with other holes and discs"


def _cells(spread):
    return f"{spread.count} | {spread.least:.3f} | {spread.median:.3f} | {spread.greatest:.3f}"


def _spreads():
    ara_winds = glass_tables.ara_winds()
    singles = {
        "srs_wind": glass_tables.srs_monolithic_winds(),
        "srs_effective_wind": glass_tables.srs_laminated_winds("effective"),
        "srs_layered_wind": glass_tables.srs_laminated_winds("layered"),
        "ara_wind": glass_tables.wind_ratios(pair for pair in ara_winds if not pair[1].erratum),
        "ara_unsafe_wind": glass_tables.wind_ratios(pair for pair in ara_winds if pair[1].erratum),
        "laminates": glass_tables.laminate_ratios(),
        "site_wind": glass_tables.site_wind(),
        "deflection_1967": load_tests.deflections_1967(),
        "designed_1967": load_tests.deflections_1967(thickness=load_tests.MINIMUM),
        "fixed_1967": load_tests.deflections_1967(base_stiffness=load_tests.FIXED),
        "strain_1967": load_tests.strains_1967(),
        "holes": layered.against_holes(laminated=False),
        "laminated_holes": layered.against_holes(laminated=True),
        "reference_holes": layered.against_references("hole")[0],
        "toughened": eurocodes.spread(eurocodes.toughened_glass),
        "loose_plies": eurocodes.spread(eurocodes.free_standing_laminate),
        "parapet": eurocodes.spread(eurocodes.parapet),
        "cones": eurocodes.spread(eurocodes.cones),
        "edges": eurocodes.spread(eurocodes.edges),
        "examples": Spread.of(worked_examples.ratios().values()),
    }
    pairs = {
        "srs": glass_tables.srs_analysis(glass_tables.SRS_OTHER_LOADS),
        "srs_corner": glass_tables.srs_analysis(glass_tables.SRS_CORNER),
        "ara": glass_tables.ara_analysis(),
        "combined": load_tests.combined_1973(),
        "second_order": load_tests.second_order_factors(),
    }
    for name, (stress, deflection) in pairs.items():
        singles |= {f"{name}_stress": stress, f"{name}_deflection": deflection}
    return {name: _cells(spread) for name, spread in singles.items()}


def _halving_row(system):
    changes = [np.abs(plates.halving_changes(system, slope) - 1).max() for slope in plates.SLOPES]
    laminated = [np.abs(plates.laminate_halving_changes(system, raked) - 1).max() for raked in (False, True)]
    return f"| `{system}` | {' | '.join(f'{each:.1%}' for each in (changes[0], max(changes[1:]), *laminated))} |"


def _solid_row(name, stress, deflection):
    ranges = (f"{each.least:.3f} to {each.greatest:.3f}" for each in (stress, deflection))
    return f"| {name} | {deflection.count} | {' | '.join(ranges)} |"


def _solid_rows():
    for supports, name in (("spigot", "spigots"), ("point", "point springs"), ("shoe", "a shoe")):
        yield _solid_row(f"Built separately, on {name}", *layered.against_references(supports))
    for held, (laminated, glass) in product(light_sweep.HELD, enumerate(("monolithic", "laminated"))):
        yield _solid_row(f"{held.capitalize()}, {glass}", *layered.against_lights(held, bool(laminated)))


def render():
    standoff, spigot = mount("standoff", "stud"), mount("spigot", "ARA-BPSQ")
    with one_thread():
        used = Counter(row.split("-")[0] for row in worked_examples.ratios())
        figures = _spreads() | {
            "brackets": "\n".join(
                f"| Brackets: {(name or _OTHER_HOLES).lower()} | {_cells(layered.against_brackets(name))} |"
                for name in (*layered.BRACKET_LOADS, None)
            ),
            "solids": "\n".join(_solid_rows()),
            "bracket": (TWIST_ALLOWANCE, min(OWN_COUPLE)),
            "bore": at_bore(1, 1),
            "strips": Spread.of(plates.strip_by_plate(at) / plates.strip_by_closed_form(at) for at in plates.STRIPS),
            "halving": "\n".join(map(_halving_row, plates.SYSTEMS)),
            "square": plates.square_on_corners(),
            "cantilever": plates.long_cantilever(),
            "strip": plates.twisted_strip(),
            "outliers": glass_tables.srs_outliers(),
            "afwc": glass_tables.afwc_stress(),
            "used": ", ".join(f"{count} from {report}" for report, count in used.items()),
            "spring": standoff.spring / (POUND / INCH),
            "radius": standoff.reading_radius / INCH,
            "factor": standoff.stress_factor,
            "patch": (spigot.patch_width / INCH, spigot.patch_height / INCH, spigot.reading_distance / INCH),
            "base": mount("shoe", "RG-100S").base_stiffness / POUND,
        }
        figures |= whole_runs.figures()
    return Path(__file__).with_suffix(".template").read_text(encoding="utf-8").format(**figures)


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8", newline="\n")
