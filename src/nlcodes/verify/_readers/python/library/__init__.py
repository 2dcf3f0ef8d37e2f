"""What Python's operators and built-in types do with values that depend on the input."""
