"""This package reads any file or frame into values with known columns, units and CRS.

Each step runs once, and has its own folder: `formats` opens a `Table`, `rows` picks rows from it,
`geometry` makes it a `Layer`, and `nodes` makes that `Nodes`. `cables` makes a table the
`CableTable`.
"""
