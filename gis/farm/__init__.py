"""Here layers and tables become a `Problem` in metres, and drawn lines become a `Network`.

`farm.py` puts the problem together, with one module for each kind of input. `tracing.py` finds the
links in a drawn layout, and `drawn_network.py` gives them their cable types.
"""
