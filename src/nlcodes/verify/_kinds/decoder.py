"""`Decoder`: the user's own encoder together with its decoder."""

from __future__ import annotations

import builtins
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, SupportsIndex, cast

from nlcodes import _arguments as check
from nlcodes._errors import InputError
from nlcodes._files import PathLike, as_path
from nlcodes._limits import MAX_ENCODER_BITS
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget
from nlcodes.verify._engines.decoders.base import Implementation
from nlcodes.verify._engines.decoders.patterns import Patterns
from nlcodes.verify._kinds.base import (
    ClaimOrigin,
    CodeValue,
    Keys,
    Kind,
    Report,
    Subject,
    register,
    subject_of,
)
from nlcodes.verify._kinds.from_functions import ReadFunction
from nlcodes.verify._kinds.imported import named_by, timed
from nlcodes.verify._kinds.linear import Linear
from nlcodes.verify._readers.matrix.entries import check_cells
from nlcodes.verify._readers.python.real_calls import Shape, checked_function
from nlcodes.verify._result import Pair, Witness
from nlcodes.verify._symbolic.affine_maps import AffineMap, Elimination


@dataclass(frozen=True, init=False)
class Decoder(CodeValue):
    """An encoder with its decoder, for `verify_corrects`. Make one with a `from_` method.

    Errors and distances count in symbols of `symbol_bits` bits. A distance is the encoder's.
    """

    data_bits: int
    word_bits: int
    symbol_bits: int
    _implementation: Implementation = field(repr=False)

    if TYPE_CHECKING:

        def _witness(self) -> Pair: ...

    def __init__(self) -> None:
        """It raises `InputError`: use a `from_` method."""
        raise InputError("make a Decoder with from_functions, from_verilog or from_netlist")

    @classmethod
    def _of(cls, pair: Implementation, symbol_bits: object) -> Decoder:
        bits = check.integer("symbol_bits", symbol_bits, 1, pair.word_bits)
        if pair.word_bits % bits:
            raise InputError(f"a word of {pair.word_bits} bits is not whole symbols of {bits} bits")
        self = object.__new__(cls)
        vars(self).update(data_bits=pair.data_bits, word_bits=pair.word_bits, symbol_bits=bits)
        vars(self).update(_implementation=pair)
        return self

    @property
    def _travels(self) -> bool:
        return self._implementation.travels

    @classmethod
    def from_functions(
        cls,
        encode: Callable[[int], int],
        decode: Callable[[int], int | None],
        data_bits: SupportsIndex,
        word_bits: SupportsIndex,
        raises: type[Exception] | Sequence[type[Exception]] = (),
        symbol_bits: SupportsIndex = 1,
        *,
        assume_pure: bool = False,
    ) -> Decoder:
        """Two Python functions, whose source is read for every message at once.

        `encode` gives a word of `word_bits` bits, and must be affine over GF(2). `decode` gives the
        data back. To flag a word, it returns `None` or raises one of `raises`. With `assume_pure`,
        functions that cannot be read are called on every input instead.

        It raises `InputError` for what cannot be read exactly, and `LimitError` past the limits.

        >>> from nlcodes.verify import verify_corrects
        >>> pair = Decoder.from_functions(lambda m: 7 * m, lambda w: w.bit_count() // 2, 1, 3)
        >>> bool(verify_corrects(pair, 1)), bool(verify_corrects(pair, 2))
        (True, False)
        """
        from nlcodes.verify._engines.decoders.functions import FunctionPair

        k = check.integer("data_bits", data_bits, 1, limit=MAX_ENCODER_BITS)
        n = check.integer("word_bits", word_bits, k, limit=2 * MAX_ENCODER_BITS)
        kinds = tuple(raises) if isinstance(raises, list | tuple) else (raises,)
        if not all(isinstance(kind, type) and issubclass(kind, Exception) for kind in kinds):
            raise InputError(f"raises must name classes of exceptions, not {check.show(raises)}")
        functions = checked_function("encode", encode), checked_function("decode", decode)
        self = cls._of(pair := FunctionPair(*functions, k, n, kinds, assume_pure), symbol_bits)
        pair.read()
        return self

    @classmethod
    def from_verilog(
        cls,
        files: PathLike | Sequence[PathLike],
        top: str,
        include: PathLike | Sequence[PathLike] = (),
        define: Mapping[str, int | str] = {},
        parameters: Mapping[str, int | str] = {},
        symbol_bits: SupportsIndex = 1,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        memory: int = DEFAULT_MEMORY,
    ) -> Decoder:
        """Combinational Verilog or SystemVerilog, as Yosys reads it. It needs the extra `verilog`.

        The module `top` encodes `data` as `word`, and decodes `received` as `decoded`, with an
        optional `flagged`. A text in `define` or `parameters` is Verilog, such as "8'hff".

        It raises `InputError` for Yosys's errors, and if an output depends on a register, a latch,
        a loop or a black box. Past `timeout` (seconds) or `memory` (bytes), it raises `LimitError`.
        """
        from nlcodes.verify._kinds.hardware import Hardware
        from nlcodes.verify._readers.verilog.yosys import Design, elaborate

        design = Design.checked(files, top, include, define, parameters)
        return cls._of(Hardware(*elaborate(design, Budget.start(timeout, memory))), symbol_bits)

    @classmethod
    def from_netlist(
        cls,
        path: PathLike,
        top: str,
        symbol_bits: SupportsIndex = 1,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        memory: int = DEFAULT_MEMORY,
    ) -> Decoder:
        """A flat netlist from Yosys's `write_json`. It needs no extra.

        The ports are those of `from_verilog`, and it raises what that raises.
        """
        from nlcodes.verify._kinds.hardware import Hardware
        from nlcodes.verify._readers.verilog.yosys import load

        top = check.instance("top", top, str, "the name of a module")
        return cls._of(
            Hardware(*load(as_path(path), top, Budget.start(timeout, memory))), symbol_bits
        )


