"""A table gets its geometry and its CRS, and so becomes a `Layer`."""
