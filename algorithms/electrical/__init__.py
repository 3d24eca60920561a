"""This room works out what each link carries, which cable type it gets, and the load flow.

No other room chooses a cable type. The searches get only prices and ratings from here.
"""
