"""The search: each list holds the sum that the errors of x and y have reached."""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Named, Step

STEPS: list[Step] = [
    # `errors_at`, for any two symbols g and h of the row. Those that matter are chosen below.
    Define(
        "has_some(found[:], row[], g, count)",
        "all(g == h or less(row[g], row[h]) in found for h in range(count))",
    ),
    Define(
        "has_rows(found[:], row[:], count)",
        "all(has_some(found, row, g, len(row)) for g in range(count))",
    ),
    Named("has_all(found[:], row[:])", "has_rows(found, row, len(row))"),
    Lemma(
        "still_some(s[:], t[:], row[], g, count)",
        "starts(s, t) and has_some(s, row, g, count) ⇒ has_some(t, row, g, count)",
        by="at(_); kept(less(row[g], row[_]), s, t)",
    ),
    Function(
        "errors_at",
        shares="moduli",
        pre=["positive"],
        post=["has_all(result, row)"],
        loops=[
            ["same(seen, errors)", "has_rows(errors, row, done)"],
            ["same(seen, errors)", "has_rows(errors, row, i)", "has_some(errors, row, i, done)"],
        ],
        by={
            "keep 2": """at(_); errors[len(old_errors)]; kept(error, old_seen, old_errors);
            still_some(old_errors, errors, row, i, done);
            still_some(old_errors, errors, row, witness(has_rows(errors, row, i)), len(row))""",
            "keep 1": "at(_)",
            "return": "unfold(has_all(errors, row))",
        },
    ),
    Lemma(
        "has_one(found[:], row[:], g, h)",
        """has_all(found, row) and 0 <= g < len(row) and 0 <= h < len(row) and g != h
        ⇒ less(row[g], row[h]) in found""",
        by="unfold(has_all(found, row)); at(g); at(h)",
    ),
    Named("sought", "alike and are_even(n)"),
    Lemma(
        "is_sought(i)",
        "sought ⇒ alike and implies(0 <= i < n, len(terms[i]) == q)",
        by="unfold(sought)",
    ),
    Lemma(
        "is_listed(found[:], side, w, i)",
        """sought and 0 <= w < T and has_all(found, terms[i])
        and i == (n - 1 - P(side, w) if side == 1 else P(side, w)) ⇒ E(side, w) in found""",
        by="""unfold(P(side, w)); unfold(E(side, w)); is_sought(i); placed(w); placed(T - 1 - w);
        symbols(spot(w)); symbols(spot(T - 1 - w));
        has_one(found, terms[i], y[spot(w)], x[spot(w)]);
        has_one(found, terms[i], x[spot(T - 1 - w)], y[spot(T - 1 - w)])""",
    ),
    # A list with its ends holds the sum before error w, in time for that error.
    Define("holds(sums[:], end, side, w)", "V(side, w) in sums[: min(len(sums), end)]"),
    Define("are_natural(ends[:])", "all(ends[h] >= 0 for h in range(len(ends)))"),
    Define("is_due(w)", "sought and 0 <= w < T"),
    Lemma(
        "walk(side, w)",
        """is_due(w) ⇒ V(side, w + 1) == less(V(side, w), E(side, w))
        and 0 <= P(side, w) < n and (w + 1 == T or P(side, w) < P(side, w + 1))""",
        by="is_sought(0); walks(side, w)",
    ),
    Lemma(
        "sets_out(side)",
        "is_due(0) ⇒ V(side, 0) == 0 and V(side, T) == 0",
        by="is_sought(0); ends_are_zero(side)",
    ),
    Define("is_next(found[:], side, w)", "V(side, w + 1) in found"),
    Define(
        "is_marked(found[:], marks[:], side, w)",
        """are_natural(marks) and implies(is_due(w + 1) and w >= 0 and P(side, w + 1) < len(marks),
            V(side, w + 1) in found[: marks[P(side, w + 1)]]
            and marks[P(side, w + 1)] <= len(found))""",
    ),
    Function(
        "patterns",
        shares="moduli terms",
        pre=[
            "positive and weight >= 0",
            "anchored == 0 or anchored == 1 and backwards == 0 and can_shift",
        ],
        post=[
            "len(result[1]) == n and are_natural(result[1])",
            "is_due(weight) ⇒ holds(result[0], result[1][P(backwards, weight)], backwards, weight)",
        ],
        loops=[
            [
                "len(ends) == n and are_natural(ends)",
                "is_due(done) ⇒ holds(sums, ends[P(backwards, done)], backwards, done)",
            ],
            [
                "len(marks) == done and is_marked(heavier, marks, backwards, done1)",
                "is_due(done1) and P(backwards, done1) < done ⇒ is_next(heavier, backwards, done1)",
            ],
            [
                "is_marked(heavier, marks, backwards, done1)",
                """is_due(done1) and (P(backwards, done1) < k
                or P(backwards, done1) == k and E(backwards, done1) in errors[:done])
                ⇒ is_next(heavier, backwards, done1)""",
            ],
            [
                "is_marked(heavier, marks, backwards, done1)",
                """is_due(done1) and (P(backwards, done1) < k
                or P(backwards, done1) == k and E(backwards, done1) in errors[:done3])
                or V(backwards, done1 + 1) in totals[:done] ⇒ is_next(heavier, backwards, done1)""",
            ],
        ],
        by={
            "start 1": "anchor(); sets_out(backwards); walk(backwards, 0); at(0)",
            "start 2": "walk(backwards, done1); walk(backwards, done1 + 1)",
            "start 3": "walk(backwards, done1)",
            "keep 4": "heavier[len(old_heavier)]",
            "keep 3": "walk(backwards, done1)",
            "keep 2": "walk(backwards, done1); is_listed(errors, backwards, done1, position)",
            "keep 1": "walk(backwards, done + 1)",
        },
    ),
    Define("is_cut(weight)", "sought and T == weight"),
    Define(
        "is_stored(seen[:], weight, half, end)",
        "is_cut(weight) and P(0, half - 1) < end ⇒ V(0, half) in seen",
    ),
    Function(
        "never_cancel",
        shares="moduli terms",
        pre=["positive and weight >= 2", "anchored == 0 or anchored == 1 and can_shift"],
        post=["result == 0 or not is_cut(weight)"],
        loops=[
            ["is_cut(weight) ⇒ done <= P(0, half)", "is_stored(seen, weight, half, done)"],
            [
                "is_stored(seen, weight, half, k)",
                "is_cut(weight) and k == P(0, half) ⇒ E(1, weight - half - 1) not in errors[:done]",
            ],
            [
                "is_stored(seen, weight, half, k)",
                "is_cut(weight) and k == P(0, half) ⇒ V(0, half) not in totals[:done]",
            ],
            ["is_stored(seen, weight, half, k + 1 if E(0, half - 1) in errors[:done] else k)"],
            [
                "is_stored(seen, weight, half, k + 1 if E(0, half - 1) in errors[:done4] else k)",
                "V(0, half) in totals[:done] ⇒ V(0, half) in seen",
            ],
        ],
        by={
            "start 1": "walk(0, half - 1); walk(0, half)",
            "keep 2": """walk(0, half - 1); walk(1, weight - half - 1);
            meet(half, weight - half - 1)""",
            "keep 3": "walk(0, half - 1)",
            "keep 5": "seen[len(old_seen)]",
            "keep 4": "walk(0, half - 1)",
            "keep 1": """is_listed(errors, 0, half - 1, k); meet(half, weight - half - 1);
            is_listed(errors, 1, weight - half - 1, k)""",
            "return": "walk(0, half)",
        },
    ),
    Lemma(
        "lone()",
        "is_cut(1) ⇒ E(0, 0) == 0",
        by="walk(0, 0); sets_out(0); is_sought(0); symbols(0); only_zero(E(0, 0))",
    ),
    Function(
        "has_distance",
        shares="q moduli terms shift parity",
        loops=[
            ["are_positive(done)"],
            ["are_even(done)", "distance > 1 and is_cut(1) ⇒ done <= P(0, 0)"],
            ["not (sought and 2 <= T < 2 + done)"],
        ],
        by={
            "start 2": "walk(0, 0)",
            "call errors_at": "unfold(positive)",
            "keep 2": "is_listed(errors, 0, 0, done); lone()",
            "call never_cancel": "unfold(positive)",
            "keep 3": "is_sought(0); is_even(weight)",
            "return": "unfold(sought); unfold(alike); unfold(positive); walk(0, 0)",
        },
    ),
]
