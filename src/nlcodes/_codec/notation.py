"""What spreadsheets and pandas make of an identifier that they take for a number.

Their punctuation must never be read as erasures. Once leading zeros are gone, it brings the text
back to the right length with every digit out of place, and filling the gaps gives another word.
"""

import re
import unicodedata

from nlcodes._arguments import show
from nlcodes._errors import InputError

QUOTES = "\"'`‘’‚“”„«»‹›「」＂＇"
MISSING = frozenset(
    [
        *("nan", "NaN", "NAN", "-nan", "NaT", "NA", "<NA>", "N/A", "n/a", "None", "null", "NULL"),
        *("inf", "Inf", "-inf", "-Inf", "\\N", "#N/A", "#NA", "#NULL!", "#NUM!", "#REF!"),
        *("#VALUE!", "#NAME?", "#DIV/0!"),
    ]
)
# A spreadsheet keeps this many significant digits of a number, and a float hardly more.
KEPT_DIGITS = 15

_OTHER_FORMS = {",": "，،", ".": "．٫·", "'": "＇’‘ʼ′´٬", "+": "＋", "-": "−", "E": "Ｅｅ"}
_USUAL_FORMS = {ord(other): usual for usual, others in _OTHER_FORMS.items() for other in others}
_MARK = r"(?P<mark>[,.'_ ])"
_ONCE_MORE = "(?P=mark)"
_GROUPS = (
    rf"\d{{1,3}}{_MARK}(?:\d{{3}}{_ONCE_MORE})*\d{{3}}",  # 240,891,090
    rf"\d{{1,2}}{_MARK}(?:\d{{2}}{_ONCE_MORE})+\d{{3}}",  # 24,08,91,090
    rf"\d{{1,4}}{_MARK}(?:\d{{4}}{_ONCE_MORE})+\d{{4}}",  # 2,4089,1090
)
_GROUPED = [
    re.compile(rf"(?P<whole>{groups})(?:(?!{_ONCE_MORE})[.,](?P<fraction>\d*))?")
    for groups in _GROUPS
]
_POINT = re.compile(r"(?P<whole>\d+)(?:[.,](?P<fraction>\d*))?")
_THOUSAND_OR_FRACTION = re.compile(r"\d{1,3}[.,]\d{3}|\d{1,4},\d{4}")
# A lone e among digits stays an erasure, or a symbol: an exponent has a plus, or follows a point.
_EXPONENT = re.compile(
    r"(?=\d[.,]|.*\+)(?P<whole>\d{1,3})(?:[.,](?P<fraction>\d*))?[eE](?P<power>[+-]?\d{1,3})"
)
_DATE = re.compile(r"(19|20)\d\d([/.])\d\d?\2\d\d?|\d\d?([/.])\d\d?\3(19|20)\d\d")
_AFFIXES = re.compile(r"(?P<before>[^\d?]*)(?P<number>\d(?:.*\d)?[.,]?)(?P<after>[^\d?]*)")
_UNIT_OR_SEPARATOR = re.compile(r"[%‰٪円元원,;|]| [^\W\d_]")
_AS_TEXT = "format the column as text, and take it from its source again"


def whole_number(text: str) -> str | None:
    """The digits of a whole number in any locale's notation, or None for other text.

    A number that cannot be an identifier, or that has lost digits, is an error.
    """
    text = " ".join(text.translate(_USUAL_FORMS).split())
    if _DATE.fullmatch(text):
        raise InputError(f"is a date; {_AS_TEXT}")
    parts = _AFFIXES.fullmatch(text)
    if parts is None or (digits := _digits(parts["number"])) is None:
        return None
    before, after = parts["before"], parts["after"]
    if before in ("", "+") and not after:
        return digits
    if before == "-" and not after:
        raise InputError("is a negative number")
    is_amount = _UNIT_OR_SEPARATOR.search(after) or "Sc" in map(unicodedata.category, after)
    is_enclosed = before and after.startswith((*QUOTES, *")]}>"))
    # Marks before a grouped number leave each digit in its place. Marks after it may be a unit.
    plain = parts["number"] if after else parts["number"].replace(" ", "")
    if is_amount or is_enclosed or digits != plain:
        raise InputError(f"has {show((before + after).strip())} beside its digits")
    return None  # Digits, perhaps in groups, with what may well be erasures at their ends.


def is_negative(text: str) -> bool:
    return text.strip().startswith(("-", "−")) and text.strip()[1:].isdecimal()


def looks_rounded(digits: str) -> bool:
    """Whether there are more digits than a spreadsheet keeps, and only zeros past those."""
    lost = digits.lstrip("0")[KEPT_DIGITS:]
    return digits.isdecimal() and bool(lost) and _are_zeros(lost)


def _digits(number: str) -> str | None:
    if found := _EXPONENT.fullmatch(number):
        mantissa = found["whole"] + (found["fraction"] or "")
        units = len(found["whole"]) + int(found["power"])
        if not 0 < units <= min(len(mantissa), KEPT_DIGITS) or not _are_zeros(mantissa[units:]):
            raise InputError(f"is a number that a spreadsheet may have rounded; {_AS_TEXT}")
        return mantissa[:units]
    if _THOUSAND_OR_FRACTION.fullmatch(number):
        raise InputError(
            "is a number whose mark may be for thousands or for a fraction; "
            "save it without thousands marks"
        )
    found = next(filter(None, (form.fullmatch(number) for form in (_POINT, *_GROUPED))), None)
    if found is None:
        return None
    digits, fraction = "".join(filter(str.isdecimal, found["whole"])), found["fraction"]
    if not _are_zeros(fraction or ""):
        if digits == found["whole"]:
            return None  # No whole number is written so. The point stands for a symbol.
        raise InputError("is a number with a fraction")
    was_float = fraction is not None and len(digits.lstrip("0")) > KEPT_DIGITS
    if was_float or (digits != number and looks_rounded(digits)):
        raise InputError(f"is a number that a spreadsheet may have rounded; {_AS_TEXT}")
    return digits


def _are_zeros(digits: str) -> bool:
    return not any(map(int, digits))
