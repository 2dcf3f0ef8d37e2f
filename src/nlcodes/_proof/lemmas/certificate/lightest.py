"""The word v, of which the rest of the proof speaks.

A word is sought if it is a codeword and no sum of trivial words. If there is one, then stepping to
a lighter one for as long as there is one ends at a lightest. Of the lightest, v is one whose first
1 comes earliest. Adding a trivial word to a sought word gives a sought word.
"""

from nlcodes._proof.lemmas.tactics.steps import Choose, Define, Lemma, Named, Recursive, Step

STEPS: list[Step] = [
    Named("sought(y[])", "codeword(y) and not spans(trivial, y)"),
    Choose("some_word", "y[]", "sought(y)"),
    Choose("lighter(y[])", "z[]", "sought(z) and W(z) < W(y)"),
    Define("can_descend(y[])", "sought(lighter(y)) and W(lighter(y)) < W(y)"),
    Recursive(
        "descent(k)", "some_word", "lighter(previous) if can_descend(previous) else previous"
    ),
    Lemma(
        "descends(k)",
        """sought(some_word) ⇒ sought(descent(k)) and W(descent(k)) <= W(some_word)
        and (W(descent(k)) <= W(some_word) - k or not can_descend(descent(k)))""",
        induct="k",
    ),
    Named("bottom", "descent(W(some_word) + 1)"),
    Lemma(
        "at_bottom(y[])",
        "sought(y) ⇒ sought(bottom) and W(bottom) <= W(y)",
        by="""unfold(bottom); some_word_fits(y); descends(W(some_word) + 1);
        natural_weight(n, some_word); natural_weight(n, bottom); lighter_fits(bottom, y)""",
    ),
    # A position is held if a lightest word has a 1 there.
    Define("is_lightest(y[])", "sought(y) and W(y) <= W(bottom)"),
    Choose("holder(p)", "y[]", "is_lightest(y) and y[p] == 1"),
    Named("held(p)", "is_lightest(holder(p)) and holder(p)[p] == 1"),
    Recursive(
        "earliest(k)", "bottom", "holder(k) if held(k) and is_zero(k, previous) else previous"
    ),
    Lemma(
        "stays_lightest(k)",
        "sought(bottom) ⇒ is_lightest(earliest(k))",
        induct="k",
        by="unfold(held(k))",
    ),
    Lemma(
        "starts_early(k, p)",
        "0 <= p < k and held(p) ⇒ not is_zero(p + 1, earliest(k))",
        induct="k",
        by="""unfold(held(p)); at(p); at(witness(is_zero(p + 1, earliest(k))));
        at(witness(is_zero(k, earliest(k))))""",
    ),
    Named("v", "earliest(n)"),
    Lemma(
        "lightest(y[])",
        "sought(y) ⇒ is_lightest(v) and W(v) <= W(y)",
        by="unfold(v); at_bottom(y); stays_lightest(n)",
    ),
    Named("has_distance(d)", "not sought(v) or W(v) >= d"),
    Lemma(
        "none_lighter(rows[::], trivial[::], d, y[])",
        "has_distance(d) and passes(rows, y) and not spans(trivial, y) ⇒ W(y) >= d",
        by="unfold(has_distance(d)); unfold(sought(y)); lightest(y)",
    ),
    Lemma("sought_codeword(y[])", "sought(y) ⇒ codeword(y)", by="unfold(sought(y))"),
    Lemma(
        "sought_nonzero(y[])",
        "is_zero(n, y) ⇒ not sought(y)",
        by="unfold(sought(y)); zero_spanned(trivial, y)",
    ),
    Lemma(
        "still_sought(w[], y[], z[])",
        "commute and spans(trivial, z) and combines(w, y, 1, z) and sought(y) ⇒ sought(w)",
        by="""unfold(sought(y)); unfold(sought(w)); spanned(z); closed(w, y, z);
        sum_spanned(trivial, y, w, 1, z)""",
    ),
    # v, less the positions that were chosen.
    Define("is_path(c[:])", "inside(c, n) and different(c)"),
    Define("has_all(c[:])", "all(v[i] == 1 for i in c)"),
    Define("has_none(c[:])", "all(v[i] != 1 for i in c)"),
    Define("rest(c[:])", "plus(v, word_of(c))"),
    Lemma(
        "weight_of_rest(c[:])",
        "len(c) >= 0 and is_path(c) and has_all(c) ⇒ W(rest(c)) == W(v) - len(c)",
        by="listed(len(c), c, n); less_a_part(n, word_of(c), v)",
    ),
    Lemma(
        "syndrome_of_rest(j, s[:], c[:])",
        """codeword(v) and is_syndrome(s, word_of(c)) and 0 <= j < m
        ⇒ s[j] == bit(breaks(j, rest(c)))""",
        by="""unfold(is_syndrome(s, word_of(c))); passes_one(rows, j, v);
        linear(n, word_of(rows[j]), rest(c), v, 1, word_of(c))""",
    ),
]
