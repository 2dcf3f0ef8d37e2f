"""Each statement, with the proof that is offered for it. `solver` is z3, cvc5 or both."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from nlcodes._proof.trusted.check import Replay as Replay
from nlcodes._proof.trusted.check import check
from nlcodes._proof.trusted.kernel import Kernel

T = TypeVar("T")
Watch = Callable[[Kernel], None]  # It is shown the kernel, whose steps it may then follow.
_SECONDS = 0.1


def replay_distance(
    seconds: float, solver: str = "z3", seed: int = 0, watch: Watch | None = None
) -> Replay:
    from nlcodes._proof.lemmas.distance import prove
    from nlcodes._proof.trusted.distance import Statement

    return check(Statement, _watched(prove, watch), seconds, solver, seed)


def replay_bch(
    seconds: float, solver: str = "z3", seed: int = 0, watch: Watch | None = None
) -> Replay:
    from nlcodes._proof.lemmas.bch import prove
    from nlcodes._proof.trusted.bch import Statement

    return check(Statement, _watched(prove, watch), seconds, solver, seed)


def about_the_core(theorem: str) -> tuple[Any, Any]:
    """The classes `Statement` and `Proof` of a theorem that `program.MODULES` lists."""
    from nlcodes._proof.lemmas import automata as automata_proof
    from nlcodes._proof.lemmas import certificate as certificate_proof
    from nlcodes._proof.lemmas import codec as codec_proof
    from nlcodes._proof.lemmas import decoder as decoder_proof
    from nlcodes._proof.lemmas import membership as membership_proof
    from nlcodes._proof.lemmas import sums as sums_proof
    from nlcodes._proof.trusted import automata, certificate, codec, decoder, membership, sums

    return {
        "decoder": (decoder.Statement, decoder_proof.Proof),
        "codec": (codec.Statement, codec_proof.Proof),
        "certificate": (certificate.Statement, certificate_proof.Proof),
        "automata": (automata.Statement, automata_proof.Proof),
        "sums": (sums.Statement, sums_proof.Proof),
        "membership": (membership.Statement, membership_proof.Proof),
    }[theorem]


def replay_core(
    theorem: str, seconds: float, solver: str = "z3", seed: int = 0, watch: Watch | None = None
) -> Replay:
    from nlcodes._proof.trusted.program import replay

    state, prove = about_the_core(theorem)
    return replay(state, _watched(prove, watch), seconds, solver, seed)


replay_decoder = partial(replay_core, "decoder")
replay_codec = partial(replay_core, "codec")
replay_certificate = partial(replay_core, "certificate")
replay_automata = partial(replay_core, "automata")
replay_sums = partial(replay_core, "sums")
replay_membership = partial(replay_core, "membership")


def _watched(prove: Callable[..., T], watch: Watch | None) -> Callable[..., T]:
    def watched(kernel: Kernel, *others: object) -> T:
        if watch is not None:
            watch(kernel)
        return prove(kernel, *others)

    return watched


def note_steps(note: Path, kernel: Kernel) -> None:
    """Keep the last step checked in this file, for another process, until its folder is gone."""

    def follow() -> None:
        draft = note.with_suffix(".part")
        while note.parent.is_dir():
            with suppress(OSError):
                if steps := kernel.steps:
                    draft.write_text(f", step {len(steps)}: {steps[-1][0]}", encoding="utf-8")
                    draft.replace(note)
            time.sleep(_SECONDS)

    threading.Thread(target=follow, daemon=True).start()
