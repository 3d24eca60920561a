"""A cheaper layout, put together from the feeders that several runs have met."""