class DecoderSubject(Subject):
    """For a distance, it stands for the linear code that the encoder's words are a translate of."""

    def __init__(self, code: Decoder, budget: Budget) -> None:
        self.pair, self.n = code._implementation, code.word_bits // code.symbol_bits
        self.patterns, self._budget = Patterns(self.n, code.symbol_bits), budget
        size = f"{code.data_bits:,} data bits in a word of {code.word_bits:,} bits"
        if code.symbol_bits > 1:
            size += f", or {self.n:,} symbols of {code.symbol_bits} bits"
        self.notes = (size, *self.pair.notes)

    @cached_property
    def encoder(self) -> AffineMap:
        return self.pair.encoder()

    @cached_property
    def _words(self) -> Subject:
        pair, encoder, bits = self.pair, self.encoder, Patterns(self.pair.word_bits).symbols
        if twin := next(iter(Elimination(encoder.columns).kernel), 0):
            first, second = (pair.written(message, pair.data_bits) for message in (0, twin))
            raise InputError(f"the messages {first} and {second} have the same word")
        check_cells(pair.data_bits, pair.word_bits)
        shape = Shape(int, 1, pair.data_bits)
        function = ReadFunction(
            bits(encoder.constant), "encode", (), shape, encoder, lambda m: pair.replay(m, 0).word
        )
        code = Linear._of_function(
            "generator", (list(map(bits, encoder.columns)), function), self.patterns.symbol_bits
        )
        return subject_of(code, self._budget)

    @property
    def is_translate(self) -> bool:  # type: ignore[override]
        return self.encoder.constant != 0

    def representations(self) -> Iterable[object]:
        return self._words.representations()

    def as_codewords(self, witness: Witness) -> Witness:
        return self._words.as_codewords(witness)

    def are_codewords(self, witness: Witness) -> bool:
        return self._words.are_codewords(witness)

    def report(self, witness: Witness | None, lower: int = 0, decided: int | None = None) -> Report:
        written, k, n = self.pair.written, self.pair.data_bits, self.pair.word_bits
        words = map(self.patterns.number, cast(Pair, witness or ()))
        messages = ((self.encoder.input_for(word) or 0, word) for word in words)
        return Report(tuple(f"{written(m, k)} is encoded as {written(w, n)}" for m, w in messages))


@timed
def _read_verilog(keys: Keys, origin: ClaimOrigin) -> Decoder:
    if "file" in keys:  # From the flag --verilog.
        keys["files"] = keys.pop("file")
    if ("files" in keys) == ("netlist" in keys):
        raise InputError("give either Verilog files or a netlist")
    budget = origin.budget()
    limits: Keys = {"timeout": budget.seconds, "memory": budget.memory}
    if "netlist" in keys:
        for key in sorted(keys.keys() & {"include", "define", "parameters"}):
            raise InputError(f"{key} does not go with a netlist, which is elaborated already")
        return Decoder.from_netlist(origin.path(keys, "netlist"), **keys, **limits)
    for key in keys.keys() & {"files", "include"}:
        names = (
            [keys[key]] if isinstance(keys[key], str) else check.row(key, keys[key], None, "paths")
        )
        keys[key] = [origin.path({key: name}, key) for name in names]
    return Decoder.from_verilog(**keys, **limits)


@timed
def _read_functions(keys: Keys, origin: ClaimOrigin) -> Decoder:
    # Another process imports the functions again, by the same names.
    again = dict(keys), replace(origin, folder=(origin.folder or Path()).absolute())
    raises = keys.pop("raises", [])
    names = [raises] if isinstance(raises, str) else check.row("raises", raises, None, "names")
    with ExitStack() as stack:
        named = partial(named_by, origin=origin, files={})
        encode, decode = (stack.enter_context(named(keys, key)) for key in ("encoder", "decoder"))
        keys["raises"] = [
            stack.enter_context(named({"raises": _qualified(name)}, "raises")) for name in names
        ]
        code = Decoder.from_functions(encode, decode, **keys)
    vars(code._implementation).update(remake=partial(_implementation, *again), travels=True)
    return code


def _qualified(name: object) -> object:
    """A built-in exception needs no module."""
    return f"builtins:{name}" if isinstance(name, str) and name in vars(builtins) else name


def _implementation(keys: Keys, origin: ClaimOrigin) -> Implementation:
    return cast(Decoder, _read_functions(dict(keys), origin))._implementation


register(
    Kind(
        "decoder",
        (),
        DecoderSubject,
        required=("encoder", "decoder", "data_bits", "word_bits"),
        optional=("raises", "symbol_bits", "assume_pure"),
        read=_read_functions,
        flags=(("decoder",),),
        title=lambda keys, _: f"{keys['decoder']} on {keys['data_bits']} data bits",
    )
)
register(
    Kind(
        "verilog",
        (Decoder,),
        DecoderSubject,
        required=("top",),
        optional=("files", "netlist", "include", "define", "parameters", "symbol_bits"),
        read=_read_verilog,
        flags=(("verilog",), ("netlist",)),
        title=lambda keys, _: keys["top"],
        splits=True,
    )
)
