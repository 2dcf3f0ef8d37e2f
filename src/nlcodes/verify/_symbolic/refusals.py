"""The ways in which a reading stops."""

from nlcodes._limits import MAX_FUNCTION_ITEMS


class Unreadable(Exception):
    """Something is not modelled. The text ends a sentence that begins with the construct."""

    def __init__(self, reason: str = "is not modelled", hint: str | None = None) -> None:
        super().__init__(reason)
        self.hint = hint


class PastLimit(Unreadable):
    """Modelled, but too large or too slow."""


class TooManyValues(PastLimit):
    """Something depends on the input in more ways than can be listed."""


def check_length(length: int) -> None:
    """Refuse a sequence with too many items, or an integer with too many bits."""
    if length > MAX_FUNCTION_ITEMS:
        raise PastLimit(f"is past the limit of {MAX_FUNCTION_ITEMS:,} items")
