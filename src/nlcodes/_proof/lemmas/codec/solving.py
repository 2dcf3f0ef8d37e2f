"""The Vandermonde system has exactly one solution: the last d−1 symbols settle the checks.

Suppose that changing the last r entries can make r sums vanish, whatever the others are. Do so for
a word g, and for the unit word just before those entries. The second has weight r + 1 at most, so
by the Vandermonde lemma its next sum is not 0. A multiple of it then cancels the next sum of g.
"""

from nlcodes._proof.lemmas.tactics.steps import Choose, Define, Lemma, Step

STEPS: list[Step] = [
    # First, products, the pigeonhole principle, and inverses mod ℓ.
    Lemma(
        "same_digit(a, r, c, s, size)",
        "0 <= r < size and 0 <= s < size and a * size + r == c * size + s ⇒ a == c and r == s",
        by="next_multiple(a, c, size); next_multiple(c, a, size)",
    ),
    Lemma("among_at_most(m, r, s[])", "among(m, r, s) <= m", induct="m"),
    Lemma(
        "all_among(r, m, s[:])",
        """m >= 0 and r <= len(s) and in_range(len(s), s, m) and all_different(s)
        ⇒ among(m, r, s) == r""",
        induct="r",
        by="none_among(m, s); one_more_among(m, r, s)",
    ),
    # Two places at which the list has one value, if there are any.
    Define("later(s[:])", "witness(all_different(s))"),
    Define("earlier(s[:])", "witness(s[later(s)] not in s[:later(s)])"),
    Lemma(
        "pigeonhole(s[:], holes)",
        """len(s) > holes >= 0 and in_range(len(s), s, holes)
        ⇒ 0 <= earlier(s) < later(s) < len(s) and s[earlier(s)] == s[later(s)]""",
        by="all_among(len(s), holes, s); among_at_most(holes, len(s), s)",
    ),
    Lemma(
        "cancels(c, z, w, u)",
        "u ≢ 0 and c + z * u ≡ c + w * u ⇒ z ≡ w",
        by="ring(c + z * u - (c + w * u) == (z - w) * u)",
    ),
    # If z·u were never 1, its ℓ different values would lie among the other ℓ − 1 residues.
    Choose("reciprocal(u)", "z", "z * u ≡ 1"),
    Define("missing_one(u)", "[(-1 + z * u) % ell - 1 for z in range(ell)]"),
    Lemma(
        "never_one(u)",
        "reciprocal(u) * u ≢ 1 ⇒ in_range(ell, missing_one(u), ell - 1)",
        by="reciprocal_fits(u, _); ring(-1 + _ * u == _ * u - 1)",
    ),
    Lemma(
        "invertible(u)",
        "u ≢ 0 ⇒ reciprocal(u) * u ≡ 1",
        by="""never_one(u); pigeonhole(missing_one(u)[:ell], ell - 1);
        cancels(-1, earlier(missing_one(u)[:ell]), later(missing_one(u)[:ell]), u)""",
    ),
    # The system itself.
    Define("mix(g[], c, h[])", "[g[i] + c * h[i] for i in range(n)]"),
    Lemma(
        "mixed_sum(m, j, g[], c, h[])",
        "S(m, j, mix(g, c, h)) == S(m, j, g) + c * S(m, j, h)",
        induct="m",
        by="""ring(S(m, j, g) + c * S(m, j, h) + power(j, K[m]) * (g[m] + c * h[m])
            == S(m, j, g) + power(j, K[m]) * g[m] + c * (S(m, j, h) + power(j, K[m]) * h[m]))""",
    ),
    Lemma(
        "still_vanish(r, g[], c, h[])",
        "vanish(r, g) and vanish(r, h) ⇒ vanish(r, mix(g, c, h))",
        by="mixed_sum(n, _, g, c, h)",
    ),
    Define("starts_zero(m, g[])", "all(g[i] ≡ 0 for i in range(m))"),
    Lemma(
        "sparse(m, g[], start, p)",
        """start >= 0 and starts_zero(start, g)
        ⇒ weight(m, g) <= max(0, m - start) - (1 if start <= p < m and g[p] ≡ 0 else 0)""",
        induct="m",
    ),
    Lemma(
        "determined(r, g[])",
        "0 <= r <= n and starts_zero(n - r, g) and vanish(r, g) ⇒ all_zero(g)",
        by="sparse(n, g, n - r, n); vanishing(g, r)",
    ),
    Define("solves(r, g[], y[])", "agree(n - r, y, g) and vanish(r, y)"),
    Choose("solution(r, g[])", "y[]", "solves(r, g, y)"),
    Define("unit(r)", "[1 if i == n - r - 1 else 0 for i in range(n)]"),
    Lemma(
        "pivot(r, u[])",
        "0 <= r < n and solves(r, unit(r), u) ⇒ T(r, u) ≢ 0",
        by="determined(r + 1, u); u[n - r - 1]",
    ),
    Define("improved(r, y[], u[])", "mix(y, -T(r, y) * reciprocal(T(r, u)), u)"),
    Lemma(
        "one_more_solved(r, g[], y[], u[])",
        """0 <= r < n and solves(r, g, y) and solves(r, unit(r), u)
        ⇒ solves(r + 1, g, improved(r, y, u))""",
        by="""pivot(r, u); invertible(T(r, u));
        mixed_sum(n, _, y, -T(r, y) * reciprocal(T(r, u)), u);
        ring(T(r, y) + -T(r, y) * reciprocal(T(r, u)) * T(r, u)
            == T(r, y) - T(r, y) * (reciprocal(T(r, u)) * T(r, u)))""",
    ),
    Lemma(
        "solved(r, g[])",
        "r <= n ⇒ solves(r, g, solution(r, g))",
        induct="r",
        also_at={"g": "unit(r)"},
        by="""solution_fits(0, g, g); one_more_solved(r, g, solution(r, g), solution(r, unit(r)));
        solution_fits(r + 1, g, improved(r, solution(r, g), solution(r, unit(r))))""",
    ),
    # What that means for the codewords of a code over the whole field.
    Define("is_field_code", "solvable_code and q == ell"),
    Define("residues(g[])", "[g[i] % ell for i in range(n)]"),
    Lemma(
        "zero_checks(y[])",
        "is_field_code ⇒ codeword(y) == (in_alphabet(y) and vanish(d - 1, y))",
        by="is_codeword(y); at(0); b[witness(vanish(d - 1, y))]",
    ),
    Lemma(
        "residues_vanish(g[])",
        "vanish(d - 1, g) ⇒ vanish(d - 1, residues(g)) and in_range(n, residues(g), ell)",
        by="congruent_sums(n, _, residues(g), g)",
    ),
    Lemma(
        "one_solution(y[], z[])",
        "is_field_code and codeword(y) and codeword(z) and agree(n - d + 1, y, z) ⇒ agree(n, y, z)",
        by="""zero_checks(y); zero_checks(z); still_vanish(d - 1, y, -1, z);
        determined(d - 1, mix(y, -1, z)); negation(y, z, _);
        negation(y, z, witness(starts_zero(n - (d - 1), mix(y, -1, z))))""",
    ),
    Lemma(
        "negation(y[], z[], i)",
        "(mix(y, -1, z)[i] ≡ 0) == (y[i] ≡ z[i])",
        by="ring(y[i] + -1 * z[i] == y[i] - z[i])",
    ),
]
