"""Reading a user's own function for all inputs at once, exactly or not at all.

`domains` has the values, `library` what Python's operators and built-ins do with them, `models`
more built-ins as plain Python, and `interpreter` the syntax. `validators` and `encoders` use them.
"""
