"""This folder finds routes over priced and uneven ground.

The `Router` finds a rough path on a lattice, and polishes it under the exact cost of its segments.
`pair_routes.py` and `alternatives.py` use it to make candidates. `laying.py` lays the chosen ones
side by side, and `export.py` routes the cables to the grid.
"""
