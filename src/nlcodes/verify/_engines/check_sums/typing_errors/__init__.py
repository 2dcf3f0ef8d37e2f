"""Typing errors in a code that is given by check sums."""
