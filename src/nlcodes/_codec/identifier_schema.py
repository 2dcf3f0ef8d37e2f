"""What pydantic needs of an identifier class: a JSON schema, and a check of its annotations."""

from collections.abc import Iterator
from inspect import currentframe
from itertools import cycle, groupby, islice
from traceback import walk_stack

from nlcodes._codec.text import TextCodec
from nlcodes._errors import InputError

# JavaScript refuses a backslash before anything but these, so `re.escape` will not do.
_SYNTAX = r"^$\.*+?()[]{}|"
_TEXT_CONSTRAINTS = "pattern strip_whitespace to_lower to_upper coerce_numbers_to_str ascii_only"


def refuse_text_constraints(cls: type) -> None:
    """Raise `InputError` if pydantic is building a field that would end as a plain `str`.

    It applies these constraints after the class's own validator. A validator that follows them
    decides the type, as it does in any field.
    """
    from pydantic import AfterValidator, PlainValidator, WrapValidator

    found = None
    for part in _annotations():
        given = (key for key in _TEXT_CONSTRAINTS.split() if getattr(part, key, None) is not None)
        decides = isinstance(part, AfterValidator | PlainValidator | WrapValidator)
        found = None if decides else next(given, found)
    if found:
        raise InputError(
            f"with {found}, pydantic would give a plain str for {cls.__name__}; leave it out, or "
            f"put AfterValidator({cls.__name__}) after it"
        )


def _annotations() -> Iterator[object]:
    """Those of the field that pydantic is building, in order, or none if it has changed its ways.

    It has no hook that shows them to a class, so they are read from its call stack.
    """
    for frame, _ in walk_stack(currentframe()):
        is_pydantic = frame.f_globals.get("__name__", "").startswith("pydantic.")
        if is_pydantic and frame.f_code.co_name == "_apply_annotations":
            for annotation in frame.f_locals.get("annotations", ()):
                yield from (annotation, *getattr(annotation, "metadata", ()))


def json_schema(codec: TextCodec, prefix: str) -> dict[str, object]:
    length = len(prefix) + codec.n
    example = "".join(islice(cycle(codec.alphabet), 1, codec.k + 1))
    literal = "".join(_escaped(c, _SYNTAX) for c in prefix)
    return {
        "pattern": f"^{literal}[{_ranges(codec.alphabet)}]{{{codec.n}}}$",
        "minLength": length,
        "maxLength": length,
        "examples": [prefix + codec.encode(example)],
    }


def _ranges(symbols: str) -> str:
    """The inside of a character class, such as 0-9A-F."""
    parts = []
    for _, group in groupby(enumerate(sorted(symbols)), lambda item: ord(item[1]) - item[0]):
        run = [_escaped(symbol, f"{_SYNTAX}-") for _, symbol in group]
        parts += run if len(run) < 3 else [run[0], "-", run[-1]]
    return "".join(parts)


def _escaped(character: str, special: str) -> str:
    return f"\\{character}" if character in special else character
