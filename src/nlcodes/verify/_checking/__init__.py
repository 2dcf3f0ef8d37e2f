"""Distance certificates: making them, and their file. The checker is `_core.certificate`."""
