"""Design the cable network of one farm, or of each site in a layer."""
