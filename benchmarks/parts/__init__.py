"""One module a part. Each has `run(bench)`, which returns a section of the report."""
