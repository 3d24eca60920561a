"""This folder chooses cable types under the electrical limits. It is loaded only if one is set.

The voltage rise, the charging current and the fault current tie the links of one feeder together.
They are the *limits on a path*. `feeder.py` judges a feeder by them, `branching.py` finds its
cheapest types, and `surcharge.py` tells the annealers what those cost beyond the price by load.

The loss and the number of types tie the whole farm together. They are the *limits on the farm*.
`groups.py` sizes all feeders of a layout, `losses.py` keeps the limit on the loss, and `types.py`
chooses the types that may be used.
"""
