"""One file for each family of formats. They give cells or features, and know no wind farm."""
