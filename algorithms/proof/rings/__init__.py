"""This package bounds a farm of rings, by branch, cut and price as for vehicle routing.

A variable of the linear program is a whole ring, so it has its exact price at any rating, and
returns to the substation that it has left. `formulation.py` says which rings there are, and
`pricing.py` finds the best of them. `relaxation.py` solves the linear program, with the cuts of
`cuts.py` beside those for trees. The branching is that of `../branching.py`.
"""
