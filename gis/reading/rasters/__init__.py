"""Rasters, through rasterio. It is imported only when a raster is given."""
