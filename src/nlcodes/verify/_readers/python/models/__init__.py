"""Built-ins written in plain Python. They are read in place of the real ones, as any code is.

So they get their laziness and their errors from the interpreter. One that returns `NotImplemented`
leaves the call to CPython, leaf by leaf.
"""

from nlcodes.verify._readers.python.models import (  # noqa: F401
    collections,
    integers,
    iterators,
    objects,
    patterns,
    texts,
)
