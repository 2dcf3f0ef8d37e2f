"""Error-correcting codes over any alphabet, with machine-checked guarantees.

Importing this package loads none of Z3, NumPy or FLINT.
"""

from nlcodes._code import Code
from nlcodes._codec.codec import Codec
from nlcodes._codec.identifier import Change, Identifier, Repaired
from nlcodes._codec.text import TextCodec
from nlcodes._errors import DecodeError, InputError, LimitError, NlcodesError
from nlcodes._results import (
    Decoded,
    DecodedBatch,
    DecodedMessage,
    DecodedMessages,
    DecodedText,
    DecodedTexts,
)
from nlcodes._version import __version__ as __version__

__all__ = [
    "Change",
    "Code",
    "Codec",
    "DecodeError",
    "Decoded",
    "DecodedBatch",
    "DecodedMessage",
    "DecodedMessages",
    "DecodedText",
    "DecodedTexts",
    "Identifier",
    "InputError",
    "LimitError",
    "NlcodesError",
    "Repaired",
    "TextCodec",
]
