"""A checked model into files."""
