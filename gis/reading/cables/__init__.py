"""A table becomes the `CableTable`."""
