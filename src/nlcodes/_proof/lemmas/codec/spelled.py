"""The method `spelled`.

For `to_digits` and `spell`, the digits spell the value, and no other digits do.

Count 2 for an error and 1 for an erasure. A check that is read wrong has a wrong digit, and one
that is lost has a wrong or an erased one. So the word over the field costs no more than the user's.
"""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Recursive, Step

STEPS: list[Step] = [
    Recursive("shifted(t, value)", "value", "previous // base"),
    Lemma(
        "shrinks(t, value, size)",
        """base >= 2 and t <= size and 0 <= value < power(size, base)
        ⇒ 0 <= shifted(t, value) < power(size - t, base)""",
        induct="t",
        by="""unfold(power(size - t, base)); divided(shifted(t, value), base);
        next_multiple(power(size - t - 1, base) - 1, shifted(t + 1, value), base);
        next_multiple(shifted(t + 1, value), 0, base);
        ring((power(size - t - 1, base) - 1) * base + base == power(size - t - 1, base) * base)""",
    ),
    Lemma(
        "reads_back(t, value, g[])",
        """base >= 2 and t <= digits and shifted(digits, value) == 0
        and all(g[h] == shifted(digits - 1 - h, value) % base for h in range(digits))
        ⇒ number(t, g) == shifted(digits - t, value)""",
        induct="t",
        by="unfold(shifted(digits - t, value)); divided(shifted(digits - t - 1, value), base)",
    ),
    Function(
        "to_digits",
        shares="base digits",
        pre=["is_code"],
        post=["0 <= value < power(digits, base) ⇒ number(digits, result) == value"],
        loops=[
            [
                "len(lowest_first) == done and rest == shifted(done, value)",
                "all(lowest_first[t] == shifted(t, value) % base for t in range(done))",
            ]
        ],
        by={
            "return": """reads_back(digits, value, result); shrinks(digits, value, digits);
            power(0, base); shifted(0, value)"""
        },
    ),
    Lemma(
        "equal_numbers(t, g[], h[])", "agree(t, g, h) ⇒ number(t, g) == number(t, h)", induct="t"
    ),
    Lemma(
        "equal_digits(t, g[], h[])",
        "in_base(t, g) and in_base(t, h) and number(t, g) == number(t, h) ⇒ agree(t, g, h)",
        induct="t",
        by="same_digit(number(t, g), g[t], number(t, h), h[t], base)",
    ),
    # Where the digits of check i start.
    Define("start(i)", "n - d + 1 + (i - (n - d + 1)) * digits"),
    Lemma(
        "next_start(i)",
        "start(i + 1) == start(i) + digits and start(n - d + 1) == n - d + 1",
        by="ring((i + 1 - (n - d + 1)) * digits == (i - (n - d + 1)) * digits + digits)",
    ),
    Lemma(
        "room(i, end)",
        "digits >= 0 and n - d < i < end ⇒ n - d < start(i) and start(i) + digits <= start(end)",
        by="next_multiple(i - (n - d + 1), end - (n - d + 1), digits)",
    ),
    Lemma(
        "unchanged(i, end, y[], z[])",
        """has_digits and 0 <= i < end and n - d < end and agree(start(end), y, z)
        ⇒ field_word(y)[i] == field_word(z)[i]""",
        by="""room(i, end); next_multiple(end - (n - d + 1), 0, digits);
        equal_numbers(digits, group(y, i), group(z, i))""",
    ),
    Function(
        "spell",
        shares="base digits",
        pre=["has_digits"],
        post=[
            "len(result) == N and agree(n, field_word(result), codeword)",
            "in_base(n - d + 1, codeword) ⇒ in_base(N, result)",
        ],
        loops=[
            [
                "len(word) == start(k + done) and agree(k + done, field_word(word), codeword)",
                "in_base(k, codeword) ⇒ in_base(len(word), word)",
            ],
            [
                "len(word) == start(i) + done and agree(i, field_word(word), codeword)",
                "agree(done, group(word, i), spelling)",
                "in_base(k, codeword) ⇒ in_base(len(word), word)",
            ],
        ],
        by={
            "start 1": "next_start(k)",
            "keep 1": "next_start(i); equal_numbers(digits, group(word, i), spelling)",
            "keep 2": """unchanged(_, i, word, old_word); field_word(old_word)[_];
            group(old_word, i)[_]""",
        },
    ),
    Lemma(
        "spells_codeword(y[], c[])",
        """has_digits and codeword(c) and agree(n, field_word(y), c)
        ⇒ codeword(field_word(y)) and agree(n - d + 1, y, c)""",
        by="equal_codewords(field_word(y), c); field_word(y)[_]",
    ),
    Lemma(
        "same_group(i, y[], z[])",
        """has_digits and n - d < i < n and in_base(N, y) and in_base(N, z)
        and agree(start(i), y, z) and field_word(y)[i] == field_word(z)[i]
        ⇒ agree(start(i) + digits, y, z)""",
        by="""room(i, n); equal_digits(digits, group(y, i), group(z, i));
        group(y, i)[_ - start(i)]; group(z, i)[_ - start(i)]""",
    ),
    Lemma(
        "same_groups(j, y[], z[])",
        """has_digits and j < d and in_base(N, y) and in_base(N, z)
        and agree(n, field_word(y), field_word(z)) ⇒ agree(start(n - d + 1 + j), y, z)""",
        induct="j",
        by="""next_start(n - d + 1 + j); same_group(n - d + 1 + j, y, z);
        field_word(y)[_]; field_word(z)[_]""",
    ),
    Lemma(
        "one_spelled_word(y[], z[])",
        """has_digits and spelled_word(y) and spelled_word(z) and agree(n - d + 1, y, z)
        ⇒ agree(N, y, z)""",
        by="one_solution(field_word(y), field_word(z)); same_groups(d - 1, y, z)",
    ),
    Function(
        "encode_spelled",
        shares="base digits",
        by={
            "call spell": "is_codeword(codeword)",
            "return": "spells_codeword(result, codeword); one_spelled_word(result, sent)",
        },
    ),
    Define("intact(first, t)", "all(i not in erasures for i in range(first + t) if i >= first)"),
    Define("after(y[], first)", "[y[first + h] for h in range(n)]"),
    Function(
        "read_number",
        shares="base digits word erasures",
        post=["result == (number(digits, after(word, start)) if intact(start, digits) else ell)"],
        loops=[["value == number(done, after(word, start)) >= 0 and intact(start, done)"]],
        by={
            "keep 1": "next_multiple(old_value, 0, base); at(_)",
            "return": "at(i); at(witness(intact(start, digits)))",
        },
    ),
    Define(
        "reading(i)",
        """(ell if i in erasures else word[i]) if i <= n - d
        else field_word(word)[i] if intact(start(i), digits) else ell""",
    ),
    Define(
        "is_read(m, symbols[], lost[:])",
        """all(0 <= symbols[i] < ell and symbols[i] == (reading(i) if reading(i) < ell else 0)
            and (i in lost) == (reading(i) >= ell) for i in range(m))
        and in_range(len(lost), lost, m) and all_different(lost)""",
    ),
    Function(
        "read",
        shares="base digits word erasures",
        pre=["has_digits and len(word) == N"],
        post=[
            "len(result[0]) == n and in_range(n, result[0], ell) and all_different(result[1])",
            "all(0 <= i < n and result[0][i] == 0 for i in result[1])",
            "spelled_word(sent) ⇒ costs_no_more(result[0], result[1])",
        ],
        loops=[["len(symbols) == done and is_read(done, symbols, lost)"]],
        by={
            "index": "room(n - d + 1, n)",
            "call read_number": "room(i, n)",
            "keep 1": """room(n - d + 1, n); lost[len(old_lost)];
            equal_numbers(digits, group(word, i), after(word, start(i)))""",
            "return": "no_worse(symbols, lost)",
        },
    ),
    Define("cost(m)", "2 * errors_in(m, sent) + erased(m)"),
    Lemma(
        "group_cost(t, i)",
        """start(i) >= 0 ⇒ cost(start(i) + t) >= cost(start(i)) + (1 if not intact(start(i), t)
            else 0 if agree(t, group(word, i), group(sent, i)) else 2)""",
        induct="t",
        by="""unfold(errors_in(start(i) + t + 1, sent)); unfold(erased(start(i) + t + 1));
        at(start(i) + t); at(witness(intact(start(i), 0)));
        at(witness(intact(start(i), t))); at(witness(intact(start(i), t + 1)))""",
    ),
    Define(
        "field_cost(m, symbols[], lost[:])",
        "2 * errors_between(m, field_word(sent), symbols, lost) + among(m, len(lost), lost)",
    ),
    Define(
        "reads_sent(symbols[], lost[:])",
        "has_digits and spelled_word(sent) and is_read(n, symbols, lost)",
    ),
    Lemma(
        "message_cost(m, symbols[], lost[:])",
        "reads_sent(symbols, lost) and m <= n - d + 1 ⇒ field_cost(m, symbols, lost) <= cost(m)",
        induct="m",
        by="is_codeword(field_word(sent))",
    ),
    Lemma(
        "check_cost(i, symbols[], lost[:])",
        """reads_sent(symbols, lost) and n - d < i < n
        ⇒ field_cost(i + 1, symbols, lost) - field_cost(i, symbols, lost)
        <= cost(start(i) + digits) - cost(start(i))""",
        by="""is_codeword(field_word(sent)); room(i, n); group_cost(digits, i);
        equal_numbers(digits, group(word, i), group(sent, i))""",
    ),
    Lemma(
        "whole_cost(j, symbols[], lost[:])",
        """reads_sent(symbols, lost) and j < d
        ⇒ field_cost(n - d + 1 + j, symbols, lost) <= cost(start(n - d + 1 + j))""",
        induct="j",
        by="""message_cost(n - d + 1, symbols, lost); next_start(n - d + 1 + j);
        check_cost(n - d + 1 + j, symbols, lost)""",
    ),
    Define(
        "costs_no_more(symbols[], lost[:])",
        """2 * errors_between(n, field_word(sent), symbols, lost) + len(lost)
        <= 2 * errors_in(N, sent) + f""",
    ),
    Lemma(
        "no_worse(symbols[], lost[:])",
        "reads_sent(symbols, lost) and f >= 0 and len(lost) >= 0 ⇒ costs_no_more(symbols, lost)",
        by="""whole_cost(d - 1, symbols, lost); room(n - d + 1, n); few_among(f, N, erasures);
        all_among(len(lost), n, lost)""",
    ),
    Lemma(
        "spells_sent(y[], c[])",
        """has_digits and spelled_word(sent) and agree(n, c, field_word(sent))
        and agree(n, field_word(y), c) and (not in_base(n - d + 1, c) or in_base(N, y))
        ⇒ agree(N, y, sent) and in_base(N, y)""",
        by="room(n - d + 1, n); same_groups(d - 1, y, sent)",
    ),
    Function(
        "decode_spelled",
        shares="base digits word erasures",
        by={
            "call read": "room(n - d + 1, n)",
            "call spell": "is_codeword(codeword)",
            "call errors_within": "room(n - d + 1, n)",
            "return": """at(field_word(sent)); room(n - d + 1, n);
            spells_codeword(candidate, codeword); spells_sent(candidate, codeword);
            equal_errors(N, candidate)""",
        },
    ),
]
