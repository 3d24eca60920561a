"""The solver designs a cable network from arrays. It knows nothing of files, a CRS or QGIS."""
