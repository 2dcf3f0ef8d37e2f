"""The rules that bound v's weight: parity, the count of broken checks, and the two that cite."""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Recursive, Step

STEPS: list[Step] = [
    # A sum of checks is a check, and the check of all ones makes the weight even.
    Lemma("rounded(h, w)", "2 * h <= w ⇒ h <= w // 2"),
    Function(
        "largest_weight",
        pre=["fits(rows)"],
        post=["codeword(v) and W(v) < distance ⇒ W(v) <= result"],
        by={
            "return": """orthogonal(rows, v, total); parity(n, v, total);
            rounded(pairs(n, v, total), distance - 1)"""
        },
    ),
    # Each position of a word changes at most as many checks as its column lists. Among the first
    # r checks, this many are broken by the first k positions:
    Recursive("broken(r, k, y[])", "0", "previous + bit(odd(k, word_of(rows[r]), y))"),
    Lemma("none_broken(r, y[])", "broken(r, 0, y) == 0", induct="r"),
    Lemma(
        "more_broken(r, k, y[])",
        """transposed and r <= m and 0 <= k < n ⇒ broken(r, k + 1, y)
        <= broken(r, k, y) + (weight(r, word_of(columns[k])) if y[k] == 1 else 0)""",
        induct="r",
        by="mirrored(r, k)",
    ),
    Lemma(
        "products(u, c)",
        "u * c + c == (u + 1) * c and 0 * c == times(0, c)",
        by="unfold(u * c); unfold((u + 1) * c); unfold(times(0, c))",
    ),
    Lemma(
        "larger_product(u, w, c)",
        "u <= w and c >= 0 ⇒ u * c <= w * c",
        by="unfold(u * c); unfold(w * c)",
    ),
    Define(
        "bounds_columns(c, end)", "c >= 0 and all(0 <= len(columns[i]) <= c for i in range(end))"
    ),
    Lemma(
        "few_broken(k, y[], c)",
        "transposed and k <= n and bounds_columns(c, n) ⇒ broken(m, k, y) <= weight(k, y) * c",
        induct="k",
        by="""none_broken(m, y); more_broken(m, k, y); listed(len(columns[k]), columns[k], m);
        products(weight(k, y), c); rows_inside()""",
    ),
    Lemma(
        "sum_of_syndrome(r, s[:], c[:])",
        """codeword(v) and is_syndrome(s, word_of(c)) and r <= m
        ⇒ total(r, s) == broken(r, n, rest(c))""",
        induct="r",
        by="syndrome_of_rest(r, s, c)",
    ),
    Define(
        "is_node(s[:], c[:])",
        "transposed and len(c) >= 0 and is_path(c) and len(s) == m and is_syndrome(s, word_of(c))",
    ),
    Lemma(
        "too_many(s[:], c[:], spare, heaviest)",
        """is_node(s, c) and bounds_columns(heaviest, n) and total(len(s), s) > spare * heaviest
        and codeword(v) and has_all(c) ⇒ W(v) > len(c) + spare""",
        by="""sum_of_syndrome(m, s, c); few_broken(n, rest(c), heaviest); weight_of_rest(c);
        larger_product(W(rest(c)), spare, heaviest); rows_inside()""",
    ),
    # Each cited check adds a position of v to those that are taken.
    Define("part(c[:])", "[bit(v[i] == 1 and i in c) for i in range(n)]"),
    Define("no_other(s[:], c[:])", "all(v[i] != 1 or i in c for i in s)"),
    Define("is_below(c[:], b[:])", "codeword(v) and has_all(c) and has_none(b)"),
    Lemma(
        "mended(j, s[:], c[:])",
        """is_syndrome(s, word_of(c)) and 0 <= j < m and s[j] != 0 and codeword(v) and has_all(c)
        ⇒ not no_other(rows[j], c)""",
        by="syndrome_of_rest(j, s, c); apart(n, word_of(rows[j]), rest(c))",
    ),
    Lemma(
        "lighter_part(c[:])",
        "W(part(c)) <= W(v)",
        by="less_a_part(n, part(c), v); natural_weight(n, plus(v, part(c)))",
    ),
    Lemma(
        "whole_part(c[:])",
        "len(c) >= 0 and is_path(c) and has_all(c) ⇒ W(part(c)) == len(c)",
        by="listed(len(c), c, n); one_change(n, word_of(c), part(c), -1)",
    ),
    Function(
        "needs_more",
        pre=["n >= 0 and is_node(syndrome, chosen)"],
        post=["result != 0 and is_below(chosen, barred) ⇒ W(v) > len(chosen) + spare"],
        loops=[
            ["is_below(chosen, barred) ⇒ W(part(taken)) >= len(chosen) + done"],
            [
                "len(taken) >= before",
                "is_below(chosen, barred) ⇒ W(part(taken)) >= len(chosen) + done1",
                """is_below(chosen, barred) and not no_other(rows[j][:done], chosen)
                ⇒ len(taken) > before and W(part(taken)) > len(chosen) + done1""",
            ],
        ],
        by={
            "start 1": "whole_part(chosen)",
            "keep 2": """row_inside(j); taken[len(old_taken)];
            one_change(n, part(old_taken), part(taken), i)""",
            "keep 1": "mended(j, syndrome, chosen)",
            "return": "mended(j, syndrome, chosen); lighter_part(taken)",
        },
    ),
    # With the word in place of the chosen positions, v is still sought.
    Function(
        "gets_lighter",
        pre=["commute and fits(trivial) and is_path(chosen)"],
        post=["result != 0 and sought(v) ⇒ not has_all(chosen)"],
        by={
            "return": """still_sought(plus(rest(chosen), word), v, total);
            lightest(plus(rest(chosen), word)); triangle(n, rest(chosen), word);
            weight_of_rest(chosen); total_of_bits(n, word)""",
        },
    ),
]
