"""This package holds the `Table` that every input becomes, and reads its cells and headers."""
