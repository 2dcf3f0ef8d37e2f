"""`encode_direct` and `append_checks`.

A codeword is near the message with its checks erased just if it starts with that message. There is
one, by `solving`, or by subtraction if the only check is mod q. So `decode` returns it.
"""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Step

STEPS: list[Step] = [
    Lemma("symmetric(m, y[], z[])", "agree(m, y, z) ⇒ agree(m, z, y)"),
    Define("balanced(g[])", "[g[i] if i < n - 1 else -S(n - 1, 0, g) % q for i in range(n)]"),
    Define("completes(g[], y[])", "codeword(y) and agree(n - d + 1, y, g)"),
    Lemma(
        "one_check(g[])",
        "solvable_code and d == 2 and in_range(n - 1, g, q) ⇒ completes(g, balanced(g))",
        by="""is_codeword(balanced(g)); unfold(T(0, balanced(g))); b[0];
        equal_sums(n - 1, 0, balanced(g), g); (S(n - 1, 0, g) + -S(n - 1, 0, g) % q) % q;
        (S(n - 1, 0, g) + -S(n - 1, 0, g)) % q""",
    ),
    Define("filled(g[])", "residues(solution(d - 1, g))"),
    Lemma(
        "many_checks(g[])",
        "is_field_code and in_range(n - d + 1, g, q) ⇒ completes(g, filled(g))",
        by="solved(d - 1, g); residues_vanish(solution(d - 1, g)); zero_checks(filled(g))",
    ),
    Define("is_tail(s[:])", "len(s) == d - 1 and all(s[h] == n - d + 1 + h for h in range(d - 1))"),
    Lemma(
        "tail_erased(m, y[], w[], s[:])",
        """is_tail(s) and m <= n and n >= d ⇒ errors_between(m, y, w, s) >= 0
        and (errors_between(m, y, w, s) == 0) == agree(min(m, n - d + 1), y, w)""",
        induct="m",
        by="s[m - (n - d + 1)]",
    ),
    Function(
        "encode_direct",
        pre=["solvable_code"],
        post=[
            "result is not None and len(result) == n and completes(message, result)",
        ],
        loops=[
            [
                "len(padded) == len(message) + done",
                """all(padded[i] == (message[i] if i < len(message) else 0)
                    for i in range(len(padded)))""",
            ]
        ],
        by={
            "return": """one_check(message); many_checks(message);
            at(balanced(message)); tail_erased(n, balanced(message), padded, erasures);
            at(filled(message)); tail_erased(n, filled(message), padded, erasures);
            at(sent); tail_erased(n, sent, padded, erasures);
            tail_erased(n, codeword, padded, erasures)"""
        },
    ),
    Function(
        "append_checks",
        shares="message checks",
        loops=[
            [
                "len(word) == len(message) + done and agree(len(word), word, joined)",
                "in_range(len(word), word, q)",
            ]
        ],
        by={
            "return": """is_codeword(joined); is_codeword(word); joined[len(word)];
            equal_codewords(word, joined); equal_codewords(joined, word);
            symmetric(n, word, joined)"""
        },
    ),
]
