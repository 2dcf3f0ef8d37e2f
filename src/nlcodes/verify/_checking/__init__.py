"""What the proved checkers in `_core` are given: automata, sums, and certificates."""

from nlcodes.verify._checking import automata, sums  # noqa: F401  (an import registers them)
