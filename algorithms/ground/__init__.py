"""Where a cable may lie, and how long its route is."""
