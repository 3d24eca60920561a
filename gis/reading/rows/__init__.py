"""This package picks the rows of a table, or the layers of a drawing, that the user means."""
