"""This room says where a cable may lie, how long its route is, and what its ground costs."""
