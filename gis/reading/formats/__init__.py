"""Opening: one file for each family of formats. They give a `Table`, and know no wind farm."""
