"""SystemVerilog for a Hsiao SECDED code and for extended BCH codes."""

from itertools import combinations, count, islice

PRIMITIVE = {4: 0x13, 5: 0x25, 8: 0x11D, 9: 0x211}


def _module(k: int, n: int, body: list[str]) -> str:
    ports = (
        f"input [{k - 1}:0] data, output [{n - 1}:0] word, input [{n - 1}:0] received, "
        f"output [{k - 1}:0] decoded, output flagged"
    )
    return "\n".join([f"module ecc({ports});", *body, "endmodule", ""])


def _product(name: str, columns: list[int], rows: int) -> str:
    """A matrix, given by its columns, times the vector `name`."""
    masks = (sum((c >> row & 1) << i for i, c in enumerate(columns)) for row in range(rows))
    return "{" + ", ".join(f"^({name} & {len(columns)}'h{m:x})" for m in [*masks][::-1]) + "}"


def hsiao(k: int, r: int) -> str:
    odd = (sum(1 << i for i in rows) for w in count(3, 2) for rows in combinations(range(r), w))
    columns = list(islice(odd, k))
    checks = _product("received", columns + [1 << i for i in range(r)], r)
    body = [
        f"assign word = {{{_product('data', columns, r)}, data}};",
        f"wire [{r - 1}:0] syndrome = {checks};",
        *(
            f"assign decoded[{i}] = received[{i}] ^ (syndrome == {r}'d{c});"
            for i, c in enumerate(columns)
        ),
        "assign flagged = |syndrome & ~^syndrome;",
    ]
    return _module(k, k + r, body)


def _remainder(number: int, modulus: int) -> int:
    while (shift := number.bit_length() - modulus.bit_length()) >= 0:
        number ^= modulus << shift
    return number


def bch(k: int, m: int, t: int) -> str:
    """Peterson's closed forms for t = 2 or 3, a test of each position, and a parity bit."""
    r, order = m * t, 2**m - 1
    powers = [_remainder(1 << i, PRIMITIVE[m]) for i in range(order)]

    def power(i: int) -> int:
        return powers[i % order]

    generator = [1]
    for root in {(j << s) % order for j in range(1, 2 * t, 2) for s in range(m)}:
        scaled = [c and power(powers.index(c) + root) for c in generator]
        generator = [a ^ b for a, b in zip([*scaled, 0], [0, *generator], strict=True)]
    modulus = sum(c << i for i, c in enumerate(generator))
    checks = _product("data", [_remainder(1 << r + i, modulus) for i in range(k)], r)
    element, low = f"[{m - 1}:0]", f"received[{k + r - 1}:0]"
    body = [
        f"function automatic {element} times(input {element} a, b);",
        "  times = 0;",
        f"  for (int i = 0; i < {m}; i++) begin",
        f"    times ^= a & {{{m}{{b[i]}}}};",
        f"    a = a << 1 ^ {m}'h{PRIMITIVE[m] & order:x} & {{{m}{{a[{m - 1}]}}}};",
        "  end",
        "endfunction",
        f"wire [{r - 1}:0] checks = {checks};",
        "assign word = {^{data, checks}, data, checks};",
        *(
            f"wire {element} s{j} = {_product(low, [power(i * j) for i in range(k + r)], m)};"
            for j in range(1, 2 * t, 2)
        ),
        f"wire {element} s2 = times(s1, s1), d = times(s2, s1) ^ s3;",
    ]
    if t == 2:
        body += [
            f"wire [{3 * m - 1}:0] locator = {{s1, s2, d}};",
            "assign flagged = ^received && d != 0;",
        ]
    else:
        body += [
            f"wire {element} a = times(s2, s3) ^ s5, c = times(d, d) ^ times(s1, a);",
            f"wire [{4 * m - 1}:0] locator =",
            f"  d != 0 ? {{d, times(s1, d), a, c}} : {{{m}'d1, s1}};",
            "assign flagged = ~^received && c != 0;",
        ]
    body.append("wire any = locator != 0;")
    for i in range(r, r + k):
        value = _product("locator", [power(i * j + b) for j in range(t + 1) for b in range(m)], m)
        body.append(f"assign decoded[{i - r}] = received[{i}] ^ (any && {value} == 0);")
    return _module(k, k + r + 1, body)
