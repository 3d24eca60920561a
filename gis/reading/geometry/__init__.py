"""This package gives a table its geometry and its CRS, which makes it a `Layer`."""
