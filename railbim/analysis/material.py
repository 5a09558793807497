"""Soda-lime glass, as ASTM E1300 takes it."""

from railbim.core.units import PSI

YOUNGS_MODULUS = 10.4e6 * PSI
POISSON = 0.22
