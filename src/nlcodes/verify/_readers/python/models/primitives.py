"""What models can ask of the library."""

from typing import Any

from nlcodes.verify._readers.python.library.registry import Builtin

members: Any = Builtin("members")  # A set's items in any order; any other iterable as it is.
become: Any = Builtin("become")  # Give the first container the second's items.
empty_dict: Any = Builtin("empty_dict")
most_bits: Any = Builtin("most_bits")  # That a natural number can have, for any input.
around: Any = Builtin("around")  # A generator, as a built-in that takes from these iterators.
pieces: Any = Builtin("pieces")  # Each match of a pattern, and each character between them.
without_gaps: Any = Builtin("without_gaps")  # The same text, in a form that is cheap to index.
END: Any = object()
