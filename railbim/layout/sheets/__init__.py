"""The file formats of a layout, each read into one table of text."""
