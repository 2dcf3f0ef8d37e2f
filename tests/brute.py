"""Answers by brute force, from the definitions. Nothing here calls the code under test."""

from collections import defaultdict
from functools import reduce
from itertools import combinations, product
from operator import xor


def checksums(code, word):
    moduli = [code.sum_modulus] + [code.prime] * (code.d - 2)
    terms = list(zip(code.locators, word, strict=True))
    return tuple(sum(pow(k, j, m) * x for k, x in terms) % m for j, m in enumerate(moduli))


def codewords(code):
    return [w for w in product(range(code.q), repeat=code.n) if checksums(code, w) == code.b]


def apart(x, y):
    return sum(a != b for a, b in zip(x, y, strict=True))


def received_words(q, n):
    return list(product([*range(q), None], repeat=n))


def balls(words, q, d):
    """For every received word in some radius: (codeword, errors, erasures)."""
    found = {}
    for word in words:
        for damaged in range(d):
            for places in combinations(range(len(word)), damaged):
                options = [[None, *(x for x in range(q) if x != word[i])] for i in places]
                for symbols in product(*options):
                    change = dict(zip(places, symbols, strict=True))
                    errors = tuple(i for i in places if change[i] is not None)
                    if len(errors) + damaged < d:
                        received = tuple(change.get(i, x) for i, x in enumerate(word))
                        assert received not in found, "two words are closer than d"
                        found[received] = word, errors, tuple(sorted(set(places) - set(errors)))
    return found


def check_values(system, word):
    """For a `Checksum`."""
    values = []
    for check in system.checks:
        if check.weights is not None:
            terms = [w * x for w, x in zip(check.weights, word, strict=True)]
        else:
            terms = [table[x] for table, x in zip(check.tables, word, strict=True)]
        values.append(reduce(xor, terms) if check.xor else sum(terms) % check.modulus)
    return tuple(values)


def closest(words):
    return min((apart(x, y) for x, y in combinations(words, 2)), default=None)


def distance(system):
    """Of a `Checksum`, over every b unless it has one. None if no code has two words."""
    cosets = defaultdict(list)
    for word in product(range(system.q), repeat=system.n):
        cosets[check_values(system, word)].append(word)
    distances = map(closest, cosets.values() if system.b is None else [cosets[system.b]])
    return min((d for d in distances if d is not None), default=None)
