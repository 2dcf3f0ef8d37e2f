"""Permutations of the positions: `carries` and `least_in_orbits`.

A permutation keeps weights and inner products. So if it moves each matrix of one pair into the row
space of a new one, then its inverse turns a word that is sought for the new pair into one that is
sought for the first. If the pairs are the same, it turns a lightest word into a lightest word.
"""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Named, Step

STEPS: list[Step] = [
    # A list of n positions that has each position has none twice.
    Lemma("full(k, y[])", "all(y[i] == 1 for i in range(k)) ⇒ weight(k, y) == k", induct="k"),
    Lemma(
        "no_repeats(r, s[])",
        "W(word_of(s[:r])) >= r ⇒ different(s[:r])",
        induct="r",
        by="listed(r, s, n); one_change(n, word_of(s[:r]), word_of(s[: r + 1]), s[r])",
    ),
    Named(
        "permutes(image[])",
        "inside(image[:n], n) and different(image[:n]) and all(p in image[:n] for p in range(n))",
    ),
    Lemma(
        "onto(image[:], marks[:])",
        """len(image) == n == len(marks) and inside(image, n) and 0 not in marks
        and all(marks[p] == word_of(image)[p] for p in range(n)) ⇒ permutes(image)""",
        by="""unfold(permutes(image)); no_repeats(len(image), image); full(n, word_of(image));
        marks[witness(all(p in image[:n] for p in range(n)))]""",
    ),
    Function(
        "is_permutation",
        post=["result == 0 or len(image) == n and permutes(image)"],
        by={"return": "onto(image, reached)"},
    ),
    Define("source(image[], p)", "witness(p not in image[:n])"),
    Lemma(
        "back(image[], p)",
        """permutes(image) and 0 <= p < n
        ⇒ 0 <= source(image, p) < n and image[source(image, p)] == p""",
        by="unfold(permutes(image)); at(p)",
    ),
    Lemma(
        "forth(image[], i)",
        "permutes(image) and 0 <= i < n ⇒ 0 <= image[i] < n and source(image, image[i]) == i",
        by="unfold(permutes(image)); back(image, image[i])",
    ),
    # A word is moved by the permutation, or by its inverse. `early` is y at the first k images.
    Define("pushed(y[], image[])", "[y[source(image, p)] for p in range(n)]"),
    Define("pulled(y[], image[])", "[y[image[i]] for i in range(n)]"),
    Define("early(k, y[], image[])", "[bit(y[p] == 1 and source(image, p) < k) for p in range(n)]"),
    Lemma(
        "one_more(k, y[], image[])",
        """permutes(image) ⇒ is_zero(n, early(0, y, image))
        and agree_but_at(n, early(k, y, image), early(k + 1, y, image), image[k])
        and agree_but_at(n, early(n, y, image), y, -1)""",
        by="back(image, _)",
    ),
    Lemma(
        "in_turn(k, g[], y[], image[])",
        """permutes(image) and k <= n ⇒ weight(k, pulled(y, image)) == W(early(k, y, image))
        and odd(k, g, pulled(y, image)) == odd(n, pushed(g, image), early(k, y, image))""",
        induct="k",
        by="""one_more(k, y, image); forth(image, k); weightless(n, early(0, y, image));
        apart(n, pushed(g, image), early(0, y, image));
        one_change(n, early(k, y, image), early(k + 1, y, image), image[k]);
        one_flip(n, pushed(g, image), early(k, y, image), early(k + 1, y, image), image[k])""",
    ),
    Lemma(
        "keeps(g[], y[], image[])",
        """permutes(image) ⇒ W(pulled(y, image)) == W(y)
        and odd(n, g, pulled(y, image)) == odd(n, pushed(g, image), y)""",
        by="""in_turn(n, g, y, image); one_more(0, y, image);
        one_change(n, early(n, y, image), y, -1);
        one_flip(n, pushed(g, image), early(n, y, image), y, -1)""",
    ),
    # The permutation moves the row space of A into that of B.
    Define(
        "maps_rows(end, image[], A[::], B[::])",
        "all(spans(B, pushed(word_of(A[j]), image)) for j in range(end))",
    ),
    Named("maps(image[], A[::], B[::])", "permutes(image) and maps_rows(len(A), image, A, B)"),
    Lemma(
        "maps_row(image[], A[::], B[::], j)",
        """maps(image, A, B) ⇒ permutes(image)
        and implies(0 <= j < len(A), spans(B, pushed(word_of(A[j]), image)))""",
        by="unfold(maps(image, A, B)); at(j)",
    ),
    Lemma(
        "still_passes(image[], A[::], B[::], y[], j)",
        """maps(image, A, B) and passes(B, y) and 0 <= j < len(A)
        ⇒ not odd(n, word_of(A[j]), pulled(y, image))""",
        by="""maps_row(image, A, B, j); keeps(word_of(A[j]), y, image);
        orthogonal(B, y, pushed(word_of(A[j]), image));
        symmetric(n, y, pushed(word_of(A[j]), image))""",
    ),
    Lemma(
        "maps_sums(k, image[], A[::], B[::], a[])",
        "maps(image, A, B) and k <= size(A) ⇒ spans(B, pushed(partial_sum(k, A, a), image))",
        induct="k",
        by="""maps_row(image, A, B, k); zero_spanned(B, pushed(partial_sum(0, A, a), image));
        sum_spanned(B, pushed(partial_sum(k + 1, A, a), image), pushed(partial_sum(k, A, a), image),
            a[k], pushed(word_of(A[k]), image))""",
    ),
    Lemma(
        "pushed_back(image[], y[], z[])",
        """permutes(image) and combines(pulled(y, image), z, 0, pulled(y, image))
        ⇒ combines(y, pushed(z, image), 0, y)""",
        by="back(image, _)",
    ),
    Lemma(
        "was_spanned(image[], A[::], B[::], y[])",
        "maps(image, A, B) and spans(A, pulled(y, image)) ⇒ spans(B, y)",
        by="""maps_row(image, A, B, 0); whole(A, pulled(y, image));
        maps_sums(size(A), image, A, B, summands(A, pulled(y, image)));
        pushed_back(image, y, whole_sum(A, pulled(y, image)));
        sum_spanned(B, y, pushed(whole_sum(A, pulled(y, image)), image), 0, y)""",
    ),
    Lemma(
        "carried(image[], A[::], T[::], B[::], U[::], y[])",
        """maps(image, A, B) and maps(image, T, U) and passes(B, y) and not spans(U, y)
        ⇒ passes(A, pulled(y, image)) and not spans(T, pulled(y, image))
        and W(pulled(y, image)) == W(y)""",
        by="""maps_row(image, A, B, 0); keeps(y, y, image); was_spanned(image, T, U, y);
        passes_all(A, pulled(y, image));
        still_passes(image, A, B, y, first_broken(A, pulled(y, image)))""",
    ),
    Lemma(
        "moved_row(image[], s[:], t[:], p)",
        """permutes(image) and inside(s, n) and 0 <= p < n
        and len(t) == len(s) and all(t[h] == image[s[h]] for h in range(len(s)))
        ⇒ (p in t) == (source(image, p) in s)""",
        by="""back(image, p); forth(image, s[witness(p not in t)]);
        t[witness(source(image, p) not in s)]""",
    ),
    Lemma(
        "cancelled(image[], s[:], t[:], total[:], left[:])",
        """permutes(image) and inside(s, n) and len(total) == n and are_bits(total)
        and len(t) == len(s) and all(t[h] == image[s[h]] for h in range(len(s)))
        and flips(left, total, t) and 1 not in left
        ⇒ combines(pushed(word_of(s), image), total, 0, total)""",
        by="moved_row(image, s, t, _); left[_]",
    ),
    Lemma(
        "images_inside(image[])",
        "permutes(image) ⇒ inside(image[:n], n)",
        by="unfold(permutes(image))",
    ),
    Function(
        "maps_into",
        pre=["len(image) == n and permutes(image) and fits(matrix) and fits(other)"],
        post=["result == 0 or maps(image, matrix, other)"],
        loops=[["maps_rows(done, image, matrix, other)"]],
        by={
            "index": "row_fits(matrix, j)",
            "call flipped": "row_fits(matrix, j); images_inside(image)",
            "keep 1": """row_fits(matrix, j); cancelled(image, row, moved, total, left);
            sum_spanned(other, pushed(word_of(row), image), total, 0, total)""",
            "return": "unfold(maps(image, matrix, other))",
        },
    ),
    Function(
        "carries",
        pre=["fits(rows) and fits(trivial) and fits(new_rows) and fits(new_trivial)"],
        post=[
            """result == 0 or len(image) == n
            and maps(image, rows, new_rows) and maps(image, trivial, new_trivial)"""
        ],
    ),
    # Orbits.
    Named("is_symmetry(image[])", "maps(image, rows, rows) and maps(image, trivial, trivial)"),
    Lemma(
        "held_before(image[], i)",
        """is_symmetry(image) and 0 <= i < n
        ⇒ 0 <= image[i] < n and implies(held(image[i]), held(i))""",
        by="""unfold(is_symmetry(image)); maps_row(image, rows, rows, 0); forth(image, i);
        unfold(held(i)); unfold(held(image[i])); holder_fits(i, pulled(holder(image[i]), image));
        unfold(sought(holder(image[i]))); unfold(sought(pulled(holder(image[i]), image)));
        carried(image, rows, trivial, rows, trivial, holder(image[i]))""",
    ),
    Define(
        "are_symmetries(end, S[::])",
        "all(len(S[g]) == n and is_symmetry(S[g]) for g in range(end))",
    ),
    Define(
        "leads(least[:])",
        """len(least) == n
        and all(0 <= least[p] < n and implies(held(p), held(least[p])) for p in range(n))""",
    ),
    Function(
        "least_in_orbits",
        pre=["are_symmetries(len(symmetries), symmetries)"],
        post=["leads(result)"],
        loops=[["leads(least)"]] * 3,
        by={"index": "held_before(image, i)", "keep 3": "held_before(image, i)"},
    ),
    Define("bars(b[:], end)", "all(i in b for i in range(end))"),
    Function(
        "are_barred_up_to",
        post=["result == 0 or bars(barred, position + 1)"],
        loops=[["bars(barred, done)"]],
        by={"keep 1": "at(_)", "return": "at(_)"},
    ),
    Lemma(
        "an_earlier_image(p, j, b[:])",
        """sought(v) and v[p] == 1 and 0 <= j < n and implies(held(p), held(j))
        and bars(b, j + 1) ⇒ not has_none(b)""",
        by="""lightest(v); holder_fits(p, v); unfold(held(p)); unfold(v); starts_early(n, j);
        at(witness(is_zero(j + 1, earliest(n))))""",
    ),
]
