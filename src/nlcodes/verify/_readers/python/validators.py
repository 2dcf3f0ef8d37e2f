"""A function of a text, on all the words of a pattern: which are valid, or what it appends."""

import random
from ast import AST, BitXor, walk
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import product
from math import prod
from types import NoneType

from nlcodes._arguments import counted, first_few, is_bool, printable, show
from nlcodes._errors import InputError, LimitError, Undecided
from nlcodes.verify._readers.python.calling import every_result, purity_note, read_or_call
from nlcodes.verify._readers.python.library.kinds import by_kind, kind_of
from nlcodes.verify._readers.python.library.leafwise import flat
from nlcodes.verify._readers.python.library.operators import truth
from nlcodes.verify._readers.python.library.run import AllRaised
from nlcodes.verify._readers.python.library.streams import Stream
from nlcodes.verify._readers.python.reading import Reader, compare, read
from nlcodes.verify._readers.python.real_calls import (
    Raised,
    UserFunction,
    Validator,
    mismatch,
    name_of,
    outcome,
    written,
)
from nlcodes.verify._readers.python.sequences import dense
from nlcodes.verify._readers.python.word_patterns import Form, forms_of
from nlcodes.verify._symbolic.diagrams import FALSE, TRUE, Node, Space, apply, holds, ite, leaves
from nlcodes.verify._symbolic.footprints import Footprint
from nlcodes.verify._symbolic.guards import example, meet, union
from nlcodes.verify._symbolic.layers import Layers, layers_of
from nlcodes.verify._symbolic.refusals import PastLimit, TooManyValues, Unreadable
from nlcodes.verify._symbolic.values import Value, sure
from nlcodes.verify._symbolic.xor_checks import Letters, XorChecks

_SAMPLES = 100


@dataclass(frozen=True)
class ValidWords:
    """What the reading of a validator gives."""

    forms: list[Layers]
    validator: Validator
    notes: tuple[str, ...]


@dataclass(frozen=True)
class XorWords:
    """What it gives for an xor checksum that has too many states for an automaton."""

    checks: XorChecks
    validator: Validator
    notes: tuple[str, ...]


class _XorLimit(LimitError):
    """A diagram grew too large in a function that uses xor."""


class TextReader(Reader):
    """Reads a function of a text, with a level for each position."""

    other_way = "write it in plainer Python, or give Scheme a step function"
    verb = "read"

    def __init__(self, alphabets: tuple[str, ...], space: Space | None = None) -> None:
        super().__init__(space or Space())
        self.alphabets = alphabets
        self.errors: dict[type, str] = {}  # With a word for each.
        self.returned: set[type] = set()
        self.samples: list[str] = []  # From each branch, a valid word and another.
        self.notes: tuple[str, ...] = ()
        self.footprint = Footprint()

    def explained(self, refusal: Unreadable) -> InputError:
        error = super().explained(refusal)
        nodes = (part for node in self.branches if isinstance(node, AST) for part in walk(node))
        is_xor = isinstance(refusal, TooManyValues) and BitXor in map(type, nodes)
        return _XorLimit(*error.args) if is_xor else error

    def example(self) -> str:
        return self.word_in(self.guard.words)

    def word_in(self, words: Node, also: Node = TRUE) -> str:
        """A word that meets the condition."""
        path = example(words, also)
        return "".join(a[path.get(i, (i + 1) % len(a))] for i, a in enumerate(self.alphabets))

    def _check(self, result: Value) -> Value:
        """A check that the function returned, as one diagram."""
        try:
            return flat(self, result)
        except TooManyValues as error:
            error.hint = "return the check alone, without the text"
            raise

    def outcomes(self, function: UserFunction, is_check: bool) -> Value:
        """Read the function into one diagram: True or False, or the check, or a `Raised`."""
        found: Value = None
        text = [
            self.space.node(i, tuple(map(self.space.lift, a))) for i, a in enumerate(self.alphabets)
        ]
        try:
            result = self.call(function, dense(str, [c.lowered for c in text]).lowered)
            by_kind(self, lambda one: self.returned.add(kind_of(one)), result)
            found = self._check(result) if is_check else truth(self, result).lowered
        except AllRaised:
            pass
        for kind in dict.fromkeys(error.kind for _, error in self.raised):
            words = union(guard for guard, error in self.raised if error.kind is kind).words
            self.errors[kind] = self.word_in(words)
            found = ite(words, Raised(kind), found)
        valid = _valid(found)
        for words in self.paths_taken():
            self.samples += [
                self.word_in(words, one) for one in (valid, ~valid) if meet(words, one)
            ]
        return found


