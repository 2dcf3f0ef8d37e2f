"""The three claims as they are stated, on rows of bits, from what holds of rows of positions."""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Named, Step

STEPS: list[Step] = [
    Define("is_listed(y[], s[:])", "all((y[i] == 1) == (i in s) for i in range(n))"),
    Define("rows_listed(end, D[::], A[::])", "all(is_listed(D[j], A[j]) for j in range(end))"),
    Define("are_wide(end, D[::])", "all(len(D[j]) == n for j in range(end))"),
    Named("lists(D[::], A[::])", "0 <= len(D) == len(A) and rows_listed(len(D), D, A)"),
    Function(
        "lists_ones",
        post=[
            """result == 0
            or n >= 0 and lists(matrix, rows) and fits(rows) and are_wide(len(matrix), matrix)"""
        ],
        loops=[
            [
                "rows_listed(done, matrix, rows) and are_wide(done, matrix)",
                "all(inside(rows[j], n) for j in range(done))",
            ]
        ],
        by={
            "keep 1": "is_listed(matrix[done], row); inside(row, n)",
            "return": "unfold(lists(matrix, rows)); unfold(fits(rows))",
        },
    ),
    Lemma(
        "row_listed(D[::], A[::], j)",
        """lists(D, A) ⇒ 0 <= len(D) == len(A)
        and implies(0 <= j < len(D), is_listed(D[j], A[j]))""",
        by="unfold(lists(D, A)); at(j)",
    ),
    Lemma(
        "passes_row(D[::], A[::], y[], j)",
        "lists(D, A) and dense_passes(D, y) and 0 <= j < len(A) ⇒ not odd(n, word_of(A[j]), y)",
        by="""row_listed(D, A, j); linear(n, y, D[j], word_of(A[j]), 0, y);
        symmetric(n, y, D[j]); symmetric(n, y, word_of(A[j]))""",
    ),
    Lemma(
        "same_checks(D[::], A[::], y[])",
        "lists(D, A) and dense_passes(D, y) ⇒ passes(A, y)",
        by="passes_all(A, y); passes_row(D, A, y, first_broken(A, y))",
    ),
    Lemma(
        "same_bit(k, D[::], A[::], a[], i)",
        """lists(D, A) and k <= len(D) and 0 <= i < n
        ⇒ dense_in_sum(D, k, a, i) == of_sum(k, A, a, i)""",
        induct="k",
        by="row_listed(D, A, k)",
    ),
    Lemma(
        "same_sum(D[::], A[::], y[], a[])",
        "lists(D, A) ⇒ dense_is_sum(D, y, a) == is_sum(A, y, a)",
        by="row_listed(D, A, 0); same_bit(len(D), D, A, a, _)",
    ),
    Lemma(
        "same_span(D[::], A[::], y[])",
        "lists(D, A) ⇒ dense_is_sum(D, y, dense_choice(D, y)) == spans(A, y)",
        by="""unfold(spans(A, y)); same_sum(D, A, y, dense_choice(D, y));
        same_sum(D, A, y, summands(A, y)); summands_fits(A, y, dense_choice(D, y));
        dense_choice_fits(D, y, summands(A, y))""",
    ),
    Lemma(
        "only_zero(trivial[::], y[])",
        "len(trivial) == 0 and spans(trivial, y) ⇒ W(y) == 0",
        by="""unfold(spans(trivial, y)); weightless(n, y);
        of_sum(0, trivial, summands(trivial, y), witness(is_zero(n, y)))""",
    ),
    Function(
        "accepts_checks",
        by={
            "return": """same_checks(parity_check, rows, x);
            none_lighter(rows, no_rows, distance, x); only_zero(no_rows, x)"""
        },
    ),
    Function(
        "accepts_generator",
        by={
            "return": """same_span(generator, words, x);
            none_lighter(rows, no_rows, distance, x); only_zero(no_rows, x)"""
        },
    ),
    Function(
        "accepts_css",
        by={
            "return": """same_checks(hx, x_rows, x); same_checks(hz, z_rows, x);
            same_span(hx, x_rows, x); same_span(hz, z_rows, x);
            none_lighter(z_rows, x_rows, distance, x); none_lighter(x_rows, z_rows, distance, x);
            carried(exchange, z_rows, x_rows, x_rows, z_rows, x);
            none_lighter(z_rows, x_rows, distance, pulled(x, exchange))"""
        },
    ),
]
