"""The reports' worked examples, through the product's own functions.

Each row of data/worked_examples.csv names a function here, its arguments, and the figure that it should give: the
report's own, recomputed without rounding, and corrected where the row names an erratum. Arguments are in the units
of the report: inches and pounds, or millimetres and newtons for AFWC.
"""

import math
from dataclasses import replace
from functools import cache

from scipy.optimize import brentq

from railbim.analysis.pane import LINE, TILTED, UNIFORM, Pane
from railbim.analysis.solved_pane import solve_pane
from railbim.codes.us.code import UnitedStates
from railbim.codes.us.loads import LINE_LOAD, POINT_LOAD
from railbim.codes.us.wind import design_pressure
from railbim.components.extrusion import Cut
from railbim.components.fittings import fasteners
from railbim.components.fittings.clamp import Clamp
from railbim.components.fittings.shoe import Shoe
from railbim.components.fittings.standoff import Standoff
from railbim.components.glass.laminate import effective_thickness
from railbim.components.glass.light import Light
from railbim.core.units import FOOT, GRAVITY, INCH, INCH_POUND, KPA, METRE, MPH, PLF, POUND, PSF, PSI
from railbim.systems import BUILDERS
from tests.validation.guards import CATALOG, design, glass, mount, parts, typical_post, worst
from tests.validation.published import rows

CODE = UnitedStates()
UNITS = {
    "-": 1, "in": INCH, "ft": FOOT, "m": METRE, "in2": INCH**2, "in3": INCH**3, "lb": POUND, "kip": 1000 * POUND,
    "psi": PSI, "ksi": 1000 * PSI, "MPa": 1, "psf": PSF, "plf": PLF, "in-lb": INCH_POUND, "kip-in": 1000 * INCH_POUND,
    "N-m": METRE, "kN-m": 1000 * METRE, "in-lb/ft": INCH_POUND / FOOT, "kN-m/m": 1000,
}  # fmt: skip


def ratios():
    """Ours over the report's, by the row's id."""
    return {row.id: ratio(row) for row in rows("worked_examples")}


def ratio(row):
    arguments = [_number(word) for word in str(row.arguments).split(";") if word]
    return globals()[row.function](*arguments) / (row.expected * UNITS[row.unit])


def _number(word):
    try:
        return float(word)
    except ValueError:
        return word


def _named(checks, check_id):
    return next(check for check in checks if check.id == check_id)


def _reaches(utilisation):
    """The length at which a rising utilisation is 1."""
    return brentq(lambda length: utilisation(length) - 1, 1, 1e4)


def catalogue(section, name, attribute):
    """A property of an entry, or its design strength in some limit state."""
    found = getattr(CATALOG.sections[section][name], attribute)
    return found(CODE).design if callable(found) else found


def glass_stress(make_up):
    return CODE.glass(glass(make_up).treatment, brief=False).design


def glass_moment(make_up, stress_mpa=None):
    return (stress_mpa or glass_stress(make_up)) * effective_thickness(glass(make_up), METRE).stress ** 2 / 6


def dead_load_on_standoff(width, height):
    return Light(glass("3/4"), width * INCH, height * INCH).mass * GRAVITY / 2


def _standoff_check(check_id, reaction, shear, length):
    standoff = Standoff(mount("standoff", "stud"), 0.75 * INCH, length)
    return _named(standoff.checks("wind", reaction * POUND, shear * POUND), check_id)


def standoff_demand(check_id, reaction, shear, length):
    return _standoff_check(check_id, reaction, shear, length * INCH).demand


def longest_standoff(reaction, shear):
    return _reaches(lambda length: _standoff_check("standoff.tension", reaction, shear, length).utilisation)


def rod_tension():
    stud = mount("standoff", "stud")
    return fasteners.rod_tension(CODE, stud.stud_strength, stud.stud_area, stud.source).design


def weld_shear():
    return (
        1 / _named(Standoff(mount("standoff", "welded"), 1e-6, 1e-6).checks("wind", 0, 1), "standoff.weld").utilisation
    )


def bracket_tension():
    """On the arm that SRS takes."""
    plate = mount("standoff", "bracket").bracket
    return plate.strength(CODE).design / plate.bending_arm


def rail_moment(name, direction):
    return CATALOG.rails[name].nominal_moment(direction)


def _span_moment(spread, point, span):
    """The reports take each rail as a simple span."""
    return spread * span**2 / 8 + point * span / 4


def rail_span(name, direction, load):
    loads = {"line": (LINE_LOAD, 0), "point": (0, POINT_LOAD)}[load]
    return _reaches(lambda span: _span_moment(*loads, span) / CATALOG.rails[name].strength(direction, CODE).design)


