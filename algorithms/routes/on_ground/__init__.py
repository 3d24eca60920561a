"""Routes over priced and uneven ground: a path on a lattice, polished under the true price."""
