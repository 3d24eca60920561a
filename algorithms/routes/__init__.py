"""This room makes the candidates for a search, and turns the chosen ones into finished routes.

`graph.py` picks the pairs of nodes, `candidates.py` gives each pair its routes, and `conflicts.py`
says which of those rule each other out. Once a method has chosen, `laying.py` lays the routes side
by side. The routers for a flat farm are here, and those for a farm with ground are in `on_ground/`.
"""
