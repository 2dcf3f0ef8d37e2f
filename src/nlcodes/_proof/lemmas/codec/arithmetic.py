"""The pigeonhole principle, inverses mod ℓ, and products."""

from nlcodes._proof.lemmas.tactics.steps import Choose, Define, Lemma, Step

STEPS: list[Step] = [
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
]
