"""Bech32's checksum (BIP 173) detects any 4 errors in 89 symbols, and not in 90."""

from nlcodes.verify import Check, Checksum, verify_distance

GENERATOR = (0x3B6A57B2, 0x26508E6D, 0x1EA119FA, 0x3D4233DD, 0x2A1462B3)


def shift(state: int) -> int:
    """What one more symbol, a 0, does to the checksum."""
    shifted = (state & 0x1FFFFFF) << 5
    for bit, constant in enumerate(GENERATOR):
        if state >> (25 + bit) & 1:
            shifted ^= constant
    return shifted


def bech32(n: int) -> Checksum:
    """The start value and the final constant only choose b, so one claim covers Bech32m too."""
    tables = [list(range(32))]
    while len(tables) < n:
        tables.insert(0, [shift(entry) for entry in tables[0]])
    return Checksum(q=32, n=n, checks=[Check(xor=True, tables=tables)])


if __name__ == "__main__":
    for length in (89, 90):
        print(f"distance 5 at length {length}: {verify_distance(bech32(length), 5).verdict}")
