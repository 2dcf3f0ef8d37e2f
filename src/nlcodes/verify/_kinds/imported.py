"""The kinds that name a Python function. Reading one imports it, and so needs consent."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from operator import index
from pathlib import Path
from types import ModuleType
from typing import Any

from nlcodes._arguments import instance
from nlcodes._errors import InputError, Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, distance_engines
from nlcodes.verify._kinds.base import (
    ClaimOrigin,
    CodeValue,
    Keys,
    Kind,
    Subject,
    Verifiable,
    glance_at,
    register,
)
from nlcodes.verify._kinds.linear import Linear
from nlcodes.verify._kinds.scheme import Scheme
from nlcodes.verify._kinds.scheme.subject import SchemeSubject
from nlcodes.verify._readers.python.close_words import NotAffineError
from nlcodes.verify._result import Finding, Pair, Witness, differing
from nlcodes.verify._symbolic.affine_maps import symbols_of
from nlcodes.verify._typos import SLIPS

_Read = Callable[[Keys, ClaimOrigin], Verifiable]
_OTHER_WAYS = {
    **dict.fromkeys(
        (".v", ".sv"), 'For Verilog, use --verilog FILE --top NAME, or kind = "verilog"'
    ),
    **dict.fromkeys((".vhd", ".vhdl"), "For VHDL, have Yosys write JSON, and use --netlist"),
    **dict.fromkeys(
        (".c", ".cc", ".cpp", ".h"),
        "C is not read: call it from Python through ctypes, and give --assume-pure",
    ),
}


@contextmanager
def named_by(
    keys: Keys, key: str, origin: ClaimOrigin, files: dict[Path, ModuleType] | None = None
) -> Iterator[Any]:
    """Take `module:name` or `file.py:name` out of the keys, and import it. Read it in the block.

    Calls that share `files` run each file once, and so find the same classes in it.
    """
    if not origin.allow_imports:
        raise InputError(
            "this kind imports Python code, which runs it. If you trust the file, give "
            "--allow-imports, allow_imports=True, or nlcodes_allow_imports = true for pytest"
        )
    from nlcodes.verify._readers.python.budgets import reading_within
    from nlcodes.verify._readers.python.imports import imported

    label = f"--{key}" if origin.folder is None else key
    given = instance(label, keys.pop(key), str, '"module:name" or "file.py:name"')
    folder = origin.folder or Path()
    file = folder / (given.rpartition(":")[0] or given)
    # The module pkg.c is no file, and a name alone is no module.
    if (way := _OTHER_WAYS.get(file.suffix.lower())) and (":" not in given or os.path.isfile(file)):  # noqa: PTH113
        raise InputError(f"{label} takes a Python function. {way}")
    with reading_within(origin.budget()), imported(label, given, folder, files) as found:
        yield found


def timed(read: _Read) -> _Read:
    """A kind's `read`, whose time then counts towards the timeout and the seconds of a verdict."""

    def timed_read(keys: Keys, origin: ClaimOrigin) -> Verifiable:
        start = time.monotonic()
        code = read(keys, origin)
        vars(code).update(_reading_seconds=time.monotonic() - start)
        return code

    return timed_read


@timed
def _validator(keys: Keys, origin: ClaimOrigin) -> Scheme:
    with named_by(keys, "function", origin) as function:
        scheme = Scheme.from_validator(function, **keys)
        for slip in SLIPS:  # Read the mistyped texts here too, within the same limits.
            if slip == origin.claimed.get("detects"):
                glance_at(scheme).slipped(slip)
        return scheme


@timed
def _encoder(keys: Keys, origin: ClaimOrigin) -> Verifiable:
    with named_by(keys, "encoder", origin) as encode:
        try:
            return Linear.from_encoder(encode, **keys)
        except NotAffineError as error:
            if error.close:
                pair = _in_symbols(error.close.words, index(keys.get("symbol_bits", 1)))
                claimed = origin.claimed.get("distance")
                if type(claimed) is int and len(differing(pair)) < claimed:
                    return _TwoWords(pair, str(error))
            raise


def _in_symbols(words: tuple[int, int], bits: int) -> Pair:
    n = -(-max(words).bit_length() // bits)
    return symbols_of(words[0], n, bits), symbols_of(words[1], n, bits)


@dataclass(frozen=True)
class _TwoWords(CodeValue):
    """All that is known of an encoder that could not be read. It can refute, and never prove."""

    pair: Pair
    why: str


class _TwoWordsSubject(Subject):
    is_hamming = False

    def __init__(self, code: _TwoWords, budget: Budget) -> None:
        self.pair, self.n, self.notes = code.pair, len(code.pair[0]), (code.why,)

    def representations(self) -> list[object]:
        return [_KnownPair(self.pair)]

    def are_codewords(self, witness: Witness) -> bool:
        return witness == self.pair


@dataclass(eq=False)
class _KnownPair(Engine):
    pair: Pair
    algorithm = Algorithm.BRUTE_FORCE

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        if len(differing(self.pair)) < distance:
            yield Finding(0, self.pair)
        raise Undecided("the encoder is not affine, and only two of its words are known")


distance_engines.register(_KnownPair, lambda pair: [pair])
register(
    Kind(
        "validator",
        (),
        SchemeSubject,
        required=("function", "pattern"),
        optional=("assume_pure",),
        read=_validator,
        flags=(("function",),),
        title=lambda keys, _: f"{keys['function']} on {keys['pattern']}",
    )
)
register(
    Kind(
        "encoder",
        (_TwoWords,),
        _TwoWordsSubject,
        required=("encoder", "data_bits"),
        optional=("symbol_bits", "assume_pure"),
        read=_encoder,
        flags=(("encoder",),),
        title=lambda keys, _: f"{keys['encoder']} on {keys['data_bits']} data bits",
    )
)
