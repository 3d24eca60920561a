"""This package holds the methods of Wenk (2017), their initial layouts, and the random farms.

The methods are here for research and comparison. `methods.py` lists them by name.
"""
