"""Dimensions, strengths and sources, from the TOML files here and from a user's own."""

from railbim.components.catalog.catalog import SECTIONS, Catalog
from railbim.components.catalog.loader import builtin_catalog, load_catalog

__all__ = ["SECTIONS", "Catalog", "builtin_catalog", "load_catalog"]
