"""Encoders and decoders in the styles that people write, for the benchmark and for the tests."""

from itertools import combinations


def parity(x):
    return x.bit_count() & 1


class Hsiao:
    """SECDED with columns of odd weight, decoded by a table of syndromes."""

    def __init__(self, k=64, r=8):
        odd = (c for weight in range(3, r + 1, 2) for c in combinations(range(r), weight))
        columns = [sum(1 << i for i in column) for column in odd][:k]
        self.k = k
        self.masks = [sum((c >> j & 1) << i for i, c in enumerate(columns)) for j in range(r)]
        self.positions = {c: i for i, c in enumerate(columns + [1 << j for j in range(r)])}

    def checks(self, data):
        return sum(parity(data & mask) << j for j, mask in enumerate(self.masks))

    def encode(self, data):
        return self.checks(data) << self.k | data

    def decode(self, word):
        data = word & (1 << self.k) - 1
        syndrome = self.checks(data) ^ word >> self.k
        if syndrome == 0:
            return data
        if syndrome not in self.positions:
            return None
        return (word ^ 1 << self.positions[syndrome]) & (1 << self.k) - 1


class Golay:
    """The extended Golay code (24, 12), decoded by a search over the rows of its matrix."""

    ROWS = (0xDC5, 0xB8B, 0x717, 0xE2D, 0xC5B, 0x8B7, 0x16F, 0x2DD, 0x5B9, 0xB71, 0x6E3, 0xFFE)

    def times(self, vector):
        total = 0
        for i, row in enumerate(self.ROWS):
            if vector & 0x800 >> i:
                total ^= row
        return total

    def encode(self, data):
        return data << 12 | self.times(data)

    def decode(self, word):
        data = word >> 12
        first = self.times(data) ^ word & 0xFFF
        if first.bit_count() <= 3:
            return data
        for i, row in enumerate(self.ROWS):
            if (first ^ row).bit_count() <= 2:
                return data ^ 0x800 >> i
        second = self.times(first)
        if second.bit_count() <= 3:
            return data ^ second
        for row in self.ROWS:
            if (second ^ row).bit_count() <= 2:
                return data ^ second ^ row
        return None


class Field:
    """GF(2^m), by tables of logarithms."""

    def __init__(self, modulus):
        self.order, self.exp = 2 ** (modulus.bit_length() - 1) - 1, [1]
        for _ in range(2 * self.order):
            self.exp.append(min(self.exp[-1] << 1, self.exp[-1] << 1 ^ modulus))
        self.log = [0, *map(self.exp.index, range(1, self.order + 1))]

    def mul(self, a, b):
        if a == 0 or b == 0:
            return 0
        return self.exp[self.log[a] + self.log[b]]

    def div(self, a, b):
        return self.mul(a, self.exp[self.order - self.log[b]])

    def at(self, polynomial, x):
        """Horner's rule. The lowest coefficient comes first."""
        total = 0
        for coefficient in reversed(polynomial):
            total = self.mul(total, x) ^ coefficient
        return total

    def berlekamp_massey(self, syndromes):
        """The error locator, and the number of errors."""
        locator = [1] + [0] * len(syndromes)
        previous, length, last = locator[:], 0, 1
        for n, discrepancy in enumerate(syndromes):
            for i in range(1, length + 1):
                discrepancy ^= self.mul(locator[i], syndromes[n - i])
            previous = [0, *previous[:-1]]
            if discrepancy:
                scale, old = self.div(discrepancy, last), locator
                locator = [a ^ self.mul(scale, b) for a, b in zip(old, previous, strict=True)]
                if 2 * length <= n:
                    previous, length, last = old, n + 1 - length, discrepancy
        return locator, length


