"""This package proves lower bounds on a farm's cost, and solves small farms exactly.

`formulation.py` states the integer program, in the rows of `rows.py`. `relaxation.py` solves its
linear relaxation by pricing and separation, with the cuts of `cuts.py` and `conflict_cuts.py`.
`rings/` does the same for rings, and `master.py` holds what the two share.
`bound.py` is the entry for a bound: it chooses branch and cut on the whole farm (`whole_farm.py`,
`branching.py`), or a decomposition (`regions.py`). `exact.py` is the entry for the method `exact`.

`work.py` explains the unit in which effort is counted. The constants that steer a step stand at the
head of that step's module.
"""