def read_validator(
    function: UserFunction, pattern: str, assume_pure: object = False
) -> ValidWords | XorWords:
    """The words of the pattern for which the function returns a true value."""
    try:
        return _read_layers(function, pattern, assume_pure)
    except _XorLimit as error:
        try:
            return _read_xor(function, pattern)
        except InputError as second:
            raise LimitError(f"{error}. Nor is it read as an xor checksum: {second}") from None


def _read_xor(function: UserFunction, pattern: str) -> XorWords:
    """Read a validator again, with affine forms for the bits of its integers."""
    form, *others = forms_of(pattern)
    if others:
        raise InputError("that needs a pattern with no ?, {m,n} or |, so take each form alone")

    def action(reader: TextReader) -> tuple[TextReader, XorChecks]:
        valid = _valid(reader.outcomes(function, is_check=False))
        return reader, sure(Letters, reader.space).checks(valid)

    (reader, checks), loaded = read(function, lambda: TextReader(form, Letters(form)), action)
    if len({len(row) for row in checks.rows} - {1}) != 1 or checks.count is None:
        raise InputError(
            "each position that varies must allow equally many characters, such as all 32 of "
            "Bech32's, so narrow or widen the pattern"
        )
    if not checks.count:
        raise InputError(f"the pattern {show(pattern)} has no valid word")

    def agrees(word: str, real: object) -> None:
        if (type(real) is not Raised and bool(real)) != checks.accepts(word):
            raise mismatch(function, word, real, checks.accepts(word))

    chance, total = random.Random(0), prod(map(len, form))
    words = [*reader.samples, *("".join(map(chance.choice, form)) for _ in range(_SAMPLES))]
    for word in list(words):
        kept = [c if c in t else next(iter(t)) for c, t in zip(word, checks.tables, strict=True)]
        words += _with_typos(list(checks.completed(kept) or ""), form, chance)
    reader.notes = compare(function, agrees, loaded, words, (total, map("".join, product(*form))))
    reader.errors = {}  # Their examples take no account of the checksum.
    share = f"{checks.count:,} of its {counted(total, 'word')} are valid, by an xor checksum"
    validator = Validator(function, 0, False, loaded.footprint)
    return XorWords(checks, validator, _notes(function, pattern, reader, share, []))


def _read_layers(function: UserFunction, pattern: str, assume_pure: object) -> ValidWords:
    """`read_validator`, with an automaton for each form of the pattern."""
    readings = [
        _outcomes(function, form, assume_pure, is_check=False) for form in forms_of(pattern)
    ]
    seen = _merged([reader for reader, _ in readings])
    forms = [layers_of(_valid(found), reader.alphabets) for reader, found in readings]
    count, total = sum(f.count for f in forms), sum(prod(map(len, f.alphabets)) for f in forms)
    if not count:
        raise _nothing_valid(function, pattern, seen, "returns a true value")
    if count == total and seen.returned <= {str, tuple, list, Stream}:
        word = seen.word_in(TRUE)
        raise InputError(
            f"{name_of(function)} returns {show(outcome(function, word))} for {show(word)}, and is "
            "always true, so every word would be valid: wrap it in a function that returns True "
            "or False, or use Scheme.from_check if it computes a check"
        )
    share = f"{count:,} of its {counted(total, 'word')} are valid"
    if seen.returned != {bool}:
        kinds = " or ".join(sorted(kind.__name__ for kind in seen.returned))
        share += f"; it returns {kinds}, and a word counts as valid if that is true"
    validator = Validator(function, 0, assume_pure, seen.footprint)
    return ValidWords(forms, validator, _notes(function, pattern, seen, share, forms))