class Bch:
    """A shortened BCH code for two errors, decoded by Berlekamp–Massey and Chien's search."""

    def __init__(self, k=128, modulus=0x11D, generator=0x16F63):
        self.field, self.generator, self.r = Field(modulus), generator, generator.bit_length() - 1
        self.n = k + self.r

    def encode(self, data):
        rest = data << self.r
        for i in reversed(range(self.r, self.n)):
            if rest >> i & 1:
                rest ^= self.generator << i - self.r
        return data << self.r | rest

    def decode(self, word):
        field, syndromes = self.field, [0] * 4
        for i in range(self.n):
            if word >> i & 1:
                for j in range(4):
                    syndromes[j] ^= field.exp[i * (j + 1) % field.order]
        locator, errors = field.berlekamp_massey(syndromes)
        if errors > 2:
            raise ValueError("too many errors")
        for i in range(self.n):
            if field.at(locator[:3], field.exp[field.order - i]) == 0:
                word ^= 1 << i
                errors -= 1
        if errors:
            raise ValueError("too many errors")
        return word >> self.r


class Nand:
    """The row and column parities of NAND flash, over a page of bytes."""

    def __init__(self, size=256):
        self.size, self.lines = size, (size - 1).bit_length()
        self.r = 2 * (self.lines + 3)

    def ecc(self, page):
        """For each bit of an address: the parity of the bits that have it, and of the others."""
        columns = odd = even = 0
        for i, byte in enumerate(page):
            columns ^= byte
            if parity(byte):
                odd ^= i
                even ^= ~i & self.size - 1
        for j, mask in enumerate((0xAA, 0xCC, 0xF0)):
            odd |= parity(columns & mask) << self.lines + j
            even |= parity(columns & ~mask) << self.lines + j
        return odd << self.r // 2 | even

    def correct(self, page, stored):
        syndrome, half = self.ecc(page) ^ stored, self.r // 2
        odd, even = divmod(syndrome, 1 << half)
        if odd ^ even == (1 << half) - 1:
            page[odd % self.size] ^= 1 << (odd >> self.lines)
        elif syndrome.bit_count() > 1:
            return False
        return True

    def encode(self, data):
        return data << self.r | self.ecc(data.to_bytes(self.size))

    def decode(self, word):
        page = bytearray((word >> self.r).to_bytes(self.size))
        return int.from_bytes(page) if self.correct(page, word % (1 << self.r)) else None


class ReedSolomon:
    """A Reed–Solomon code of `n` symbols, by Berlekamp–Massey, Chien's search and Forney."""

    def __init__(self, n=7, r=4, modulus=0b1011):
        self.field, self.n, self.r, self.bits = Field(modulus), n, r, modulus.bit_length() - 1
        self.generator = [1]
        for root in self.field.exp[1 : r + 1]:
            pairs = zip([0, *self.generator], [*self.generator, 0], strict=True)
            self.generator = [a ^ self.field.mul(root, b) for a, b in pairs]

    def symbols(self, number):
        return [number >> i * self.bits & self.field.order for i in range(self.n)]

    def number(self, symbols):
        return sum(symbol << i * self.bits for i, symbol in enumerate(symbols))

    def encode(self, data):
        rest = self.symbols(data << self.r * self.bits)
        for i in reversed(range(self.r, self.n)):
            factor = rest[i]
            for j, coefficient in enumerate(self.generator):
                rest[i - self.r + j] ^= self.field.mul(factor, coefficient)
        return data << self.r * self.bits | self.number(rest)

    def decode(self, word):
        field, symbols = self.field, self.symbols(word)
        syndromes = [field.at(symbols, root) for root in field.exp[1 : self.r + 1]]
        locator, errors = field.berlekamp_massey(syndromes)
        evaluator = [0] * self.r
        for i in range(self.r):
            for j in range(i + 1):
                evaluator[i] ^= field.mul(locator[j], syndromes[i - j])
        slope = [coefficient * (i % 2) for i, coefficient in enumerate(locator)][1:]
        roots = [i for i in range(self.n) if field.at(locator, field.exp[field.order - i]) == 0]
        if len(roots) != errors or 2 * errors > self.r:
            return None
        for i in roots:
            x = field.exp[field.order - i]
            symbols[i] ^= field.div(field.at(evaluator, x), field.at(slope, x))
        return self.number(symbols[self.r :])
