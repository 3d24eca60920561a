"""This folder is the annealer for trees. It makes one run of ruin and recreate in one region.

An iteration takes some neighbouring turbines and subtrees out of the layout (`ruin.py`), and puts
each back where it costs least (`recreate.py`). Simulated annealing then accepts the result or
undoes it (`run.py`, `schedule.py`). The scheme is that of Christiaens and Vanden Berghe (2020) for
vehicle routing, carried over to trees. It works because a small ruin frees capacity in several
neighbouring feeders at once, so that they can trade turbines, and because an iteration touches so
little of the layout that a run can afford very many.

`state.py` holds the layout, and `edits.py` changes it. `accounting.py`, `conflicts.py` and
`quota.py` keep its totals true, and under electrical limits `surcharges.py` does. `pool.py`
collects feeders for recombination, and `parameters.py` holds the constants. The annealer in
`rings/` shares the totals, the schedule, the conflicts and the pool.
"""
