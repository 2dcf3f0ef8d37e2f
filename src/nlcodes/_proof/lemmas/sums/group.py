"""`minus` subtracts check by check, and `clocked` is linear."""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Named, Recursive, Step

STEPS: list[Step] = [
    # Remainders.
    Lemma(
        "reduces(u, v, m)",
        "m > 0 ⇒ (u % m - v % m) % m == (u - v) % m",
        by="""divided(u, m); divided(v, m); divided(u % m - v % m, m);
        split(u - v, u // m - v // m + (u % m - v % m) // m, m, (u % m - v % m) % m);
        ring((u // m - v // m + (u % m - v % m) // m) * m
            == (u // m) * m - (v // m) * m + ((u % m - v % m) // m) * m)""",
    ),
    Lemma(
        "zero(m)",
        "m > 0 ⇒ 0 % m == 0 and 0 // m == 0",
        by="split(0, 0, m, 0); unit(m)",
    ),
    # Xor.
    Lemma(
        "medial(a, b, c, d)",
        "(a ^ b) ^ (c ^ d) == (a ^ c) ^ (b ^ d)",
        by="laws(a, b, c ^ d); laws(b, c, d); laws(c, b, d); laws(a, c, b ^ d)",
    ),
    Lemma(
        "undone(s, a, b)",
        "(s ^ (a ^ b)) ^ (b ^ a) == s",
        by="laws(s, a ^ b, a ^ b); laws(a, b, 0); laws(a ^ b, 0, 0)",
    ),
    # The difference, built from the top: `upper(t, a, b)` has the xor and the t highest digits.
    Define("are_positive(count)", "all(moduli[h] > 0 for h in range(count))"),
    Named("positive", "are_positive(r)"),
    Lemma("is_positive(j)", "positive and 0 <= j < r ⇒ moduli[j] > 0", by="unfold(positive)"),
    Define("digit(j, u)", "quotient(j, u) % moduli[j]"),
    Define("top(u)", "quotient(r, u)"),
    Define("low(j, a, b)", "(quotient(j, a) - quotient(j, b)) % moduli[j]"),
    Recursive(
        "upper(t, a, b)", "top(a) ^ top(b)", "previous * moduli[r - 1 - t] + low(r - 1 - t, a, b)"
    ),
    Define("less(a, b)", "upper(r, a, b)"),
    Lemma(
        "peeled(j, a, b)",
        "0 <= j < r ⇒ upper(r - j, a, b) == upper(r - (j + 1), a, b) * moduli[j] + low(j, a, b)",
        by="unfold(upper(r - j, a, b))",
    ),
    Function(
        "minus",
        shares="moduli",
        pre=["positive"],
        post=["result == less(a, b)"],
        loops=[
            [
                "left == quotient(done, a) and right == quotient(done, b)",
                "total + place * upper(r - done, a, b) == less(a, b)",
            ]
        ],
        by={
            "start 1": "unit(upper(r - 0, a, b))",
            "divisor": "is_positive(done1)",
            "keep 1": """peeled(done, a, b);
            ring(old_place * (upper(r - (done + 1), a, b) * modulus + low(done, a, b))
                == old_place * low(done, a, b)
                + old_place * modulus * upper(r - (done + 1), a, b))""",
            "return": "upper(0, a, b)",
        },
    ),
    Lemma(
        "xor_alone(a, b)",
        "r == 0 ⇒ less(a, b) == a ^ b",
        by="upper(0, a, b); quotient(0, a); quotient(0, b)",
    ),
    Function(
        "each_minus",
        shares="moduli",
        pre=["positive"],
        post=[
            "len(result) == len(sums)",
            "all(result[h] == less(sums[h], error) for h in range(len(sums)))",
        ],
        loops=[
            ["len(found) == done and all(found[h] == less(sums[h], error) for h in range(done))"]
        ],
        by={"return": "xor_alone(sums[_], error)"},
    ),
    Lemma(
        "read_off(j, a, b)",
        """positive and 0 <= j < r ⇒ upper(r - j, a, b) // moduli[j] == upper(r - (j + 1), a, b)
        and upper(r - j, a, b) % moduli[j] == low(j, a, b)""",
        by="""is_positive(j); peeled(j, a, b); divided(quotient(j, a) - quotient(j, b), moduli[j]);
        split(upper(r - j, a, b), upper(r - (j + 1), a, b), moduli[j], low(j, a, b))""",
    ),
    Lemma(
        "quotients(j, a, b)",
        "positive and j <= r ⇒ quotient(j, less(a, b)) == upper(r - j, a, b)",
        induct="j",
        by="read_off(j, a, b)",
    ),
    Lemma(
        "digit_of_less(j, a, b, u, v)",
        """positive and 0 <= j < r and digit(j, a) == u % moduli[j] and digit(j, b) == v % moduli[j]
        ⇒ digit(j, less(a, b)) == (u - v) % moduli[j]""",
        by="""is_positive(j); quotients(j, a, b); read_off(j, a, b);
        reduces(quotient(j, a), quotient(j, b), moduli[j]); reduces(u, v, moduli[j])""",
    ),
    Lemma(
        "top_of_less(a, b)",
        "positive ⇒ top(less(a, b)) == top(a) ^ top(b)",
        by="quotients(r, a, b); upper(0, a, b)",
    ),
    Lemma(
        "of_zero(j)",
        "positive and j <= r ⇒ quotient(j, 0) == 0",
        induct="j",
        by="is_positive(j); zero(moduli[j])",
    ),
    # An integer is known by its digits and its top.
    Define("agree(count, u, v)", "all(digit(j, u) == digit(j, v) for j in range(count))"),
    Lemma(
        "determined(t, u, v)",
        "positive and t <= r and agree(t, u, v) and quotient(t, u) == quotient(t, v) ⇒ u == v",
        induct="t",
        by="is_positive(t); divided(quotient(t, u), moduli[t]); divided(quotient(t, v), moduli[t])",
    ),
    Define("restored(s, a, b)", "less(less(s, less(a, b)), less(b, a))"),
    Lemma(
        "digit_restored(j, s, a, b)",
        "positive and 0 <= j < r ⇒ digit(j, restored(s, a, b)) == digit(j, s)",
        by="""digit_of_less(j, a, b, quotient(j, a), quotient(j, b));
        digit_of_less(j, b, a, quotient(j, b), quotient(j, a));
        digit_of_less(j, s, less(a, b), quotient(j, s), quotient(j, a) - quotient(j, b));
        digit_of_less(j, less(s, less(a, b)), less(b, a),
            quotient(j, s) - (quotient(j, a) - quotient(j, b)), quotient(j, b) - quotient(j, a))""",
    ),
    Lemma(
        "is_restored(s, a, b)",
        "positive ⇒ restored(s, a, b) == s",
        by="""determined(r, restored(s, a, b), s);
        digit_restored(witness(agree(r, restored(s, a, b), s)), s, a, b);
        top_of_less(a, b); top_of_less(b, a); top_of_less(s, less(a, b));
        top_of_less(less(s, less(a, b)), less(b, a)); undone(top(s), top(a), top(b))""",
    ),
    Lemma(
        "no_digit_left(j, u)",
        "positive and 0 <= j < r and less(0, u) == 0 ⇒ digit(j, u) == digit(j, 0)",
        by="""is_positive(j); of_zero(j); zero(moduli[j]);
        digit_of_less(j, 0, u, 0, quotient(j, u)); reduces(0, 0 - quotient(j, u), moduli[j])""",
    ),
    Lemma(
        "only_zero(u)",
        "positive and less(0, u) == 0 ⇒ u == 0",
        by="""determined(r, u, 0); no_digit_left(witness(agree(r, u, 0)), u); of_zero(r);
        top_of_less(0, u); laws(top(u), 0, 0)""",
    ),
    # The shift register.
    Define("clock(u, tap)", "u // 2 ^ (u % 2) * tap"),
    Recursive("register(t, taps[], u)", "u", "clock(previous, taps[t])"),
    Function(
        "clocked",
        post=["result == image(taps, state)"],
        loops=[["bits == register(done, taps, state)"]],
    ),
    Define("image(taps[:], u)", "register(len(taps), taps, u)"),
    Named("half(u)", "u // 2"),
    Lemma(
        "clocks(u, tap)",
        "0 <= u % 2 <= 1 and clock(u, tap) == half(u) ^ (tap if u % 2 == 1 else 0)",
        by="unfold(half(u)); divided(u, 2); unit(tap)",
    ),
    Lemma(
        "low_bit(u, h, t)",
        "u == 2 * h + t and 0 <= t <= 1 ⇒ half(u) == h and u % 2 == t",
        by="unfold(half(u)); split(u, h, 2, t); unfold(times(h, 2))",
    ),
    Lemma(
        "halves(u, v)",
        "half(u ^ v) == half(u) ^ half(v) and (u ^ v) % 2 == (0 if u % 2 == v % 2 else 1)",
        by="""bitwise(u, v); unfold(half(u)); unfold(half(v));
        low_bit(u ^ v, u // 2 ^ v // 2, 0 if u % 2 == v % 2 else 1)""",
    ),
    Lemma(
        "linear_once(u, v, tap)",
        "clock(u ^ v, tap) == clock(u, tap) ^ clock(v, tap)",
        by="""clocks(u, tap); clocks(v, tap); clocks(u ^ v, tap); halves(u, v); laws(tap, 0, 0);
        laws(0, 0, 0);
        medial(half(u), half(v), tap if u % 2 == 1 else 0, tap if v % 2 == 1 else 0)""",
    ),
    Lemma(
        "linear(t, taps[], u, v)",
        "register(t, taps, u ^ v) == register(t, taps, u) ^ register(t, taps, v)",
        induct="t",
        by="linear_once(register(t, taps, u), register(t, taps, v), taps[t])",
    ),
    Lemma(
        "additive(taps[:], u, v)",
        """r == 0 and len(taps) >= 0 ⇒ image(taps, 0) == 0
        and image(taps, less(u, v)) == less(image(taps, u), image(taps, v))""",
        by="""linear(len(taps), taps, u, v); linear(len(taps), taps, 0, 0); laws(0, 0, 0);
        laws(image(taps, 0), 0, 0); xor_alone(u, v); xor_alone(image(taps, u), image(taps, v))""",
    ),
]
