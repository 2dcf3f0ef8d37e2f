"""`is_transpose` and `are_codewords`: what is checked of the matrices before the first step."""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Named, Step

STEPS: list[Step] = [
    Define("in_columns(j, s[:])", "all(0 <= i < n and j in columns[i] for i in s)"),
    Define("in_rows(i, s[:])", "all(0 <= j < m and i in rows[j] for j in s)"),
    Define("rows_fit(end)", "all(in_columns(j, rows[j]) for j in range(end))"),
    Define("columns_fit(end)", "all(in_rows(i, columns[i]) for i in range(end))"),
    Named("transposed", "m >= 0 and len(columns) == n and rows_fit(m) and columns_fit(n)"),
    Function(
        "is_transpose",
        post=["result == 0 or transposed"],
        loops=[
            ["rows_fit(done)"],
            ["in_columns(j, row[:done])"],
            ["columns_fit(done)"],
            ["in_rows(i, column[:done])"],
        ],
        by={"return": "unfold(transposed)"},
    ),
    Lemma("row_inside(j)", "transposed and 0 <= j < m ⇒ inside(rows[j], n)", "unfold(transposed)"),
    Lemma(
        "rows_inside()",
        "transposed ⇒ m >= 0 and len(columns) == n and fits(rows)",
        by="unfold(transposed); unfold(fits(rows))",
    ),
    Lemma(
        "column_inside(i)",
        "transposed and 0 <= i < n ⇒ inside(columns[i], m)",
        by="unfold(transposed)",
    ),
    Lemma(
        "mirrored(j, i)",
        "transposed and 0 <= j < m and 0 <= i < n ⇒ (i in rows[j]) == (j in columns[i])",
        by="unfold(transposed)",
    ),
    # Syndromes.
    Define("breaks(j, y[])", "odd(n, word_of(rows[j]), y)"),
    Named(
        "is_syndrome(s[:], y[])", "len(s) == m and all(s[j] == bit(breaks(j, y)) for j in range(m))"
    ),
    Define("first_wrong(s[], y[])", "witness(all(s[j] == bit(breaks(j, y)) for j in range(m)))"),
    Lemma(
        "no_syndrome(s[:], c[])",
        "len(s) == m and are_zeros(s) ⇒ is_syndrome(s, word_of(c[:0]))",
        by="""unfold(is_syndrome(s, word_of(c[:0])));
        apart(n, word_of(rows[first_wrong(s, word_of(c[:0]))]), word_of(c[:0]))""",
    ),
    Lemma(
        "moved(new[:], old[:], z[], y[], p)",
        """transposed and 0 <= p < n and is_syndrome(old, y) and flips(new, old, columns[p])
        and agree_but_at(n, y, z, p) and (y[p] == 1) != (z[p] == 1) ⇒ is_syndrome(new, z)""",
        by="""unfold(is_syndrome(old, y)); unfold(is_syndrome(new, z));
        one_flip(n, word_of(rows[first_wrong(new, z)]), y, z, p);
        mirrored(first_wrong(new, z), p)""",
    ),
    # Codewords.
    Define("codeword(y[])", "passes(rows, y)"),
    Lemma(
        "no_ones(s[:], y[])",
        "is_syndrome(s, y) and 1 not in s ⇒ codeword(y)",
        by="unfold(is_syndrome(s, y)); passes_all(rows, y)",
    ),
    Lemma(
        "closed(w[], y[], z[])",
        "codeword(y) and codeword(z) and combines(w, y, 1, z) ⇒ codeword(w)",
        by="""passes_all(rows, w); linear(n, word_of(rows[first_broken(rows, w)]), w, y, 1, z);
        passes_one(rows, first_broken(rows, w), y); passes_one(rows, first_broken(rows, w), z)""",
    ),
    Define("is_listed_codeword(s[:])", "inside(s, n) and codeword(word_of(s))"),
    Define("trivial_fit(end)", "all(is_listed_codeword(trivial[r]) for r in range(end))"),
    Named("commute", "trivial_fit(len(trivial))"),
    Lemma(
        "commute_at(j, r)",
        """commute and 0 <= j < m and 0 <= r < len(trivial)
        ⇒ not odd(n, word_of(trivial[r]), word_of(rows[j]))""",
        by="""unfold(commute); passes_one(rows, j, word_of(trivial[r]));
        symmetric(n, word_of(trivial[r]), word_of(rows[j]))""",
    ),
    Lemma(
        "spanned_at(j, y[])",
        "commute and 0 <= j < m and spans(trivial, y) ⇒ not breaks(j, y)",
        by="""orthogonal(trivial, word_of(rows[j]), y); passes_all(trivial, word_of(rows[j]));
        commute_at(j, first_broken(trivial, word_of(rows[j])))""",
    ),
    Lemma(
        "spanned(y[])",
        "commute and spans(trivial, y) ⇒ codeword(y)",
        by="passes_all(rows, y); spanned_at(first_broken(rows, y), y)",
    ),
    Function(
        "are_codewords",
        post=[
            "result == 0 or transposed and commute and fits(rows) and fits(trivial)",
            "result != 0 and spans(trivial, x) ⇒ codeword(x)",
        ],
        loops=[
            ["trivial_fit(done)"],
            [
                "len(syndrome) == m and inside(word[:done], n)",
                "is_syndrome(syndrome, word_of(word[:done]))",
            ],
        ],
        by={
            "start 2": "no_syndrome(syndrome, word)",
            "index": "rows_inside()",
            "call flipped": "rows_inside(); column_inside(i)",
            "keep 2": """moved(
                syndrome, old_syndrome, word_of(word[: done + 1]), word_of(word[:done]), i)""",
            "keep 1": "no_ones(syndrome, word_of(word))",
            "return": "unfold(commute); unfold(fits(trivial)); rows_inside(); spanned(x)",
        },
    ),
]
