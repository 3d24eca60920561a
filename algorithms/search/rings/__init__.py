"""This folder is the annealer for rings. It makes one run of ruin and recreate in one region.

Rings are like the tours of a vehicle routing problem: each leaves a substation, visits turbines
and returns. The search follows Christiaens and Vanden Berghe (2020). An iteration takes some
neighbouring turbines out of their rings, and puts each back where it costs least. Simulated
annealing then accepts the result or undoes it. Unlike a tour's, a link's cost depends on its load,
and links must not cross. Both are dear to work out, so each iteration first gets a rough cost, and
only a promising one gets routes and an exact cost.

Read the modules in this order:

- `state.py` says how a ring is stored, and holds the edits.
- `prices.py` chooses a ring's open link, and gives its rough and its exact cost.
- `surcharges.py` adds what the electrical limits cost, if there are any.
- `tables.py` holds what a run looks up, and `parameters.py` the constants that steer it.
- `ruin.py`, `recreate.py` and `routing.py` are the three stages of an iteration.
- `run.py` is the loop round them, and `pool.py` collects rings for recombination.
- `start.py` makes the first layout of the whole farm, before any run.

From `../region.py` comes the `Region`, which numbers its turbines from 0, and its substations after
them. Two nodes may have several candidates, one for each route, and the region `has_detours` if any
do. These are numbered in turn, from the lightest, `link_between[one, other]`, to its `last_route`.
`entries_of` and `neighbour_at` list the nodes to which a node has a candidate, the nearest first.
`capacity` is the most load at a substation, and `switchgear` holds the most feeders there and the
price of each. If the user asks for a number of feeders, or for balance, `quota` is the number that
the region must have, with the fewest and the most turbines on each; otherwise it is 0. `faults`
counts the rules that a candidate breaks whatever else the region holds. With `has_pair_rules`, two
links can be in conflict at a turbine that they share, as by their angle. `typical_cost` is the cost
of a short link, and the unit of temperatures and penalties. `change_price` is what the user charges
for a link that is not in the given layout.

An array is empty if its feature is off: `is_kept` without kept links, `fixed_cost` without fixed
costs, and a state's `laid` if no two links can be in conflict.

From `../annealing/`, the annealer for trees, come these parts:

- A state's `totals` hold its COST, and how far it breaks each rule: its CONFLICTS between
  candidates, the OVERLOAD of its cables and the SUBSTATION_OVERLOAD. WRONG_FEEDERS counts the
  feeders too many or too few, WRONG_SHAPE what `shape_violation` finds, and BREACH how far rings
  exceed the electrical limits. `penalised` adds them up, each times its `penalty`, and the search
  minimises that sum. So a layout may break rules on the way, and `is_valid` if it breaks none.
- A `Schedule` gives a run's length and first temperature. At the end of each short period,
  `adapt_penalties` raises the penalty of a rule that was often `broken`, lowers the others, and
  returns True. `cooled` then gives the next temperature. `units_of` gives the cost that scales each
  of these. A run's `Outcome` has its layout, its cost, how far it breaks each rule, and its pool.
- A state's `laid` has a bit for each candidate in use, which `toggle` flips. `conflicts_of` counts
  a candidate's conflicts with those in use, and its `faults`. `best_route` picks the route between
  two nodes whose detour and conflicts cost least, if they cost less than a budget.
- `excess(amount, limit)` is the amount above a limit, and `more_excess` is its growth.
- The `Pool` is a hash table of feeders or rings.

A *stack* is an array that keeps its own `size`, so that a kernel can `push` onto it.
"""
