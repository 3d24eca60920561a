"""A layer becomes `Nodes`: a plausible point and an id for each turbine or substation."""
