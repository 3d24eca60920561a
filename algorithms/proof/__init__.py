"""Lower bounds and exact solutions."""
