"""Power sums and weights of any sequence g, `checksums`, and the lists of erasures and errors.

S(m, j, g) is Σ K[i]^j·g[i] over i < m, and weight(m, g) counts the g[i] that are not 0 mod ℓ.
"""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Recursive, Step

STEPS: list[Step] = [
    Define("T(j, g[])", "S(n, j, g)"),
    Define("W(g[])", "weight(n, g)"),
    Define("all_zero(g[])", "all(g[i] ≡ 0 for i in range(n))"),
    Define("in_alphabet(y[])", "all(0 <= y[i] < q for i in range(n))"),
    Define("all_positions(places[:])", "all(0 <= i < n for i in places)"),
    Define("all_different(s[:])", "all(s[h] not in s[:h] for h in range(len(s)))"),
    Lemma(
        "apart(i, h)",
        "0 <= i < n and 0 <= h < n and K[i] ≡ K[h] ⇒ i == h",
        by="distinct(i, h); unfold(is_code)",
    ),
    Lemma("zero_sum(m, j, g[])", "m <= n and all_zero(g) ⇒ S(m, j, g) ≡ 0", induct="m"),
    Lemma(
        "congruent_sums(m, j, g[], h[])",
        "m <= n and all(g[i] ≡ h[i] for i in range(n)) ⇒ S(m, j, g) ≡ S(m, j, h)",
        induct="m",
    ),
    Lemma("natural_weight(m, g[])", "weight(m, g) >= 0", induct="m"),
    Lemma(
        "lighter(m, g[], h[])",
        "m <= n and all(g[i] ≡ 0 for i in range(n) if h[i] ≡ 0) ⇒ weight(m, g) <= weight(m, h)",
        induct="m",
    ),
    Lemma(
        "vanishing(g[], w)",
        "W(g) <= w and vanish(w, g) ⇒ all_zero(g)",
        by="vandermonde(g, w, _); unfold(is_code)",
    ),
    Lemma("weightless(g[])", "W(g) <= 0 ⇒ all_zero(g)", by="vanishing(g, 0)"),
    # The check sums.
    Define(
        "powers_agree(sums[], count, y[])",
        "all(sums[j] == T(j, y) % ell for j in range(count) if j >= 1)",
    ),
    Define(
        "are_checks(sums[], count, y[])", "sums[0] == T(0, y) % M and powers_agree(sums, count, y)"
    ),
    Lemma(
        "is_codeword(y[])",
        "codeword(y) == (in_alphabet(y) and are_checks(b, d - 1, y))",
        by="unfold(codeword(y)); reduced(_)",
    ),
    Lemma(
        "reduced(j)",
        "0 <= b[0] < M and (0 <= b[j] < ell or not 1 <= j < d - 1)",
        by="unfold(is_code); at(j - 1)",
    ),
    Lemma("plain_total(m, y[])", "total(m, y) == S(m, 0, y)", induct="m"),
    Lemma(
        "weighted_total(m, j, terms[], y[])",
        """m <= n and all(terms[i] ≡ power(j, K[i]) * y[i] for i in range(n))
        ⇒ total(m, terms) ≡ S(m, j, y)""",
        induct="m",
        by="(total(m, terms) + terms[m]) % ell",
    ),
    Function(
        "checksums",
        shares="word",
        post=["are_checks(result, d - 1, word)"],
        loops=[["len(sums) == done + 1", "are_checks(sums, done + 1, word)"]],
        by={
            "start 1": "plain_total(n, word)",
            "keep 1": "weighted_total(n, done + 1, [weights[i] * word[i] for i in range(n)], word)",
        },
    ),
    # How many of the first m positions are among the first r entries of s.
    Recursive("among(m, r, s[])", "0", "previous + (1 if m in s[:r] else 0)"),
    Lemma("none_among(m, s[])", "among(m, 0, s) == 0", induct="m"),
    Lemma(
        "one_more_among(m, r, s[])",
        """r >= 0 ⇒ among(m, r + 1, s)
        == among(m, r, s) + (1 if 0 <= s[r] < m and s[r] not in s[:r] else 0)""",
        induct="m",
    ),
    Lemma(
        "few_among(r, m, s[])",
        "m >= 0 ⇒ among(m, r, s) <= r",
        induct="r",
        by="none_among(m, s); one_more_among(m, r, s)",
    ),
    Define("in_order(s[:])", "all(s[h] < s[h + 1] for h in range(len(s) - 1))"),
    Function(
        "list_erasures",
        loops=[
            [
                "len(word) == done and in_order(erasures)",
                "all(word[i] == (0 if received[i] is None else received[i]) for i in range(done))",
                "all(i in erasures for i in range(done) if received[i] is None)",
                "all(0 <= i < done and received[i] is None for i in erasures)",
            ]
        ],
        by={"keep 1": "erasures[len(old_erasures)]"},
    ),
    Define(
        "lists_errors(places[:], end, y[])",
        """len(places) == errors_in(end, y) and in_order(places)
        and all(0 <= i < end and i not in erasures and word[i] != y[i] for i in places)""",
    ),
    Function(
        "differences",
        shares="word erasures",
        post=["result is None or lists_errors(result, len(word), candidate)"],
        loops=[
            [
                "lists_errors(errors, done, candidate)",
                "all(0 <= candidate[i] < q for i in range(done))",
            ]
        ],
    ),
]
