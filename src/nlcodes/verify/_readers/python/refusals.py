"""The ways in which only a reading of Python stops."""

from nlcodes.verify._symbolic.refusals import Unreadable

MUST_END = "see that every loop ends"


class Outlives(Unreadable):
    """The function changes a global, or an object from before the call."""

    def __init__(self) -> None:
        hint = "move that out of the function, or work on a copy"
        super().__init__("changes something that outlives the call", hint)


class Loads(Unreadable):
    """It reads a file or imports a module by name, as the loader of a cache may."""


class StartAgain(Exception):
    """Something was loaded that only a first call loads."""


class EmptyCache(StartAgain):
    """The real function must fill it first."""
