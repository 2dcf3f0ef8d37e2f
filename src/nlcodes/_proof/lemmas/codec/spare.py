"""The method `spare`.

The codewords with one message are the points of a line, one for each spare symbol z. No check's
slope is 0, so each check leaves the alphabet for at most ℓ − base values of z. That bars fewer than
`base` values in all, so by the pigeonhole principle one is left.
"""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Step

STEPS: list[Step] = [
    Define("line(c[], z)", "residues(mix(c, z - c[n - d], slopes))"),
    Lemma(
        "on_line(c[], z)",
        """has_spare and codeword(c) and 0 <= z < ell
        ⇒ codeword(line(c, z)) and agree(n - d, line(c, z), c) and line(c, z)[n - d] == z""",
        by="""zero_checks(c); zero_checks(slopes); zero_checks(line(c, z));
        still_vanish(d - 1, c, z - c[n - d], slopes); z % ell;
        residues_vanish(mix(c, z - c[n - d], slopes))""",
    ),
    Lemma(
        "only_line(c[], y[])",
        """has_spare and codeword(c) and codeword(y) and agree(n - d, c, y)
        ⇒ 0 <= y[n - d] < ell and agree(n, y, line(c, y[n - d]))""",
        by="zero_checks(y); on_line(c, y[n - d]); one_solution(y, line(c, y[n - d]))",
    ),
    Lemma(
        "steep(p)",
        "has_spare and n - d < p < n ⇒ slopes[p] ≢ 0",
        by="""zero_checks(slopes); sparse(n, slopes, n - d, p); vanishing(slopes, d - 1);
        slopes[n - d]""",
    ),
    Define(
        "stays_in(c[], step, end)",
        "all(residues(mix(c, step, slopes))[i] < base for i in range(end) if i > n - d)",
    ),
    Define("no_overflow(c[], z)", "stays_in(c, z - c[n - d], n)"),
    Define("all_barred(c[], end)", "all(not no_overflow(c, z) for z in range(end))"),
    # A barred z is known by the check that overflows, and by how much.
    Define("culprit(c[], z)", "witness(no_overflow(c, z))"),
    Define("excess(c[], z)", "line(c, z)[culprit(c, z)] - base"),
    Define(
        "holes(c[])",
        "[(culprit(c, z) - (n - d + 1)) * (ell - base) + excess(c, z) for z in range(base)]",
    ),
    Lemma(
        "in_holes(c[])",
        "has_spare and all_barred(c, base) ⇒ in_range(base, holes(c), (d - 1) * (ell - base))",
        by="at(_); next_multiple(culprit(c, _) - (n - d + 1), d - 1, ell - base)",
    ),
    Lemma(
        "own_hole(c[], z, w)",
        """has_spare and 0 <= z < w < base and not no_overflow(c, z) and not no_overflow(c, w)
        ⇒ holes(c)[z] != holes(c)[w]""",
        by="""same_digit(culprit(c, z) - (n - d + 1), excess(c, z),
            culprit(c, w) - (n - d + 1), excess(c, w), ell - base);
        steep(culprit(c, z)); same_step(z, w, c[n - d]);
        cancels(c[culprit(c, z)], z - c[n - d], w - c[n - d], slopes[culprit(c, z)])""",
    ),
    Lemma(
        "same_step(z, w, c)",
        "0 <= z < w < ell ⇒ z - c ≢ w - c",
        by="(w - c - (z - c)) % ell",
    ),
    Lemma(
        "one_is_left(c[])",
        "has_spare ⇒ not all_barred(c, base)",
        by="""in_holes(c); pigeonhole(holes(c)[:base], (d - 1) * (ell - base));
        next_multiple(d - 1, d, ell - base);
        at(earlier(holes(c)[:base])); at(later(holes(c)[:base]));
        own_hole(c, earlier(holes(c)[:base]), later(holes(c)[:base]))""",
    ),
    Function(
        "are_slopes",
        shares="slopes",
        post=["result == (1 if right_slopes else 0)"],
        loops=[["in_range(done, slopes, q) and all(slopes[i] == 0 for i in range(min(done, k)))"]],
        by={"return": "is_codeword(slopes)"},
    ),
    Function(
        "first_overflow",
        shares="base slopes",
        post=["(result is None) == stays_in(codeword, step, n)"],
        loops=[["stays_in(codeword, step, n - d + 1 + done)"]],
        by={"return": "residues(mix(codeword, step, slopes))[i]"},
    ),
    Define(
        "is_first(y[], c[], z)",
        "0 <= z < base and agree(n, y, line(c, z)) and no_overflow(c, z) and all_barred(c, z)",
    ),
    Function(
        "least_spare",
        shares="base slopes",
        pre=["has_spare and codeword(codeword)"],
        post=["is_first(result, codeword, result[n - d])"],
        loops=[["all_barred(codeword, done)"]],
        by={"keep 1": "at(_)", "return": "one_is_left(codeword); on_line(codeword, spare)"},
    ),
    Lemma(
        "first_is_codeword(y[], c[])",
        """has_spare and codeword(c) and is_first(y, c, y[n - d])
        ⇒ codeword(y) and agree(n - d, y, c) and (not in_base(n - d, c) or in_base(n, y))""",
        by="on_line(c, y[n - d]); equal_codewords(y, line(c, y[n - d]))",
    ),
    Lemma(
        "no_rival(y[], c[], rival[])",
        """has_spare and codeword(c) and is_first(y, c, y[n - d])
        and codeword(rival) and in_base(n, rival) and agree(n - d, y, rival)
        ⇒ y[n - d] <= rival[n - d]""",
        by="first_is_codeword(y, c); only_line(c, rival); at(rival[n - d])",
    ),
    Lemma(
        "first_is_encoded(y[], c[])",
        "has_spare and codeword(c) and is_first(y, c, y[n - d]) and in_base(n, y) ⇒ spare_word(y)",
        by="first_is_codeword(y, c); no_rival(y, c, witness(is_least(y)))",
    ),
    Lemma(
        "one_spare_word(y[], z[])",
        "has_spare and spare_word(y) and spare_word(z) and agree(n - d, y, z) ⇒ agree(n, y, z)",
        by="at(y); at(z); symmetric(n - d, y, z); one_solution(y, z)",
    ),
    Function(
        "encode_spare",
        shares="base slopes",
        by={
            "return": """first_is_codeword(result, codeword); first_is_encoded(result, codeword);
            one_spare_word(result, sent)"""
        },
    ),
    Lemma(
        "finds_sent(y[], c[])",
        """has_spare and codeword(c) and is_first(y, c, y[n - d]) and spare_word(sent)
        and agree(n, c, sent) ⇒ agree(n, y, sent) and in_base(n, y)""",
        by="first_is_codeword(y, c); first_is_encoded(y, c); one_spare_word(y, sent)",
    ),
    Function(
        "decode_spare",
        shares="base slopes word erasures",
        by={
            "return": """at(sent); first_is_encoded(candidate, codeword);
            finds_sent(candidate, codeword); equal_errors(n, candidate)"""
        },
    ),
]
