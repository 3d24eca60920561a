"""This room searches for the layout of a farm whose cables share trenches.

A trench is paid once, however many cables lie in it. The cost of a link therefore depends on all
other links, and the search chooses the links, their routes and their sharing together.

`search.py` runs rounds of three steps. `graph.py` offers straight edges that may be dug, which
`digging.py` prices. `annealing.py` lays the cables along those edges. `polish.py` then moves the
bends and junctions off the graph's vertices, and the result is a draft (`drafts.py`) whose trenches
join the next round's graph. The constants that steer a step stand at the head of its module.
"""
