"""`locate`, `apply`, `accept` and `decode`.

`accept` passes a candidate just if it is a codeword in the radius, which makes `decode` sound
whatever was located. If `sent` is such a codeword, `locate` finds the whole error, and so makes it
the candidate.
"""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Step

STEPS: list[Step] = [
    Lemma(
        "all_found(places[:])",
        """f >= 0 and all_positions(erasures) and all(i in places for i in erasures)
        and all(left[i] ≡ 0 or i in places for i in range(n)) ⇒ covers(places)""",
        by="cancelled_at(f, erasures, _)",
    ),
    Function(
        "locate",
        shares="erasures",
        post=[
            "explains(e, syndrome) and W(left) <= radius ⇒ repairs(firsts(result), seconds(result))"
        ],
        loops=[
            [
                "len(remaining) == d - 1 - done",
                "explains(e, syndrome) ⇒ explains(cancelled(done, erasures), remaining)",
            ],
            [
                "len(positions) <= f + done",
                "all_positions(positions) and all_different(positions)",
                "all(i in positions for i in erasures)",
                "all(i in positions for i in roots[:done])",
            ],
        ],
        by={
            "keep 1": "eliminated(remaining, old_remaining, K[i], cancelled(done, erasures))",
            "keep 2": "positions[len(old_positions)]",
            "return": "cancelled(0, erasures); weightless(left); all_found(positions)",
        },
    ),
    Define("agree(m, y[], z[])", "all(y[i] == z[i] for i in range(m))"),
    Define(
        "restores(places[:], values[])",
        "in_alphabet(word) and in_alphabet(sent) and repairs(places, values)",
    ),
    Function(
        "apply",
        shares="word",
        post=["restores(firsts(corrections), seconds(corrections)) ⇒ agree(n, result, sent)"],
        loops=[
            [
                "len(candidate) == n",
                """restores(firsts(corrections), seconds(corrections)) ⇒ all(
                    candidate[i] == sent[i]
                    or candidate[i] == word[i] and i not in firsts(corrections)[:done]
                    for i in range(n))""",
            ]
        ],
        by={
            "keep 1": "ring(word[position] - (word[position] - sent[position]) == sent[position])",
            "return": "(word[_] - sent[_]) % ell",
        },
    ),
    Function(
        "accept",
        shares="word erasures",
        post=[
            "(result is not None) == (codeword(candidate) and errors_in(n, candidate) <= radius)",
            "result is None or lists_errors(result, n, candidate)",
        ],
        by={"return": "is_codeword(candidate)"},
    ),
    Lemma("natural_errors(m)", "errors_in(m, sent) >= 0", induct="m"),
    Lemma("equal_sums(m, j, y[], z[])", "agree(m, y, z) ⇒ S(m, j, y) == S(m, j, z)", induct="m"),
    Lemma(
        "equal_codewords(y[], z[])",
        "agree(n, y, z) and codeword(z) ⇒ codeword(y)",
        by="""is_codeword(y); is_codeword(z); equal_sums(n, 0, y, z);
        equal_sums(n, witness(powers_agree(b, d - 1, y)), y, z)""",
    ),
    Lemma(
        "equal_errors(m, y[])",
        "agree(m, y, sent) ⇒ errors_in(m, y) == errors_in(m, sent)",
        induct="m",
    ),
    Function(
        "decode",
        by={
            "return": """natural_errors(n); is_codeword(sent); few_left(n);
            equal_codewords(candidate, sent); equal_errors(n, candidate)"""
        },
    ),
]
