"""From any file or frame to values with known columns, units and CRS.

Each step runs once, and has its folder: `formats` gives a `Table`, `rows` picks from it, `geometry`
makes it a `Layer`, and `nodes` makes that `Nodes`. `cables` makes a table the `CableTable`.
"""
