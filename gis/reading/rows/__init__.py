"""Which rows of a table, or layers of a drawing, are meant."""
