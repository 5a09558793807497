"""Loads, wind and guard rules."""