def rail_line_load(name, span):
    return CATALOG.rails[name].strength("horizontal", CODE).design / _span_moment(1, 0, span * INCH)


def lost_light_load():
    return CODE.bridging(POINT_LOAD).force


def lost_light_span(name, support):
    """With the line load too, which governs the strongest rail as a simple span."""
    span = (1 if support == "cantilever" else 4) * rail_moment(name, "vertical") / lost_light_load()
    return min(span, rail_span(name, "vertical", "line"))


@cache
def _posts(mount_name):
    return typical_post(mount=mount_name)


def post_run(mount_name, check_id, load, field):
    return getattr(worst(_posts(mount_name), check_id, load), field)


def _inline_fitting():
    return next(p.component for p in parts(_posts("plate4"), "fitting") if p.component.name.endswith("inline"))


def plug_bearing(force):
    return _named(_inline_fitting().checks("line", across=force * POUND), "fitting.bearing").demand


def tallest_post(mount_name, load):
    """CRS gives one post the whole point load, or the line load of one 5 ft span."""
    return post_run(mount_name, "post.bending", load, "capacity") / (
        POINT_LOAD if load == "point" else LINE_LOAD * 5 * FOOT
    )


def adhesive_strength(fittings, check_id):
    """Before its safety factor, on an inline fitting."""
    inline = replace(_inline_fitting(), fittings=CATALOG.sections["fittings"][fittings])
    return _named(inline.checks("vertical", vertical=1), check_id).capacity * inline.fittings.adhesive_safety_factor


def plate_bending(mount_name, bolt_tension):
    plate = parts(_posts(mount_name), "base_plate")[0].component
    return _named(plate.checks("line", pull=bolt_tension * POUND), "plate.bending")


def plate_moment(mount_name, bolt_tension):
    return plate_bending(mount_name, bolt_tension).demand


def plate_thickness(mount_name, bolt_tension):
    return mount("post", mount_name).base.thickness * math.sqrt(plate_bending(mount_name, bolt_tension).utilisation)


def bottom_rail_shear(height, span):
    return BUILDERS["post"].infill_pressure * height * INCH / 2 * span * INCH / 2


def fascia_demand(check_id, force, height, downward):
    bracket = parts(_posts("fascia"), "fascia_bracket")[0].component
    return _named(
        bracket.checks("line", moment=force * height * INCH_POUND, across=force * POUND, vertical=downward * POUND),
        check_id,
    ).demand


def _moment(system, width, height, unit_load):
    """The greatest on a support."""
    solved = solve_pane(Pane(width, height, 0.0, 12.0, BUILDERS[system].supports(design(system, "1/2"), width)))
    return solved.moments[:, unit_load].max()


def clamp_capacity(name):
    return _named(Clamp(mount("clamp", name), 12.0, INCH).checks("wind", moment=1), "clamp.moment").capacity


def clamp_breakout(concrete_mpa, edge):
    bar = mount("clamp", "one_piece")
    edge = min(edge, bar.full_edge_distance)
    return CODE.grout().breakout(bar.anchor_diameter, bar.anchor_embedment, concrete_mpa, edge, math.inf).design


def grout_bearing():
    return CODE.grout().confined(mount("clamp", "three_piece").grout_strength)


def clamp_line_moment(width, height, line_load):
    return line_load * _moment("clamp", width, height, LINE)


def clamp_wind_moment(width, height, wind_kpa):
    return wind_kpa * KPA * _moment("clamp", width, height, UNIFORM)


def longest_clamped_panel(height, line_load):
    return METRE * clamp_capacity("three_piece") / clamp_line_moment(METRE, height, line_load)


def shoe_moment(line_plf, height):
    return line_plf * PLF * _moment("shoe", FOOT, height * INCH, LINE)


def shoe_stress(name, moment_per_foot, line_plf):
    shoe = Shoe(mount("shoe", name), INCH / 2, Cut(METRE, 0))
    return _named(shoe.checks("line", moment_per_foot * INCH_POUND / FOOT, line_plf * PLF), "shoe.bending").demand


def deflection_limit(height, span):
    return CODE.sway_limit(height * INCH, span * INCH).deflection


def site_wind(speed, exposure, force_coefficient):
    return design_pressure(speed * MPH, exposure, force_coefficient, 15 * FOOT)[0]


def spigot_wind(width, height):
    """With the moment taken at the bottom of the glass, as in ARA."""
    return mount("spigot", "ARA-BPSQ").allowable_moment / _moment("spigot", width * INCH, height * INCH, TILTED)
