"""Plate, laminate and run mechanics: numbers in, numbers out."""
