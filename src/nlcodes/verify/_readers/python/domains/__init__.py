"""Values that depend on the input, and sets of inputs. Nothing here knows Python's syntax."""
