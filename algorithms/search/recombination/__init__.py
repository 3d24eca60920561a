"""Recombination puts a cheaper layout together from the feeders that several runs have met.

Runs that end at about the same cost are often good in different parts of the farm. A feeder's cost
does not depend on the other feeders, so choosing feeders that hold each turbine once is a set
partitioning problem, with a *column* for each feeder or ring. Rochat and Taillard (1995) combine
the tours of vehicle routing in this manner.

`partitioning.py` solves the linear program, whose reduced costs show which columns can be in a
cheaper layout. `neighbourhoods.py` then frees a few feeders at a time, and `exact_cover.py` covers
their turbines anew. `cover.py` keeps the rules that hold between feeders, and `parameters.py` holds
the constants.
"""
