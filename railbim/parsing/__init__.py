"""A user's bytes, numerals, quantities and names into values."""
