"""The decoder in plain integers, on the standard library alone: what CrossHair reads."""
