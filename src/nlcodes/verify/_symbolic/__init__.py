"""Values that depend on an input, and sets of inputs. Nothing here knows a language."""