def read_check(function: UserFunction, pattern: str, assume_pure: object = False) -> ValidWords:
    """The texts of the pattern, each followed by what the function returns for it."""
    readings = [_outcomes(function, form, assume_pure, is_check=True) for form in forms_of(pattern)]
    seen, examples = _merged([reader for reader, _ in readings]), dict[int, str]()
    for reader, found in readings:
        lengths = apply(
            lambda leaf: None if type(leaf) is Raised else len(written(leaf) or ""), found
        )
        for k in (k for k in leaves(lengths) if type(k) is int):
            examples[k] = reader.word_in(holds(lambda length, k=k: length == k, lengths))
    if not examples:
        raise _nothing_valid(function, pattern, seen, "returns a check")
    if seen.returned == {bool}:
        raise InputError(f"{name_of(function)} returns a bool: use Scheme.from_validator for it")
    if len(examples) > 1 or 0 in examples:
        words = [examples[k] for k in sorted(examples)[:2]]
        told = " and ".join(f"{show(outcome(function, w))} for {show(w)}" for w in words)
        raise InputError(
            f"{name_of(function)} must give a text or a natural number of one length, but gives "
            f"{told}: pad it, or raise an exception for a text that has no check"
        )
    (k,) = examples
    forms = [_with_checks(found, reader.alphabets, k) for reader, found in readings]
    share = counted(sum(form.count for form in forms), "valid word")
    share += f": a text, then its check of {counted(k, 'character')}"
    validator = Validator(function, k, assume_pure, seen.footprint)
    return ValidWords(forms, validator, _notes(function, pattern, seen, share, forms))


def read_again(validator: Validator, forms: list[Form]) -> tuple[list[Layers], tuple[str, ...]]:
    """For each form of mistyped texts, those that pass for valid, if any. And the notes."""
    function, k = validator.function, validator.check_length
    readings = [
        _outcomes(function, form[: len(form) - k], validator.assume_pure, is_check=bool(k))
        for form in forms
    ]
    seen = _merged([reader for reader, _ in readings], validator.footprint)
    raises = (f"a mistyped text is not valid if it raises: {_raised(seen)}",) * bool(seen.errors)
    passing = [
        _with_checks(found, one.alphabets, k) if k else layers_of(_valid(found), one.alphabets)
        for one, found in readings
    ]
    return passing, tuple(map(printable, seen.notes + raises))


def _with_checks(found: Value, form: Form, length: int) -> Layers:
    """Each text whose check has this length, followed by that check."""
    checks = apply(lambda leaf: text if len(text := written(leaf) or "") == length else None, found)
    return layers_of(checks, form, length)


def _merged(readers: list[TextReader], *others: Footprint) -> TextReader:
    """The first reader, with the exceptions, the types, the notes and the footprints of all."""
    first = readers[0]
    try:
        for footprint in *others, *(reader.footprint for reader in readers):
            first.footprint |= footprint
    except Undecided as error:
        raise InputError(f"among texts of different forms, {error}") from None
    for reader in readers[1:]:
        first.errors = reader.errors | first.errors
        first.verb = min(first.verb, reader.verb)  # "called", if any was.
        first.returned |= reader.returned
        first.notes = tuple(dict.fromkeys(first.notes + reader.notes))
    return first


def _outcomes(
    function: UserFunction, alphabets: Form, assume_pure: object, *, is_check: bool
) -> tuple[TextReader, Value]:
    """The diagram of the function's outcomes, from its source or else from calls."""
    return read_or_call(
        partial(_checked, function, alphabets, is_check),
        partial(_called, function, alphabets, is_check),
        prod(map(len, alphabets)),
        assume_pure,
    )


def _called(function: UserFunction, alphabets: Form, is_check: bool) -> tuple[TextReader, Value]:
    """Call the function on every word, and build the diagram from the last position up."""
    reader, name, count = TextReader(alphabets), name_of(function), prod(map(len, alphabets))

    def leaf(word: str) -> bool | str | Raised:
        if type(result := outcome(function, word)) is Raised:
            reader.errors.setdefault(result.kind, word)
            return result
        reader.returned.add(bool if is_bool(result) else type(result))
        try:
            return written(result) or "" if is_check else bool(result)
        except Exception as error:
            raise InputError(f"{name}({show(word)}) is neither true nor false: {error}") from error

    results = every_result(leaf, map("".join, product(*alphabets)), count, name)
    nodes: Iterator[Node] = map(cache(reader.space.lift), results)
    for level in reversed(range(len(alphabets))):
        nodes = map(
            partial(reader.space.node, level), zip(*[nodes] * len(alphabets[level]), strict=True)
        )
    try:
        (root,) = nodes
    except PastLimit as refusal:
        raise LimitError(f"{name} {refusal}: narrow the pattern") from None
    reader.verb, reader.notes = "called", (purity_note(name, count),)
    return reader, root.lowered


