"""Places in space, in millimetres."""

Point = tuple[float, float, float]
