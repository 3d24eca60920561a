"""This room has the tools for arrays, geometry, compiling, threads and HiGHS.

Nothing here knows of a wind farm.
"""
