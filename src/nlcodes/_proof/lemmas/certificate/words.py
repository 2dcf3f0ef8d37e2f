"""Weights and inner products of words over GF(2), and the functions on single words."""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Recursive, Step

STEPS: list[Step] = [
    Define("word_of(s[:])", "[0 if i not in s else 1 for i in range(n)]"),
    Define("W(y[])", "weight(n, y)"),
    Define("plus(y[], z[])", "[bit((y[i] == 1) != (z[i] == 1)) for i in range(n)]"),
    Define("is_zero(k, y[])", "all(y[i] != 1 for i in range(k))"),
    Define("are_bits(y[:])", "all(0 <= y[i] <= 1 for i in range(len(y)))"),
    Define("inside(s[:], end)", "all(0 <= i < end for i in s)"),
    Define("different(s[:])", "all(s[h] not in s[:h] for h in range(len(s)))"),
    # w = y + c·z.
    Define(
        "combines(w[], y[], c, z[])",
        "all((w[i] == 1) == ((y[i] == 1) != (c == 1 and z[i] == 1)) for i in range(n))",
    ),
    Define(
        "agree_but_at(k, y[], z[], p)",
        "all(i == p or (y[i] == 1) == (z[i] == 1) for i in range(k))",
    ),
    Define("is_part(y[], z[])", "all(y[i] != 1 or z[i] == 1 for i in range(n))"),
    # Weights.
    Lemma("natural_weight(k, y[])", "weight(k, y) >= 0", induct="k"),
    Lemma("weightless(k, y[])", "is_zero(k, y) ⇒ weight(k, y) == 0", induct="k"),
    Lemma(
        "one_change(k, y[], z[], p)",
        """agree_but_at(k, y, z, p) ⇒ weight(k, z) - weight(k, y)
        == (bit(z[p] == 1) - bit(y[p] == 1) if 0 <= p < k else 0)""",
        induct="k",
    ),
    Lemma(
        "listed(r, s[], end)",
        """end >= 0 ⇒ weight(end, word_of(s[:r])) <= r and implies(
            inside(s[:r], end) and different(s[:r]), weight(end, word_of(s[:r])) == r)""",
        induct="r",
        by="""weightless(end, word_of(s[:0]));
        one_change(end, word_of(s[:r]), word_of(s[: r + 1]), s[r])""",
    ),
    Lemma(
        "less_a_part(k, y[], z[])",
        "k <= n and is_part(y, z) ⇒ weight(k, plus(z, y)) == weight(k, z) - weight(k, y)",
        induct="k",
    ),
    Lemma(
        "triangle(k, y[], z[])",
        "weight(k, plus(y, z)) <= weight(k, y) + weight(k, z)",
        induct="k",
    ),
    Lemma(
        "total_of_bits(k, y[:])",
        "k <= len(y) and are_bits(y) ⇒ total(k, y) == weight(k, y)",
        induct="k",
    ),
    # Inner products.
    Lemma("symmetric(k, y[], z[])", "odd(k, y, z) == odd(k, z, y)", induct="k"),
    Lemma(
        "linear(k, g[], w[], y[], c, z[])",
        """k <= n and combines(w, y, c, z)
        ⇒ odd(k, g, w) == (odd(k, g, y) != (c == 1 and odd(k, g, z)))""",
        induct="k",
    ),
    Define("are_apart(y[], z[])", "all(y[i] != 1 or z[i] != 1 for i in range(n))"),
    Lemma("apart(k, g[], y[])", "k <= n and are_apart(g, y) ⇒ not odd(k, g, y)", induct="k"),
    Lemma(
        "one_flip(k, g[], y[], z[], p)",
        """k <= n and agree_but_at(n, y, z, p) ⇒ (odd(k, g, y) != odd(k, g, z))
        == (0 <= p < k and g[p] == 1 and (y[p] == 1) != (z[p] == 1))""",
        induct="k",
    ),
    Recursive("pairs(k, y[], g[])", "0", "previous + bit(odd(k, y, g) and y[k] == 1)"),
    Lemma(
        "parity(k, y[], g[])",
        """k <= n and all(g[i] == 1 for i in range(n))
        ⇒ weight(k, y) == 2 * pairs(k, y, g) + bit(odd(k, y, g))""",
        induct="k",
    ),
    Define("are_zeros(y[:])", "all(y[i] == 0 for i in range(len(y)))"),
    Define(
        "flips(new[:], old[:], s[:])",
        """len(new) == len(old)
        and all(new[i] == (1 - old[i] if i in s else old[i]) for i in range(len(old)))""",
    ),
    Function(
        "flipped",
        post=["flips(result, word, positions)"],
        loops=[["flips(other, word, positions[:done])"]],
    ),
    Function("are_positions", loops=[["inside(listed[:done], n)"]]),
]
