"""Many farms from one manifest, on local cores or on a Dask cluster."""