def _checked(function: UserFunction, alphabets: Form, is_check: bool) -> tuple[TextReader, Value]:
    """The reading, once the real function has agreed with it."""
    (reader, found), loaded = read(
        function, partial(TextReader, alphabets), lambda r: (r, r.outcomes(function, is_check))
    )
    numbers = [{c: k for k, c in enumerate(alphabet)} for alphabet in alphabets]

    def agrees(word: str, real: object) -> None:
        node = reader.space.lift(found)
        while node.kids:
            node = node.kids[numbers[node.level][word[node.level]]]
        real = real if is_check or type(real) is Raised else bool(real)
        if type(real) is not type(node.value) or real != node.value:
            raise mismatch(function, word, real, node.value)

    words = dict.fromkeys([*reader.errors.values(), *reader.samples, *_samples(found, alphabets)])
    every = prod(map(len, alphabets)), map("".join, product(*alphabets))
    reader.notes = compare(function, agrees, loaded, words, every)
    reader.footprint = loaded.footprint
    return reader, found


def _valid(found: Value) -> Node:
    return holds(lambda leaf: leaf is not False and type(leaf) is not Raised, found)


def _samples(found: Value, alphabets: Sequence[str]) -> Iterator[str]:
    """Words to compare with the real function: any, valid ones, and their typos and swaps."""
    chance = random.Random(0)
    valid = _valid(found)
    for _ in range(_SAMPLES):
        yield "".join(map(chance.choice, alphabets))
        node, word = valid, []
        for i, alphabet in enumerate(alphabets if valid is not FALSE else ()):
            kids = node.kids if node.level == i else [node] * len(alphabet)
            k = chance.choice([k for k, kid in enumerate(kids) if kid is not FALSE])
            node = kids[k]
            word.append(alphabet[k])
        yield from _with_typos(word, alphabets, chance) if word else ()


def _with_typos(word: list[str], alphabets: Sequence[str], chance: random.Random) -> list[str]:
    """A word, and what one typo and one swap make of it, as far as they fit the pattern."""
    i = chance.randrange(len(word))
    typo = [*word[:i], chance.choice(alphabets[i]), *word[i + 1 :]]
    swap = [*word[:i], *word[i : i + 2][::-1], *word[i + 2 :]]
    return ["".join(w) for w in (word, typo, swap) if all(map(str.__contains__, alphabets, w))]


def _raised(reader: TextReader) -> str:
    return ", ".join(f"{kind.__name__} (on {show(w)})" for kind, w in reader.errors.items())


def _notes(
    function: UserFunction, pattern: str, reader: TextReader, share: str, forms: list[Layers]
) -> tuple[str, ...]:
    """What the user should know of a reading: how many words are valid, and what raised."""
    notes = [f"{reader.verb} {name_of(function)} on the pattern {pattern}: {share}", *reader.notes]
    if len(forms) > 1:
        lengths = {len(form.alphabets) for form in forms}
        empty = sorted(lengths - {len(form.alphabets) for form in forms if form.count})
        notes.append(f"the pattern has {len(forms)} forms, whose words are counted separately")
        notes += [f"no word of length {first_few(empty, 20)} is valid"] * bool(empty)
    if reader.returned == {str, NoneType}:
        notes.append(
            "WARNING: a text counts as valid and None does not: if the text is an error message, "
            "read lambda text: f(text) is None"
        )
    if reader.errors:
        notes.append(f"a word is not valid if it raises: {_raised(reader)}")
    if any(short in pattern for short in (r"\d", r"\w", r"\s")):
        notes.append(r"in the pattern, \d, \w and \s stand for ASCII characters only")
    return tuple(map(printable, notes))


def _nothing_valid(
    function: UserFunction, pattern: str, reader: TextReader, what: str
) -> InputError:
    """The error for a pattern with no valid word, with the likeliest cause."""
    hint = f"it raises {_raised(reader)}" if reader.errors else "see that its length is right"
    if reader.returned == {NoneType}:
        hint = (
            "it returns None or raises, so if None means valid, read lambda text: f(text) is None"
        )
    if not reader.returned and list(reader.errors) == [TypeError]:
        hint += "; it is given a str, so for a function of an int read lambda text: f(int(text))"
    return InputError(
        f"the pattern {show(pattern)} has no word for which {name_of(function)} {what}: "
        f"{printable(hint)}"
    )
