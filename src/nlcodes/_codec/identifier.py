"""`Identifier`: a string that can only hold a valid word of one codec."""

from __future__ import annotations

from argparse import ArgumentTypeError
from collections.abc import Callable
from dataclasses import dataclass
from traceback import walk_stack
from typing import ClassVar, Generic, Self, TypeVar, cast

from nlcodes._arguments import counted, instance, show
from nlcodes._codec.alphabet import NAMED
from nlcodes._codec.identifier_schema import json_schema, refuse_text_constraints
from nlcodes._codec.prefix import Prefix
from nlcodes._codec.text import TextCodec
from nlcodes._errors import DecodeError, InputError

Id_co = TypeVar("Id_co", bound="Identifier", covariant=True)


class IdentifierError(InputError, ArgumentTypeError):
    """An error worded for the person who typed. As an `ArgumentTypeError`, argparse prints it."""


@dataclass(frozen=True)
class Change:
    """One repair: `typed` stood at the index `offset` of the text, where `meant` belongs."""

    offset: int
    typed: str
    meant: str


@dataclass(frozen=True)
class Repaired(Generic[Id_co]):
    """An identifier, and the changes that made it from a text, in order. There may be none."""

    value: Id_co
    changes: tuple[Change, ...]


class Identifier(str):
    """A valid word of one codec, in its printed form. Declare a subclass for each codec.

    Making one ignores grouping and letter case as `TextCodec` does, and never repairs. It raises
    `InputError`, a `ValueError` worded for the person who typed, unless the text is valid.

    >>> class OrderId(Identifier, codec=TextCodec.design("decimal", k=8, d=3), prefix="AB-"): ...
    >>> OrderId("ab-2026 1221 051")
    OrderId('AB-20261221051')
    """

    __slots__ = ()

    codec: ClassVar[TextCodec]
    prefix: ClassVar[str] = ""
    _prefix: ClassVar[Prefix]

    def __init_subclass__(
        cls, *, codec: TextCodec | None = None, prefix: str | None = None
    ) -> None:
        """Raises `InputError` without a codec, or if the class is not like those it extends."""
        super().__init_subclass__()
        # A class that was pickled by value: dill restores its attributes first, cloudpickle later.
        # Each of cloudpickle's pickles names this function, so it cannot be renamed.
        callers = (frame.f_code.co_name for frame, _ in walk_stack(None))
        if codec is None and ("_prefix" in vars(cls) or "_make_skeleton_class" in callers):
            return
        declared = [b for b in cls.__bases__ if issubclass(b, Identifier) and b is not Identifier]
        if codec is None and declared:
            codec = declared[0].codec
        if prefix is None:
            prefix = declared[0].prefix if declared else ""
        if vars(cls).keys() & {"codec", "prefix"}:
            raise InputError(f"write class {cls.__name__}(Identifier, codec=..., prefix=...)")
        made = "a TextCodec, as from TextCodec.load(path)"
        cls.codec = instance(f"the codec of {cls.__name__}", codec, TextCodec, made)
        cls.prefix, cls._prefix = prefix, Prefix(prefix, cls.codec._alphabet)
        # A type checker takes an instance of a subclass for one of its base.
        for base in declared:
            if (base.codec, base.prefix) != (cls.codec, cls.prefix):
                raise InputError(
                    f"{cls.__name__} cannot have another codec or prefix than its base "
                    f"{base.__name__}; derive it from Identifier"
                )

    def __new__(cls, text: str) -> Self:
        where = cls._word_in(text)
        word = text[where]
        printed = cls.codec._undamaged(word)
        if printed is None:
            raise cls._refusal(text, word, cls.codec.n, "is not valid: look for a typing mistake")
        return super().__new__(cls, cls.prefix + printed)

    @classmethod
    def issue(cls, message: str) -> Self:
        """The identifier for a message of k symbols, with or without the prefix.

        Raises `InputError` for any other text.
        """
        if type(cast(object, message)) is int:
            raise InputError(
                f"message must be a string, not {show(message)}: write the number with "
                f"{cls.codec.k} symbols, as f'{{number:0{cls.codec.k}}}' does in decimal"
            )
        cls._check("message", message)
        rest = cls._prefix.rest(message, is_checked=False)
        # With k symbols in all, what looks like the prefix is the start of the message.
        is_bare = cls.codec._message_reader(False).is_plain(message)
        bare = message if rest is None or is_bare else message[rest]
        try:
            word = cls.codec.encode(bare)
        except InputError:
            raise cls._refusal(message, bare, cls.codec.k, "is not a message") from None
        return cls._validated(word)

    @classmethod
    def repair(cls, text: str) -> Repaired[Self]:
        """The identifier within the codec's radius of the text, and what was changed.

        With more damage than that, it may be the wrong one, so show it to the person who typed.
        Raises `InputError` if there is none, or if the prefix is wrong.
        """
        where = cls._word_in(text)
        word = text[where]
        try:
            found = cls.codec.decode(word)
        except InputError:
            raise cls._refusal(text, word, cls.codec.n, "is not valid") from None
        except DecodeError:
            raise IdentifierError(f"{show(text)} has too many mistakes to repair") from None
        places = cls.codec._word_reader(False).places(word)
        changes = tuple(
            Change(where.start + places[i].start, word[places[i]], found.codeword[i])
            for i in sorted(found.errors + found.erasures)
        )
        return Repaired(cls._validated(found.codeword), changes)

    @classmethod
    def suggest(cls, text: str) -> tuple[Self, ...]:
        """Every identifier that is one slip from the text, or that `repair` gives, likeliest first.

        A slip is a wrong, dropped or doubled character, or a swap of neighbours, in the prefix too.
        A valid text gives itself alone. Raises `InputError` only for what is not a string, is of
        another class, or is past a limit.
        """
        cls._check("text", text)
        if cls.is_valid(text):
            return (cls(text),)
        endings = cls._prefix.after_slip(text, cls.codec.n)
        words = list(filter(None, map(cls.codec._undamaged, endings)))
        if (rest := cls._prefix.rest(text, is_checked=True)) is not None:
            words += cls.codec.suggest(text[rest])
        return tuple(map(cls._validated, dict.fromkeys(words)))

    @classmethod
    def is_valid(cls, text: str) -> bool:
        """Whether making one from the text would succeed."""
        try:
            cls(text)
        except InputError:
            return False
        return True

    @property
    def message(self) -> str:
        """What it was issued from: no prefix, and no check symbols."""
        return self[len(self.prefix) :][: self.codec.k]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({super().__repr__()})"

    def __reduce__(self) -> tuple[type[Self], tuple[str]]:
        """Pickle as a call of the class, so that loading checks the word again."""
        return type(self), (str.__str__(self),)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: object, handler: object) -> object:
        from pydantic_core import core_schema

        def validate(value: object, as_text: Callable[[object], str]) -> Identifier:
            # As plain text, an identifier of another class would lose its class.
            return cls(value if isinstance(value, Identifier) else as_text(value))

        refuse_text_constraints(cls)
        return core_schema.no_info_wrap_validator_function(validate, core_schema.str_schema())

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: object, handler: Callable[[object], dict[str, object]]
    ) -> dict[str, object]:
        return handler(schema) | json_schema(cls.codec, cls.prefix)

    @classmethod
    def _validated(cls, word: str) -> Self:
        """Make one from a word that nlcodes wrote, with the same check as for any other text."""
        try:
            return cls(cls.prefix + word)
        except InputError as error:
            raise AssertionError(f"a bug in nlcodes: of a word that it wrote, {error}") from None

    @classmethod
    def _check(cls, name: str, text: object) -> None:
        if cls is Identifier:
            raise InputError("declare a class first: class OrderId(Identifier, codec=...): ...")
        longest = cls.codec._longest
        if len(instance(name, text, str, "a string")) > longest:
            raise IdentifierError(f"the text is past the limit of {longest:,} characters")
        # Two classes can share a codec, and then only the class tells their words apart.
        if isinstance(text, Identifier) and not (
            isinstance(text, cls) or issubclass(cls, type(text))
        ):
            raise IdentifierError(f"{show(text)} is of another class than {cls.__name__}")

    @classmethod
    def _word_in(cls, text: str) -> slice:
        cls._check("text", text)
        if cls.codec._alphabet.is_blank(text):
            raise IdentifierError("nothing was entered")
        if (rest := cls._prefix.rest(text, is_checked=True)) is None:
            raise IdentifierError(f"{show(text)} does not start with {show(cls.prefix)}")
        return rest

    @classmethod
    def _refusal(cls, text: str, part: str, length: int, otherwise: str) -> IdentifierError:
        """Why the `part` of a text after its prefix is refused, with no advice for programmers."""
        alphabet = cls.codec._alphabet
        symbols = alphabet.read(part)
        unit = "digit" if alphabet.symbols.isdecimal() else "character"
        after = f" after {show(cls.prefix)}" * (part != text)
        if None in symbols and (foreign := alphabet.foreign(part)) != "?":
            allowed = "a digit" if alphabet.symbols == NAMED["decimal"] else "allowed"
            cause = f"has {show(foreign)}{after}, which is not {allowed}"
        elif len(symbols) != length:
            cause = f"has {counted(len(symbols), unit)}{after}, but needs {length:,}"
        else:
            cause = f"has a '?' in place of a {unit}" if None in symbols else otherwise
        return IdentifierError(f"{show(text)} {cause}")
