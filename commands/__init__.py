"""Each thing that a user can ask for has a file or folder here.

QGIS, the command line and Python all call these functions.
"""
