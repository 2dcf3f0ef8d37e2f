"""Engines for an encoder with its decoder, in whatever language the two are written."""
