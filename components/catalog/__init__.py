"""Dimensions, strengths and sources, from the TOML files here and from a user's own."""

from railbim.components.catalog.loader import Catalog, builtin_catalog, load_catalog

__all__ = ["Catalog", "builtin_catalog", "load_catalog"]
