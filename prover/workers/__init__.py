"""Run calls here, in processes or on a Dask cluster. Knows no scheme."""
