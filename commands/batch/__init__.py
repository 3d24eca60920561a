"""A batch designs many farms from one manifest, on local cores or on a Dask cluster."""
