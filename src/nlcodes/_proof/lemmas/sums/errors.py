"""The T places at which x and y differ, and the sums of their errors, which end at zero.

Under a shift the errors are moved down, until the first is at position 0. They are walked from
both ends: side 0 is the front, and side 1 the back.
"""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Named, Recursive, Step

STEPS: list[Step] = [
    Define("T", "W(n)"),
    Named("alike", "positive and are_alike"),
    Lemma(
        "symbols(i)",
        "alike ⇒ positive and implies(0 <= i < n, 0 <= x[i] < q and 0 <= y[i] < q)",
        by="unfold(alike)",
    ),
    # Where difference number w is, among the first k positions.
    Recursive("found_at(k, w)", "0", "k if x[k] != y[k] and W(k) == w else previous"),
    Define("spot(w)", "found_at(n, w)"),
    Lemma(
        "is_found(k, w)",
        """0 <= W(k) and implies(0 <= w < W(k), 0 <= found_at(k, w) < k and W(found_at(k, w)) == w
        and x[found_at(k, w)] != y[found_at(k, w)])""",
        induct="k",
    ),
    Lemma(
        "finds(k, i)",
        "0 <= i < k and x[i] != y[i] ⇒ W(i) < W(k) and found_at(k, W(i)) == i",
        induct="k",
    ),
    Lemma(
        "ascends(w)",
        "0 <= w and w + 1 < T ⇒ spot(w) < spot(w + 1)",
        by="is_found(n, w); is_found(n, w + 1); finds(spot(w), spot(w + 1))",
    ),
    Lemma("after_first(w)", "w < T ⇒ spot(0) <= spot(w)", induct="w", by="ascends(w)"),
    # The first w errors, each moved down by s.
    Define("term(z[], w, s)", "terms[spot(w) - s][z[spot(w)]]"),
    Define("wrong(w, s)", "less(term(y, w, s), term(x, w, s))"),
    Recursive("so_far(w, s)", "0", "less(previous, wrong(w, s))"),
    Define("top_at(z[], k)", "top(terms[k][z[k]])"),
    Lemma(
        "next_error(k)",
        """0 <= k < n ⇒ so_far(W(k + 1), 0) == (so_far(W(k), 0) if x[k] == y[k]
            else less(so_far(W(k), 0), less(terms[k][y[k]], terms[k][x[k]])))""",
        by="finds(n, k); is_found(k, 0); so_far(W(k) + 1, 0)",
    ),
    Define("digit_at(z[], k, j)", "digit(j, terms[k][z[k]])"),
    Lemma(
        "digit_of_error(k, j)",
        """positive and 0 <= j < r ⇒ digit(j, less(terms[k][y[k]], terms[k][x[k]]))
        == (digit_at(y, k, j) - digit_at(x, k, j)) % moduli[j]""",
        by="""is_positive(j);
        reduces(quotient(j, terms[k][y[k]]), quotient(j, terms[k][x[k]]), moduli[j]);
        digit_of_less(j, terms[k][y[k]], terms[k][x[k]],
            quotient(j, terms[k][y[k]]), quotient(j, terms[k][x[k]]))""",
    ),
    Lemma(
        "digits_so_far(k, j)",
        """positive and 0 <= j < r and k <= n
        ⇒ digit(j, so_far(W(k), 0)) == (added(k, j, x) - added(k, j, y)) % moduli[j]""",
        induct="k",
        by="""of_zero(j); so_far(0, 0); next_error(k); digit_of_error(k, j);
        digit_of_less(j, so_far(W(k), 0), less(terms[k][y[k]], terms[k][x[k]]),
            added(k, j, x) - added(k, j, y), digit_at(y, k, j) - digit_at(x, k, j))""",
    ),
    Lemma(
        "top_so_far(k)",
        "positive and k <= n ⇒ top(so_far(W(k), 0)) == xored(k, x) ^ xored(k, y)",
        induct="k",
        by="""of_zero(r); so_far(0, 0); laws(0, 0, 0); next_error(k);
        top_of_less(terms[k][y[k]], terms[k][x[k]]);
        top_of_less(so_far(W(k), 0), less(terms[k][y[k]], terms[k][x[k]]));
        medial(xored(k, x), top_at(x, k), xored(k, y), top_at(y, k));
        laws(top_at(x, k), top_at(y, k), 0); laws(xored(k, x) ^ xored(k, y), 0, 0)""",
    ),
    Lemma(
        "no_digit(j)",
        "alike and 0 <= j < r ⇒ digit(j, so_far(T, 0)) == digit(j, 0)",
        by="""unfold(alike); digits_so_far(n, j); of_zero(j); is_positive(j);
        reduces(added(n, j, x), added(n, j, y), moduli[j])""",
    ),
    Lemma(
        "cancel()",
        "alike ⇒ so_far(T, 0) == 0",
        by="""unfold(alike); determined(r, so_far(T, 0), 0); top_so_far(n); of_zero(r);
        no_digit(witness(agree(r, so_far(T, 0), 0))); laws(xored(n, x), 0, 0)""",
    ),
    # The shift.
    Define("are_even(count)", "all(len(terms[i]) == q for i in range(count))"),
    Define(
        "shifts_row(taps[:], i, count)",
        "all(image(taps, terms[i + 1][h]) == terms[i][h] for h in range(count))",
    ),
    Define("shifts(taps[:], count)", "all(shifts_row(taps, i, q) for i in range(count))"),
    Named("can_shift", "len(shift) > 0 and r == 0 and shifts(shift, n - 1)"),
    Lemma(
        "moved_term(w, s)",
        """alike and can_shift and 0 <= w < T and 0 <= s < spot(0)
        ⇒ image(shift, wrong(w, s)) == wrong(w, s + 1)""",
        by="""unfold(can_shift); is_found(n, w); after_first(w); symbols(spot(w));
        at(spot(w) - (s + 1)); additive(shift, term(y, w, s), term(x, w, s))""",
    ),
    Lemma(
        "moved_sum(w, s)",
        """alike and can_shift and w <= T and 0 <= s < spot(0)
        ⇒ image(shift, so_far(w, s)) == so_far(w, s + 1)""",
        induct="w",
        by="unfold(can_shift); moved_term(w, s); additive(shift, so_far(w, s), wrong(w, s))",
    ),
    Lemma(
        "still_cancel(s)",
        "alike and (s == 0 or can_shift and s <= spot(0)) ⇒ so_far(T, s) == 0",
        induct="s",
        by="cancel(); unfold(can_shift); is_found(n, 0); moved_sum(T, s); additive(shift, 0, 0)",
    ),
    # The parity.
    Define(
        "are_odd(taps[:], count)",
        "all(image(taps, terms[i][0] ^ terms[i][1]) == 1 for i in range(count))",
    ),
    Named("has_parity", "len(parity) > 0 and r == 0 and q == 2 and are_odd(parity, n)"),
    Function(
        "are_valid",
        shares="q moduli terms shift parity",
        pre=["are_even(n)"],
        post=["result != 0 ⇒ (len(shift) == 0 or can_shift) and (len(parity) == 0 or has_parity)"],
        loops=[["shifts(shift, done)"], ["shifts_row(shift, i, done)"], ["are_odd(parity, done)"]],
        by={
            **dict.fromkeys(["keep 1", "keep 2", "keep 3"], "at(_)"),
            "return": "unfold(can_shift); unfold(has_parity)",
        },
    ),
    Lemma(
        "odd_error(w)",
        "alike and has_parity and 0 <= w < T ⇒ image(parity, wrong(w, 0)) == 1",
        by="""unfold(has_parity); is_found(n, w); symbols(spot(w)); at(spot(w));
        xor_alone(term(y, w, 0), term(x, w, 0)); laws(term(y, w, 0), term(x, w, 0), 0)""",
    ),
    Lemma(
        "next_bit(w)",
        "0 % 2 == 0 and 0 <= w % 2 <= 1 and (w + 1) % 2 == 1 - w % 2",
        by="""divided(w, 2); unfold(times(w // 2, 2)); low_bit(0, 0, 0); low_bit(w + 1, w // 2, 1);
        low_bit(w + 1, w // 2 + 1, 0)""",
    ),
    Lemma(
        "alternates(w)",
        "alike and has_parity and w <= T ⇒ image(parity, so_far(w, 0)) == w % 2",
        induct="w",
        by="""unfold(has_parity); odd_error(w); additive(parity, so_far(w, 0), wrong(w, 0));
        xor_alone(image(parity, so_far(w, 0)), 1); laws(1, 0, 0); next_bit(w)""",
    ),
    Lemma(
        "is_even(w)",
        "alike and has_parity and w == T ⇒ w % 2 == 0",
        by="unfold(has_parity); cancel(); is_found(n, 0); alternates(T); additive(parity, 0, 0)",
    ),
    # Counted from either side: the position of error w, that error, and the sum before it.
    Define("offset", "spot(0) if can_shift else 0"),
    Named("P(side, w)", "n - 1 - (spot(T - 1 - w) - offset) if side == 1 else spot(w) - offset"),
    Named(
        "E(side, w)",
        """less(term(x, T - 1 - w, offset), term(y, T - 1 - w, offset)) if side == 1
        else wrong(w, offset)""",
    ),
    Named("V(side, w)", "so_far(T - w if side == 1 else w, offset)"),
    Lemma(
        "placed(w)",
        "0 <= w < T ⇒ 0 <= offset <= spot(w) < n and x[spot(w)] != y[spot(w)]",
        by="is_found(n, w); is_found(n, 0); after_first(w)",
    ),
    Lemma(
        "ends_are_zero(side)",
        "alike and T > 0 ⇒ V(side, 0) == 0 and V(side, T) == 0",
        by="""unfold(V(side, 0)); unfold(V(side, T)); placed(0); still_cancel(offset);
        so_far(0, offset)""",
    ),
    Lemma(
        "walks(side, w)",
        """alike and 0 <= w < T ⇒ V(side, w + 1) == less(V(side, w), E(side, w))
        and 0 <= P(side, w) < n and (w + 1 == T or P(side, w) < P(side, w + 1))""",
        by="""unfold(V(side, w)); unfold(V(side, w + 1)); unfold(E(side, w)); unfold(P(side, w));
        unfold(P(side, w + 1)); symbols(0); placed(w); placed(T - 1 - w); ascends(w);
        ascends(T - 1 - (w + 1)); so_far(w + 1, offset); so_far(T - 1 - w + 1, offset);
        is_restored(so_far(T - 1 - w, offset),
            term(y, T - 1 - w, offset), term(x, T - 1 - w, offset))""",
    ),
    Lemma("anchor()", "can_shift ⇒ P(0, 0) == 0", by="unfold(P(0, 0))"),
    Lemma(
        "meet(w, v)",
        "w + v + 1 == T ⇒ V(1, v + 1) == V(0, w) and P(1, v) == n - 1 - P(0, w)",
        by="unfold(V(1, v + 1)); unfold(V(0, w)); unfold(P(1, v)); unfold(P(0, w))",
    ),
]
