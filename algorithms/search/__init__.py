"""This room is the method `auto`: ruin and recreate under annealing, with recombination.

`driver.py` leads from the candidate graph to a finished layout. It keeps a `Layout` of the whole
farm (`layout.py`), which it improves in passes. A pass cuts the farm into regions (`partition.py`,
`region.py`), and gives each its rounds (`rounds.py`). A round is several runs of the annealer for
trees (`annealing/`) or for rings (`rings/`), after which `recombination/` combines the best feeders
that the runs have met. `efforts.py` says how much of all this is done.
"""
