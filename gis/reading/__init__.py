"""From any file or frame to values with known columns, units and CRS. Each step runs once.

open, table, header  `opening`, `formats/`              -> Table
rows picked          `node_rows`, `groups`              -> Table
geometry, CRS        `layers`, `coordinates`, `crs`     -> Layer
plausibility         `nodes`, `plausibility`            -> Nodes
units                `cable_table`, `amounts`           -> CableTable
"""
