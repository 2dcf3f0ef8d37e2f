"""`nlcodes design` and `nlcodes vectors`."""

import json
import tomllib
from math import floor
from typing import Annotated

from typer import Option

from nlcodes._arguments import counted, show
from nlcodes._cli import options
from nlcodes._cli.console import Status, say, warn, write_data
from nlcodes._codec import saved
from nlcodes._codec.alphabet import NAMED
from nlcodes._codec.codec import Codec
from nlcodes._codec.shortest.choose import outlook
from nlcodes._codec.slips import single_shares
from nlcodes._codec.text import TextCodec
from nlcodes._errors import InputError
from nlcodes._limits import MAX_BOUND_DISTANCE
from nlcodes.bounds import upper
from nlcodes.bounds._upper import WITHOUT_DELSARTE, greatest_cost

_ADVICE = {
    "shorter": ["--shortest would need fewer check symbols"],
    "perhaps": ["--shortest searches further, and might need fewer check symbols"],
    "same": [],
}


def design(
    alphabet: Annotated[
        str,
        Option(metavar="SYMBOLS", help=f"Give the symbols in order, or one of {', '.join(NAMED)}."),
    ],
    k: Annotated[int, Option("-k", metavar="K", help="A message has K symbols.")],
    d: Annotated[int, Option("-d", metavar="D", help="Distance 3 repairs one typo, and 5 two.")],
    output: Annotated[
        str | None,
        Option("-o", "--output", metavar="FILE", help="Save the codec here, and do not print it."),
    ] = None,
    force: Annotated[bool, Option("--force", help="Overwrite FILE if it exists.")] = False,
    shortest: Annotated[
        bool,
        Option(
            "--shortest", help="Try more codes for fewer check symbols. At d = 2, notice swaps too."
        ),
    ] = False,
) -> Status:
    """Design check symbols for messages of k symbols."""
    path = None if output is None else options.output_path(output)
    if path is not None and path.exists() and not force:
        raise InputError(f"{path}: the file exists; --force overwrites it")
    ids = (TextCodec.shortest if shortest else TextCodec.design)(alphabet, k, d)
    if alphabet.isascii() and alphabet.isdigit() and len(alphabet) == 2 and alphabet != "01":
        warn(
            f"warning: the alphabet is the two symbols {alphabet[0]} and {alphabet[1]}. For "
            f"{int(alphabet)} symbols, write them out or name them: {', '.join(NAMED)}"
        )
    is_shortest = _none_is_shorter(ids.codec)
    summary = [
        f"{counted(k, 'message symbol')} + {counted(ids.n - k, 'check symbol')} = {ids.n:,}, "
        f"over {show(ids.alphabet)}, by the method '{ids.codec.method}'",
        _standing(ids.codec, is_shortest),
        f"repairs {counted((d - 1) // 2, 'typo')}, or {counted(d - 1, 'symbol')} marked '?'; "
        f"with --detect-only it notices any {counted(d - 1, 'typo')}",
    ]
    size, shares = single_shares(ids.codec, ids._alphabet)
    if shares:
        figures = ", ".join(f"{floor(100 * share)}% for a {slip}" for slip, share in shares.items())
        summary.append(f"a slip has a single candidate: {figures} (in a sample of {size} words)")
    if d == 2 and ids.codec.q > 2:
        summary.append(
            "it also notices any swap of neighbours"
            if shortest
            else "it misses every swap; with --shortest, it would notice any swap of neighbours"
        )
        summary.append("the manual's recipe for a browser does not cover that check of swaps")
    elif not (shortest or is_shortest):
        summary += _ADVICE[outlook(ids.codec.q, k, d)]
    if path is None:
        write_data(saved.dumps(ids._alphabet, ids.codec._layout))
        warn(*summary)
    else:
        ids.save(path, overwrite=force)
        say(*summary, f"saved to {path}")
    return Status.OK


def _standing(codec: Codec, is_shortest: bool) -> str:
    """The check symbols spent beyond what every code of this length must spend."""
    checks = codec.n - codec.k
    if codec.d <= MAX_BOUND_DISTANCE:
        limit = upper(codec.q, codec.n, codec.d)
        gap, name = checks - limit.redundancy, limit.name.removesuffix(WITHOUT_DELSARTE)
    else:
        gap, name = min(
            (codec.hamming_gap, "Hamming bound"), (checks - codec.d + 1, "Singleton bound")
        )
    if gap < 1e-9:
        return f"it meets the {name}" + ": no shorter codec can exist" * is_shortest
    above = f"{gap:.2f} symbols above the {name}"
    return f"no shorter codec can exist, though it is {above}" if is_shortest else above


def _none_is_shorter(codec: Codec) -> bool:
    """Whether one symbol fewer leaves too few words for the q^k messages. Decided exactly."""
    checks = codec.n - codec.k - 1
    if checks < codec.d - 1:
        return True
    if codec.d > MAX_BOUND_DISTANCE:
        return False
    most: int = codec.q**checks
    return greatest_cost(codec.q, codec.n - 1, codec.d)[1] > most


def vectors(codec: options.CodecFile) -> Status:
    """Print test vectors, for a validator in another language.

    The JSON has the codec's parameters, valid words and invalid ones. Some of the invalid ones
    meet every check sum, where the codec has such words. Under "typed" are texts as people type
    them, each with the word that it stands for, or null.
    """
    from nlcodes._codec.vectors import vectors

    ids = TextCodec.load(codec)
    parameters = tomllib.loads(saved.dumps(ids._alphabet, ids.codec._layout))
    found = {"codec": parameters, **vectors(ids)._asdict()}
    write_data(json.dumps(found, indent=2, ensure_ascii=False) + "\n")
    return Status.OK
