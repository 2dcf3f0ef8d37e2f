"""Python's syntax and calls, run for all inputs at once."""
