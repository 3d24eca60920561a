"""The movers are the local searches of Wenk (2017), section 4.1.

`forest.py` holds the layout, `moves.py` gives one turbine a better parent, and `descent.py` repeats
the moves.
"""
