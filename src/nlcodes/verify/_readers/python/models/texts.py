"""Methods of `str`. Each asks CPython about one character at a time."""

import re
from typing import Any

from nlcodes.verify._readers.python.library.registry import MODELS, models, pieces, without_gaps

_ASCII_CODECS = "ascii", "utf-8", "utf8", "latin-1"
_HEX = "0123456789abcdef"


def _every(test: Any) -> Any:
    return lambda text, /: bool(text) and all(test(c) for c in text)


for _name in "isalnum", "isalpha", "isdecimal", "isdigit", "isnumeric", "isspace":
    MODELS[f"str.{_name}"] = _every(getattr(str, _name))


@models("str.isascii")
def isascii(text: str, /) -> bool:
    return all(c.isascii() for c in text)


@models("str.isupper")
def isupper(text: str, /) -> bool:
    return any(c.isupper() for c in text) and all((c + "A").isupper() for c in text)


@models("str.islower")
def islower(text: str, /) -> bool:
    return any(c.islower() for c in text) and all((c + "a").islower() for c in text)


@models("str.upper")
def upper(text: str, /) -> str:
    return "".join([c.upper() for c in text])


@models("str.lower")
def lower(text: str, /) -> Any:
    # Sigma alone depends on its neighbours.
    return NotImplemented if "Σ" in text else "".join([c.lower() for c in text])


@models("str.casefold")
def casefold(text: str, /) -> str:
    return "".join([c.casefold() for c in text])


@models("str.translate")
def translate(text: str, table: Any, /) -> Any:
    return "".join([c.translate(table) for c in text]) if type(table) is dict else NotImplemented


@models("str.encode")
def encode(text: str, /, encoding: Any = "utf-8") -> Any:
    if encoding not in _ASCII_CODECS or not text.isascii():
        return NotImplemented
    return bytes([ord(c) & 127 for c in text])


@models("str.lstrip")
def lstrip(text: str, chars: Any = None, /) -> str:
    "".lstrip(chars)
    parts, is_kept = [], False
    for c in text:
        is_kept |= c.lstrip(chars) != ""
        parts.append(c if is_kept else "")
    return "".join(parts)


@models("str.rstrip")
def rstrip(text: str, chars: Any = None, /) -> str:
    return lstrip(text[::-1], chars)[::-1]


@models("str.strip")
def strip(text: str, chars: Any = None, /) -> str:
    return rstrip(lstrip(text, chars), chars)


@models("str.startswith")
def startswith(text: str, start: Any, /) -> Any:
    starts = start if type(start) is tuple else (start,)
    if not all(type(one) is str for one in starts):
        return NotImplemented
    return any(text[: len(one)] == one for one in starts)


@models("str.endswith")
def endswith(text: str, end: Any, /) -> Any:
    ends = end if type(end) is tuple else (end,)
    if not all(type(one) is str for one in ends):
        return NotImplemented
    return any(not one or text[-len(one) :] == one for one in ends)


@models("str.removeprefix")
def removeprefix(text: str, start: Any, /) -> Any:
    if type(start) is not str:
        return NotImplemented
    return text[len(start) :] if text.startswith(start) else text


@models("str.removesuffix")
def removesuffix(text: str, end: Any, /) -> Any:
    if type(end) is not str:
        return NotImplemented
    return text[: -len(end)] if end and text.endswith(end) else text


@models("str.rjust")
def rjust(text: str, width: Any, fill: Any = " ", /) -> Any:
    "".rjust(width, fill)
    return without_gaps(fill * (width - len(text)) + text)


@models("str.ljust")
def ljust(text: str, width: Any, fill: Any = " ", /) -> Any:
    "".ljust(width, fill)
    return without_gaps(text + fill * (width - len(text)))


@models("str.zfill")
def zfill(text: str, width: Any, /) -> Any:
    "".zfill(width)
    if text[:1] in ("+", "-"):
        return text[0] + rjust(text[1:], width - 1, "0")
    return rjust(text, width, "0")


