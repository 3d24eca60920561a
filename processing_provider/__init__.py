"""This package holds the Processing algorithms, which are thin as the worker does the work."""
