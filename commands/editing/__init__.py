"""Price a layout again after each edit, and make the edits that need a route.

A layout is a frame of lines, whose index holds the ids of its features in QGIS. An edit gives a new
frame, in which a feature that stays keeps its id.
"""
