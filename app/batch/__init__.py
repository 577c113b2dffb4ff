"""Many orders in one run, on this machine's cores or on a Dask cluster. `docs/batch.md` describes it."""
