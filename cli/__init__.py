"""This package holds the command line, and the worker that QGIS talks to."""
