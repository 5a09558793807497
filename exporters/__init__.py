"""A checked model into files. No exporter knows the systems, and none decides a verdict."""

from railbim.exporters.formats import FORMATS, export, export_all

__all__ = ["FORMATS", "export", "export_all"]
