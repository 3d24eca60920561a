"""This package finds a plausible point and an id for each turbine or substation of a layer."""
