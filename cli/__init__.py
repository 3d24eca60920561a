"""The command line, and the worker that QGIS talks to."""
