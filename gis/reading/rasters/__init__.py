"""Rasters, through rasterio. It is imported only here, and only when a raster is given."""
