"""The syndromes are the power sums of the error e = word − sent.

For j ≥ 1 that is linearity. Check 0 is known only mod M, but Σe lies in a window of at most M
numbers, so the lift finds it.

Eliminating a locator c from the syndromes multiplies each g[i] by K[i] − c.
That cancels the position whose locator is c, and no other. Once the erasures are cancelled, what
is `left` of the error is nonzero only where a symbol is wrong.
"""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Recursive, Step

STEPS: list[Step] = [
    Define("f", "len(erasures)"),
    Define("e", "[word[i] - sent[i] for i in range(n)]"),
    Define("explains(g[], s[:])", "all(s[j] ≡ T(j, g) for j in range(len(s)))"),
    Define("received", "f >= 0 and in_alphabet(word) and all(word[i] == 0 for i in erasures)"),
    Lemma(
        "linear(m, j)",
        "S(m, j, e) == S(m, j, word) - S(m, j, sent)",
        induct="m",
        by="""ring(power(j, K[m]) * (word[m] - sent[m])
            == power(j, K[m]) * word[m] - power(j, K[m]) * sent[m])""",
    ),
    Define("erased(m)", "among(m, f, erasures)"),
    # How far that many symbols can move the sum.
    Define("reach(count)", "times(count, q - 1)"),
    Lemma(
        "further(count, more)",
        "count <= more ⇒ reach(count) <= reach(more)",
        by="unfold(reach(count)); unfold(reach(more))",
    ),
    Lemma(
        "reaches_add(count, more)",
        "reach(count + more) == reach(count) + reach(more)",
        by="ring(reach(count + more) == reach(count) + reach(more))",
    ),
    Lemma(
        "wide_enough",
        "M == ell or reach(d - 1) < M",
        by="unfold(is_code); unfold(reach(d - 1))",
    ),
    Lemma(
        "window(m)",
        """m <= n and received and in_alphabet(sent)
        ⇒ -reach(errors_in(m, sent) + erased(m)) <= S(m, 0, e) <= reach(errors_in(m, sent))""",
        induct="m",
        by="reaches_add(errors_in(m, sent), 1); reaches_add(errors_in(m, sent) + erased(m), 1)",
    ),
    Define(
        "within(radius)",
        "received and codeword(sent) and errors_in(n, sent) <= radius and 2 * radius + f < d",
    ),
    Lemma(
        "in_window(radius)",
        "within(radius) ⇒ M == ell or 0 <= T(0, e) + reach(radius + f) < M",
        by="""is_codeword(sent); window(n); few_among(f, n, erasures); wide_enough();
        further(errors_in(n, sent) + erased(n), radius + f); further(errors_in(n, sent), radius);
        reaches_add(radius, radius + f); further(radius + (radius + f), d - 1)""",
    ),
    Lemma(
        "same_window(first, second, low)",
        "first % M == second % M and 0 <= first + low < M and 0 <= second + low < M"
        " ⇒ first == second",
        by="(first + low) % M; (second + low) % M",
    ),
    Function("lift", by={"return": "((residue + reach) - reach) % modulus"}),
    Define("sum_gap(j)", "T(j, word) - T(j, sent)"),
    Define("fits(sums[], damaged)", "are_checks(sums, d - 1, word) and within(damaged - f)"),
    Function(
        "syndromes",
        post=["fits(sums, damaged) ⇒ explains(e, result)"],
        loops=[
            [
                "len(syndrome) == done + 1 and all(0 <= s < ell for s in syndrome)",
                "fits(sums, damaged) ⇒ explains(e, syndrome)",
            ]
        ],
        by={
            "start 1": """is_codeword(sent); linear(n, 0); sum_gap(0) % M;
            in_window(damaged - f); same_window(total, T(0, e), reach(damaged))""",
            "keep 1": "is_codeword(sent); linear(n, j); sum_gap(j) % ell",
        },
    ),
    Define("scaled(g[], c)", "[g[i] * (K[i] - c) for i in range(n)]"),
    Lemma(
        "scaled_sum(m, j, g[], c)",
        "j >= 0 ⇒ S(m, j, scaled(g, c)) == S(m, j + 1, g) - c * S(m, j, g)",
        induct="m",
        by="""ring(
            S(m, j + 1, g) - c * S(m, j, g) + power(j, K[m]) * (g[m] * (K[m] - c))
            == S(m, j + 1, g) + power(j, K[m]) * K[m] * g[m]
            - c * (S(m, j, g) + power(j, K[m]) * g[m]))""",
    ),
    Define(
        "eliminates(new[:], s[], c)", "all(new[j] ≡ s[j + 1] - c * s[j] for j in range(len(new)))"
    ),
    Function("eliminate", post=["eliminates(result, syndrome, locator)"]),
    Lemma(
        "eliminated(new[:], s[:], c, g[])",
        """explains(g, s) and len(new) < len(s) and eliminates(new, s, c)
        ⇒ explains(scaled(g, c), new)""",
        by="scaled_sum(n, _, g, c)",
    ),
    # The error, with the first r of these positions cancelled.
    Recursive("cancelled(r, places[])", "e", "scaled(previous, K[places[r]])"),
    Lemma(
        "cancelled_at(r, places[:], i)",
        """r <= len(places) and all_positions(places) and 0 <= i < n
        ⇒ (cancelled(r, places)[i] ≡ 0) == (e[i] ≡ 0 or i in places[:r])""",
        induct="r",
        by="apart(i, places[r])",
    ),
    Lemma(
        "only_those(r, places[:])",
        """0 <= r <= len(places) and all_positions(places) ⇒ all(
            (cancelled(r, places)[i] ≡ 0) == (e[i] ≡ 0 or i in places[:r]) for i in range(n))""",
        by="cancelled_at(r, places, _)",
    ),
    Define("left", "cancelled(f, erasures)"),
    Lemma(
        "few_left(m)",
        "m <= n and f >= 0 and all_positions(erasures) ⇒ weight(m, left) <= errors_in(m, sent)",
        induct="m",
        by="cancelled_at(f, erasures, m)",
    ),
]
