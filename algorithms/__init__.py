"""The optimiser: arrays in, arrays out. No files, no CRS, no QGIS."""
