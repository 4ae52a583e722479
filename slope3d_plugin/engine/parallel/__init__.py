"""Tasks on many cores: the `workers` of this machine, or a `cluster` through its `connection`."""
