"""What the automata theorem says."""

from types import MappingProxyType

from nlcodes._proof.trusted.arithmetic import Arithmetic, below
from nlcodes._proof.trusted.certificate import MATRIX, variables_of
from nlcodes._proof.trusted.decoder import INTEGERS, parameter
from nlcodes._proof.trusted.expressions import Contract
from nlcodes._proof.trusted.kernel import Kernel, Sealed, Theorem
from nlcodes._proof.trusted.logic import Term, all_of, integers, number, sequence
from nlcodes._proof.trusted.model import Items, Model, as_integer, as_items
from nlcodes._proof.trusted.source import CORE

TABLE, MEANT, TYPED, AFTER = (
    as_items(parameter(MATRIX, name)) for name in ("table", "meant", "typed", "after")
)
LABELS, FINAL = (as_items(parameter(INTEGERS, name)) for name in ("labels", "final"))
start, moves = (as_integer(parameter(number(0), name)) for name in ("start", "moves"))
k, length, previous, answer = integers("k length previous answer")
run = sequence("run")


def entry(matrix: Items, row: Term, column: Term) -> Term:
    return as_integer(as_items(matrix.at(row)).at(column))


def recursive(kernel: Kernel, name: str, base: Term, step: Term) -> tuple[Term, Theorem]:
    """A function of k, and of whatever else its base and its step speak of."""
    others = dict.fromkeys(v for term in (base, step) for v in variables_of(term))
    parameters = [k, *(v for v in others if v not in (k, previous))]
    function, theorem = kernel.define_recursive(name, parameters, base, previous, step)
    return function(*parameters), theorem


class Statement(Sealed):
    name = "automata"
    known: MappingProxyType[str, Contract] = MappingProxyType({})
    in_words = """\
Take any integers and lists as the arguments of `detects`. A run starts in
phase 0, with a first word in state 0 and a second in the state `start`. In
phase p it may make any move m below len(after[p]). That takes the first word
from state s to table[s][meant[p][m]], the second from state t to
table[t][typed[p][m]], and the phase to after[p][m].

Then `detects` ends, raises nothing and changes no argument. Unless it returns
0, no run of 1 to `moves` moves ends in a phase of `final` with both words in
states that have the same label, other than 0."""

    def __init__(self, kernel: Kernel) -> None:
        self.model = model = Model(kernel, Arithmetic(kernel))

        # The phase and the two states, after k moves of the run.
        phase, phase_is = recursive(kernel, "phase", number(0), entry(AFTER, previous, run[k]))
        symbols = entry(MEANT, phase, run[k]), entry(TYPED, phase, run[k])
        first, first_is = recursive(kernel, "first", number(0), entry(TABLE, previous, symbols[0]))
        second, second_is = recursive(kernel, "second", start, entry(TABLE, previous, symbols[1]))
        self.phase, self.first, self.second = phase, first, second
        self.recursions = phase_is, first_is, second_is

        is_move = below(run[k], as_items(AFTER.at(phase)).length)
        self.is_run = model.every(length, lambda at: is_move.substitute({k: at}))
        label, other = (as_integer(LABELS.at(state)) for state in (first, second))
        is_missed = all_of(~model.absent(phase, FINAL), label.eq(other), label.ne(0))
        self.is_missed = is_missed.substitute({k: length})

        # All that is given is that no list has a negative length.
        self.given = all_of(
            *(model.is_matrix(matrix) for matrix in (TABLE, MEANT, TYPED, AFTER)),
            LABELS.length >= 0,
            FINAL.length >= 0,
        )
        # The run and its length are free, so this holds of every run.
        sound = all_of(answer.ne(0), length.between(1, moves), self.is_run).implies(~self.is_missed)
        arguments = TABLE, LABELS, start, MEANT, TYPED, AFTER, FINAL, moves
        self.goals = ((f"{CORE}.automata.detects", Contract(arguments, self.given, answer, sound)),)
