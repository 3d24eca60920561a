"""This folder shapes routes so that they keep the installation rules.

The other routers decide on which side a route passes each obstacle, and draw it with sharp corners.
Shaping keeps those sides. It rounds each corner to an arc (`curve.py`), and then moves, adds and
drops corners until the route is as cheap as the rules allow (`shaper.py`). That is a small problem
of nonlinear programming: `constraints.py` states the rules, and `settling.py` solves it.

`candidates.py` shapes each candidate as if it were alone, so that a search knows its true cost.
`side_by_side.py` shapes the chosen ones among each other.
"""
