"""Engines for an encoder and a decoder that are given as a circuit."""
