"""This package decides which substations are built, where they stand, and what each takes.

Such a choice is judged by designing the farm for it (`trials.py`), and a rough estimate says which
choices are worth that (`estimate.py`). `choice.py` chooses among given substations, `placement.py`
moves new ones about, and `load_limits.py` shares out the turbines so that fewer export circuits do.
"""