@models("is_part")
def is_part(part: str, text: str) -> bool:
    if len(part) == 1:
        return any(c == part for c in text)
    return find(text, part) >= 0  # type: ignore[no-any-return]


@models("str.find")
def find(text: str, part: Any, /) -> Any:
    if type(part) is not str:
        return NotImplemented
    for start in range(len(text) - len(part) + 1):
        if text[start : start + len(part)] == part:
            return start
    return -1


@models("str.rfind")
def rfind(text: str, part: Any, /) -> Any:
    if type(part) is not str:
        return NotImplemented
    place = text[::-1].find(part[::-1])
    return -1 if place < 0 else len(text) - len(part) - place


@models("str.rindex")
def rindex(text: str, part: Any, /) -> Any:
    place = text.rfind(part)
    if place < 0:
        raise ValueError
    return place


@models("str.index")
def index(text: str, part: Any, /) -> Any:
    place = text.find(part)
    if place < 0:
        raise ValueError
    return place


@models("str.count")
def count(text: str, part: Any, /) -> Any:
    if type(part) is not str or not part:
        return NotImplemented
    if len(part) == 1:
        return sum(c == part for c in text)
    return sum(type(piece) is not str for piece in pieces(re.compile(re.escape(part)), text))


@models("str.replace")
def replace(text: str, old: Any, new: Any, /) -> Any:
    if type(old) is not str or type(new) is not str or not old:
        return NotImplemented
    if len(old) == 1:
        return "".join([new if c == old else c for c in text])
    return re.sub(re.escape(old), lambda _: new, text)


@models("str.split")
def split(text: str, /, sep: Any = None, maxsplit: Any = -1) -> Any:
    if type(maxsplit) is not int or (maxsplit >= 0 if sep is None else type(sep) is not str):
        return NotImplemented
    if sep is None:
        return re.findall(r"\S+", text)
    if not sep or not 0 <= maxsplit + 1 < 2**31:
        return NotImplemented
    parts = re.split(re.escape(sep), text)
    return [*parts[:maxsplit], sep.join(parts[maxsplit:])] if 0 <= maxsplit < len(parts) else parts


@models("str.rsplit")
def rsplit(text: str, /, sep: Any = None, maxsplit: Any = -1) -> Any:
    if type(sep) is not str:
        return NotImplemented
    return [part[::-1] for part in reversed(text[::-1].split(sep[::-1], maxsplit))]


@models("str.partition")
def partition(text: str, sep: Any, /) -> Any:
    if type(sep) is not str or not sep:
        return NotImplemented
    place = text.find(sep)
    return (text, "", "") if place < 0 else (text[:place], sep, text[place + len(sep) :])


@models("str.rpartition")
def rpartition(text: str, sep: Any, /) -> Any:
    if type(sep) is not str or not sep:
        return NotImplemented
    return tuple([part[::-1] for part in reversed(partition(text[::-1], sep[::-1]))])


@models("bytes.fromhex")
def fromhex(text: Any, /) -> Any:
    if type(text) is not str or not re.fullmatch("(?:[0-9a-fA-F]{2})*", text):
        return NotImplemented
    return bytes([int(text[k : k + 2], 16) & 255 for k in range(0, len(text), 2)])


@models("bytes.hex", "bytearray.hex")
def hex_(data: Any, /) -> str:
    return "".join([_HEX[byte >> 4] + _HEX[byte & 15] for byte in data])


@models("bytes.decode", "bytearray.decode")
def decode(data: Any, /, encoding: Any = "utf-8") -> Any:
    if encoding not in _ASCII_CODECS or any(byte > 127 for byte in data):
        return NotImplemented
    return "".join([chr(byte) for byte in data])


@models("bytes.lstrip", "bytearray.lstrip")
def lstrip_bytes(data: Any, chars: Any, /) -> Any:
    if type(chars) is not bytes:
        return NotImplemented
    kept, is_kept = [], False
    for byte in data:
        is_kept |= byte not in chars
        kept += [byte] if is_kept else []
    return type(data)(kept)
