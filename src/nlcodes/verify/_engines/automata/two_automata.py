"""Searches in the product of two automata: for a slip that goes unnoticed, or for a difference."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.automata.automaton import Automaton, unfold
from nlcodes.verify._engines.base import Algorithm, Decider, Role, typo_deciders
from nlcodes.verify._result import Pair
from nlcodes.verify._typos import Typo

_BYTES_A_NODE = 256
_Node = tuple[bool, int, int]  # Whether the slip has been made, and the state of each word.
_Symbols = tuple[int, ...]


@dataclass(frozen=True)
class Mistyped:
    """The valid words of one length, and the texts one longer or shorter that pass for valid.

    Each alphabet of `typed` has every character that a slip can bring to its position.
    """

    meant: Automaton
    typed: Automaton


@typo_deciders.register
def _deciders(words: Mistyped, typo: Typo) -> Iterator[Decider]:
    yield from (ShiftedWalk(words, typo), SlipAtEachPlace(words, typo))


@dataclass(eq=False)
class ShiftedWalk(Decider):
    """Breadth-first search on pairs of states. After the slip, one word is a position ahead."""

    words: Mistyped
    typo: Typo
    algorithm, name = Algorithm.REACHABLE_PAIRS, "listing pairs of states"

    def counterexample(self, budget: Budget) -> Pair | None:
        meant, typed = self.words.meant, self.words.typed
        alive, passing = meant.endings(), typed.endings()
        layers: list[dict[_Node, tuple[_Node, int, _Symbols]]] = [{}]
        nodes = [(False, 0, 0)]
        # An insertion before the first character. Any other follows a character.
        row = typed.tables[0][0] if self.typo == "insert" else ()
        first = {(True, 0, t): (y,) for y, t in enumerate(row)}
        nodes += first
        room = budget.memory // _BYTES_A_NODE
        for i, table in enumerate(meant.tables):
            layers.append({})
            reached = layers[-1]
            moves = {
                has_slipped: list(self._moves(i, has_slipped)) for has_slipped in (False, True)
            }
            for node in nodes:
                budget.check()
                for x, start, symbols, has_slipped in moves[node[0]]:
                    s, t = table[node[1]][x], node[2]
                    for j, y in enumerate(symbols, start):
                        t = typed.tables[j][t][y]
                    if alive[i + 1][s] and passing[start + len(symbols)][t]:
                        reached.setdefault((has_slipped, s, t), (node, x, symbols))
                if len(reached) > room:
                    raise Undecided("out of memory: there are too many pairs of states")
            nodes, room = list(reached), room - len(reached)
        if not (ends := [end for end in nodes if end[0]]):
            return None
        node = ends[0]
        word: _Symbols = ()
        text: _Symbols = ()
        for layer in layers[:0:-1]:
            node, x, symbols = layer[node]
            word, text = (x, *word), symbols + text
        return word, first[node] + text if node[0] else text

    def _moves(self, i: int, has_slipped: bool) -> Iterator[tuple[int, int, _Symbols, bool]]:
        """Each symbol meant at position i, where and as what it is typed, and the next phase."""
        alphabets = self.words.typed.alphabets
        start = i + has_slipped * (len(alphabets) - self.words.meant.n)
        for x in self.words.meant.symbols(i):
            c = self.words.meant.alphabets[i][x]
            texts: list[tuple[tuple[object, ...], bool]] = []
            if 0 <= start < len(alphabets):
                texts.append(((c,), has_slipped))
            if not has_slipped and self.typo == "insert":
                texts += [((c, other), True) for other in alphabets[start + 1]]
            elif not has_slipped:
                texts.append(((c, c) if self.typo == "double" else (), True))
            for text, after in texts:
                yield (
                    x,
                    start,
                    tuple(alphabets[j].index(t) for j, t in enumerate(text, start)),
                    after,
                )


class SlipAtEachPlace(ShiftedWalk):
    """For each place, and each inserted character, intersect the two automata. It only confirms."""

    algorithm, name, role = Algorithm.BRUTE_FORCE, "trying each error", Role.PLAIN

    def counterexample(self, budget: Budget) -> Pair | None:
        meant, typed = self.words.meant, self.words.typed
        extras = typed.alphabets[0] if self.typo == "insert" else [None]
        for place, extra in product(range(meant.n + (self.typo == "insert")), extras):
            pairs: dict[tuple[int, int], Pair] = {(0, 0): ((), ())}
            for i in range(meant.n + 1):
                budget.check()
                if i == place and self.typo == "insert":
                    pairs = self._after(pairs, [(None, [extra])], i)
                if i < meant.n:
                    times = {"drop": 0, "double": 2}.get(self.typo, 1) if i == place else 1
                    moves = [(x, [c] * times) for x, c in enumerate(meant.alphabets[i])]
                    pairs = self._after(pairs, moves, i)
            for (s, t), words in pairs.items():
                if meant.accepting[s] and typed.accepting[t]:
                    return words
        return None

    def _after(
        self,
        pairs: dict[tuple[int, int], Pair],
        moves: Sequence[tuple[int | None, Sequence[object]]],
        i: int,
    ) -> dict[tuple[int, int], Pair]:
        meant, typed, found = self.words.meant, self.words.typed, {}
        for ((s, t), (word, text)), (x, characters) in product(pairs.items(), moves):
            if x is not None:
                s, word = meant.tables[i][s][x], (*word, x)
            for character in characters:
                y = typed.alphabets[len(text)].index(character)
                t, text = typed.tables[len(text)][t][y], (*text, y)
            found[s, t] = word, text
        return found


def first_difference(ours: Automaton, theirs: Automaton | None, budget: Budget) -> _Symbols | None:
    """A word that the first automaton accepts, and the second does not if there is one."""

    def step(states: tuple[int, int | None], i: int, x: int) -> tuple[int, int | None]:
        if x == 0:
            budget.check()
        t = None if theirs is None else theirs.after(states[1], i, ours.alphabets[i][x])
        return ours.tables[i][states[0]][x], t

    def differs(states: tuple[int, int | None]) -> bool:
        s, t = states
        return ours.accepting[s] and (theirs is None or t is None or not theirs.accepting[t])

    start: tuple[int, int | None] = 0, 0
    both = unfold(ours.alphabets, start, step, differs)
    return both.beginning(both.n, both.accepting.index(True)) if any(both.accepting) else None
