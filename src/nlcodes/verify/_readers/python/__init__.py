"""Reading a user's Python function for all inputs at once, exactly or not at all.

docs/development/function-reader.md explains how, and which file does what.
"""
