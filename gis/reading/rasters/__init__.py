"""This package reads rasters with rasterio, which it imports only when a raster is given."""
