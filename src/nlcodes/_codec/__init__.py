"""Systematic codecs: the message unchanged, then check symbols."""
