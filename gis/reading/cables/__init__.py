"""This package reads the user's table of cable types into a `CableTable`."""
