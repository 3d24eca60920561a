"""Layers and tables become a `Problem` in metres, and drawn lines a `Network`."""
