"""This package is the dock panel. It runs the algorithms and the worker, and computes nothing.

`panel.py` puts the widgets together. They show three objects: the `FarmSettings` of the project,
its `Variants`, and the `LivePricing` of the variant that is on the map.
"""
