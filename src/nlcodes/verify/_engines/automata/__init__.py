"""Codes that a layered automaton accepts: two copies of it walk side by side."""

from collections.abc import Iterator

from nlcodes.verify._engines.automata.automaton import Automaton
from nlcodes.verify._engines.automata.reachable_pairs import ReachablePairs, ReachableTypos
from nlcodes.verify._engines.base import Decider, Engine, distance_engines, typo_deciders
from nlcodes.verify._typos import Typo


@distance_engines.register
def _engines(automaton: Automaton) -> Iterator[Engine]:
    from nlcodes.verify._engines.automata.viterbi import Viterbi

    yield from (Viterbi(automaton), ReachablePairs(automaton))


@typo_deciders.register
def _deciders(automaton: Automaton, typo: Typo) -> Iterator[Decider]:
    from nlcodes.verify._engines.automata.shared_endings import SharedEndings

    yield from (SharedEndings(automaton, typo), ReachableTypos(automaton, typo))
