"""`closes` and `proves`.

The invariant: if v has a barred position, then it lacks one that was chosen earlier and still is.
At the end nothing is chosen and everything is barred, so v is zero, and then nothing is sought.
"""

from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Named, Step

STEPS: list[Step] = [
    Define("starts(s[:], t[])", "all(s[h] == t[h] for h in range(len(s)))"),
    Define(
        "ascend(marks[:], end)",
        """all(0 <= marks[k] <= end and all(marks[h] <= marks[k] for h in range(k))
            for k in range(len(marks)))""",
    ),
    Define(
        "has_those_before(h, c[:], marks[])",
        "all(v[c[k]] == 1 or marks[k] > h for k in range(len(c)))",
    ),
    Named(
        "rightly_barred(b[:], c[:], marks[])",
        "all(v[b[h]] != 1 or not has_those_before(h, c, marks) for h in range(len(b)))",
    ),
    Lemma(
        "none_barred(b[:], c[:], marks[])",
        "rightly_barred(b, c, marks) and has_all(c) ⇒ has_none(b)",
        by="unfold(rightly_barred(b, c, marks))",
    ),
    Lemma(
        "chose(b[:], c[:], marks[], new_c[:], new_marks[])",
        """rightly_barred(b, c, marks) and len(c) <= len(new_c) and starts(c, new_c)
        and starts(marks[: len(c)], new_marks) ⇒ rightly_barred(b, new_c, new_marks)""",
        by="unfold(rightly_barred(b, c, marks)); unfold(rightly_barred(b, new_c, new_marks))",
    ),
    Lemma(
        "gave_up(last, b[:], c[], marks[], new_b[:])",
        """rightly_barred(b, c[: last + 1], marks) and ascend(marks[: last + 1], len(b))
        and last >= 0 and not has_all(c[: last + 1]) and len(new_b) == marks[last] + 1
        and starts(b[: marks[last]], new_b) and new_b[marks[last]] == c[last]
        ⇒ rightly_barred(new_b, c[:last], marks)""",
        by="""unfold(rightly_barred(b, c[: last + 1], marks));
        unfold(rightly_barred(new_b, c[:last], marks))""",
    ),
    Function(
        "closes",
        pre=["transposed and commute and fits(trivial) and leads(least)"],
        post=["result == 0 or has_distance(distance)"],
        loops=[
            ["bounds_columns(heaviest, done)"],
            [
                "is_node(syndrome, chosen)",
                "len(marks) == len(chosen) and ascend(marks, len(barred))",
                "sought(v) and W(v) < distance ⇒ rightly_barred(barred, chosen, marks)",
            ],
        ],
        by={
            "call largest_weight": "rows_inside()",
            "index": "rows_inside()",
            "start 2": """no_syndrome(syndrome, old_chosen);
            unfold(rightly_barred(old_barred[:0], old_chosen[:0], old_marks))""",
            "call flipped": "rows_inside(); column_inside(step); column_inside(chosen[last])",
            "keep 2": """
            moved(syndrome, old_syndrome, word_of(chosen), word_of(old_chosen),
                step if step >= 0 else old_chosen[len(old_chosen) - 1]);
            chosen[len(old_chosen)]; chose(old_barred, old_chosen, old_marks, chosen, marks);
            rows_inside(); an_earlier_image(old_chosen[last], least[old_chosen[last]], old_barred);
            sought_codeword(v); too_many(old_syndrome, old_chosen, spare, heaviest);
            none_barred(old_barred, old_chosen[: last + 1], old_marks);
            gave_up(last, old_barred, old_chosen, old_marks, barred)""",
            "return": """unfold(has_distance(distance)); sought_nonzero(v);
            none_barred(barred, chosen, marks); at(witness(is_zero(n, v)))""",
        },
    ),
    Function(
        "proves",
        post=["result == 0 or has_distance(distance)"],
        loops=[["are_symmetries(done, symmetries)"]],
        by={"keep 1": "unfold(is_symmetry(image))"},
    ),
]
