"""The row space and the null space of any matrix whose rows list their ones, and `sum_of`."""

from nlcodes._proof.lemmas.tactics.steps import (
    Choose,
    Define,
    Function,
    Lemma,
    Named,
    Recursive,
    Step,
)

STEPS: list[Step] = [
    Named("fits(A[::])", "all(inside(A[j], n) for j in range(len(A)))"),
    Lemma("row_fits(A[::], j)", "fits(A) and 0 <= j < len(A) ⇒ inside(A[j], n)", "unfold(fits(A))"),
    # The null space.
    Define("is_even(A[::], y[])", "all(not odd(n, word_of(A[j]), y) for j in range(len(A)))"),
    Named("passes(A[::], y[])", "is_even(A, y)"),
    Define("first_broken(A[::], y[])", "witness(is_even(A, y))"),
    Lemma(
        "passes_one(A[::], j, y[])",
        "passes(A, y) and 0 <= j < len(A) ⇒ not odd(n, word_of(A[j]), y)",
        by="unfold(passes(A, y)); at(j)",
    ),
    Lemma(
        "passes_all(A[::], y[])",
        """passes(A, y)
        or 0 <= first_broken(A, y) < len(A) and odd(n, word_of(A[first_broken(A, y)]), y)""",
        by="unfold(passes(A, y))",
    ),
    # The row space. Bit i of the sum of those among the first k rows at which `a` is 1:
    Recursive(
        "of_sum(k, A[::], a[], i)", "0 == 1", "previous != (a[k] == 1 and word_of(A[k])[i] == 1)"
    ),
    Define("size(A[::])", "max(len(A), 0)"),
    Define(
        "is_sum(A[::], y[], a[])", "all((y[i] == 1) == of_sum(size(A), A, a, i) for i in range(n))"
    ),
    Choose("summands(A[::], y[])", "a[]", "is_sum(A, y, a)"),
    Named("spans(A[::], y[])", "is_sum(A, y, summands(A, y))"),
    Define("unit(r)", "[bit(h == r) for h in range(n)]"),
    Lemma(
        "one_row(k, A[::], r, i)",
        "of_sum(k, A, unit(r), i) == (0 <= r < k and word_of(A[r])[i] == 1)",
        induct="k",
    ),
    Lemma(
        "zero_spanned(A[::], y[])",
        "is_zero(n, y) ⇒ spans(A, y)",
        by="""unfold(spans(A, y)); summands_fits(A, y, unit(-1));
        one_row(size(A), A, -1, witness(is_sum(A, y, unit(-1))))""",
    ),
    Lemma(
        "row_spanned(A[::], r)",
        "0 <= r < len(A) ⇒ spans(A, word_of(A[r]))",
        by="""unfold(spans(A, word_of(A[r]))); summands_fits(A, word_of(A[r]), unit(r));
        one_row(size(A), A, r, witness(is_sum(A, word_of(A[r]), unit(r))))""",
    ),
    Define("merged(a[], c, b[])", "[bit((a[h] == 1) != (c == 1 and b[h] == 1)) for h in range(n)]"),
    Lemma(
        "merged_sum(k, A[::], a[], c, b[], i)",
        """of_sum(k, A, merged(a, c, b), i)
        == (of_sum(k, A, a, i) != (c == 1 and of_sum(k, A, b, i)))""",
        induct="k",
    ),
    Lemma(
        "still_a_sum(A[::], w[], y[], c, z[], a[], b[])",
        """combines(w, y, c, z) and is_sum(A, y, a) and (c != 1 or is_sum(A, z, b))
        ⇒ is_sum(A, w, merged(a, c, b))""",
        by="merged_sum(size(A), A, a, c, b, _)",
    ),
    Lemma(
        "sum_spanned(A[::], w[], y[], c, z[])",
        "combines(w, y, c, z) and spans(A, y) and (c != 1 or spans(A, z)) ⇒ spans(A, w)",
        by="""unfold(spans(A, w)); unfold(spans(A, y)); unfold(spans(A, z));
        still_a_sum(A, w, y, c, z, summands(A, y), summands(A, z));
        summands_fits(A, w, merged(summands(A, y), c, summands(A, z)))""",
    ),
    # The two spaces are orthogonal.
    Define("partial_sum(k, A[::], a[])", "[bit(of_sum(k, A, a, i)) for i in range(n)]"),
    Define("whole_sum(A[::], y[])", "partial_sum(size(A), A, summands(A, y))"),
    Lemma(
        "whole(A[::], y[])",
        "spans(A, y) ⇒ combines(y, whole_sum(A, y), 0, y)",
        by="unfold(spans(A, y))",
    ),
    Lemma(
        "orthogonal_sums(k, A[::], a[], y[])",
        "passes(A, y) and k <= size(A) ⇒ not odd(n, y, partial_sum(k, A, a))",
        induct="k",
        by="""apart(n, y, partial_sum(0, A, a)); passes_one(A, k, y);
        symmetric(n, y, word_of(A[k]));
        linear(n, y, partial_sum(k + 1, A, a), partial_sum(k, A, a), a[k], word_of(A[k]))""",
    ),
    Lemma(
        "orthogonal(A[::], y[], z[])",
        "passes(A, y) and spans(A, z) ⇒ not odd(n, y, z)",
        by="""whole(A, z); orthogonal_sums(size(A), A, summands(A, z), y);
        linear(n, y, z, whole_sum(A, z), 0, z)""",
    ),
    Function(
        "sum_of",
        pre=["fits(matrix)"],
        post=["len(result) == n and are_bits(result) and spans(matrix, result)"],
        loops=[["len(total) == n and are_bits(total) and spans(matrix, total)"]],
        by={
            "start 1": "zero_spanned(matrix, total)",
            "call flipped": "row_fits(matrix, j)",
            "keep 1": """row_spanned(matrix, j);
            sum_spanned(matrix, total, old_total, 1, word_of(matrix[j]))""",
        },
    ),
]
