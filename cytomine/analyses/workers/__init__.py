"""Share many jobs among this process, other processes or a Dask cluster."""
