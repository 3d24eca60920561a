"""Design one farm in several ways, and set the costs side by side."""
