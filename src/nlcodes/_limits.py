"""Every limit on input. docs/reference/limits.md lists them for users."""

from typing import Final

# Codes. Two residues must multiply within 64 bits on the fast paths.
MAX_PRIME: Final = 2**31 - 1
MAX_Q: Final = MAX_PRIME
MAX_N: Final = 2**24
MAX_SUM_MODULUS: Final = 2**62
MAX_ITEMS: Final = MAX_N  # In any other sequence.

# Counting.
MAX_COUNT_CELLS: Final = 2**22
MAX_COUNT_BYTES: Final = 2**30
MAX_COUNT_STEPS: Final = 10**9

# Bounds are exact integers of about d·log2(q·n) bits.
MAX_BOUND_DISTANCE: Final = 2**12
MAX_COMPARE_WORK: Final = 10**5  # Lengths times d.
MAX_DELSARTE_N: Final = 256
MAX_DELSARTE_WORK: Final = 1280  # n times d.

# Codecs. The table limit steers `Codec.design`, so it may never change.
MAX_TABLE_CELLS: Final = 2**21
MAX_TABLE_CHECKS: Final = 64
MAX_ALPHABET: Final = 2**16
MAX_PREFIX: Final = 64
# A line or a cell for `encode` or `decode`, or an `Identifier`, has room for grouping and padding.
LINE_ROOM: Final = 4096
LINE_ROOM_A_SYMBOL: Final = 4

# Files.
MAX_TOML_BYTES: Final = 2**22
MAX_ROW_CHARACTERS: Final = 2**20
MAX_CELLS_A_LINE: Final = 2**20

# Checksums, CRCs and linear codes.
MAX_CHECK_BITS: Final = 4096
MAX_DATA_BITS: Final = 2**64
MAX_FIELD: Final = 2**16  # It steers `Codec.shortest`, so it may never change.
MAX_DEGREE: Final = 2**12
MAX_MATRIX_BYTES: Final = 2**25
MAX_MATRIX_LINES: Final = 2**17
MAX_MATRIX_CELLS: Final = 2**23
MAX_CERTIFICATE_BYTES: Final = 2**26  # Once unpacked.

# Schemes.
MAX_SCHEME_LENGTH: Final = 2**10  # So that a profile's counts stay short enough to print.
MAX_STATES: Final = 2**16  # After any one position.
MAX_STEPS: Final = 2**23  # States times symbols, summed over the positions.

# Reading a function.
MAX_PATTERN_LENGTH: Final = 2**7  # Diagrams are walked by recursion.
MAX_PATTERN_FORMS: Final = 2**6  # The function is read once for each.
MAX_PATTERN_CHARACTERS: Final = 2**10
MAX_FUNCTION_SECONDS: Final = 30  # Of processor time.
MAX_FUNCTION_STEPS: Final = 2**19  # Statements, each for all inputs at once.
MAX_FUNCTION_TURNS: Final = 2**14  # Of one `while`.
MAX_FUNCTION_NODES: Final = 2**21
MAX_FUNCTION_VALUES: Final = 2**17  # That one expression has.
MAX_FUNCTION_CASES: Final = 2**12  # Values that must be followed one by one.
MAX_FUNCTION_ITEMS: Final = 2**17  # In a text or a list; and bits in an integer.
MAX_CALLS: Final = 2**24  # Of a real function, under `assume_pure`.
MAX_ENCODER_BITS: Final = 2**14
MAX_ENCODER_VALUES: Final = 2**13
MAX_ENCODER_CASES: Final = 2**5

# Circuits.
MAX_GATES: Final = 2**22
MAX_NETLIST_BYTES: Final = 2**28

# Codebooks and sample sheets.
MAX_CODEBOOK_BYTES: Final = 2**28
MAX_CODEBOOK_SYMBOLS: Final = 2**27
MAX_EDIT_LENGTH: Final = 1024
MAX_SHEET_BYTES: Final = 2**24
MAX_INDEX_CYCLES: Final = 64
MAX_MISMATCHES: Final = 9
MAX_LANE: Final = 64

# Running claims.
MAX_TIMEOUT: Final = 10**6
MAX_JOBS: Final = 256
MIN_MEMORY: Final = 2**24
MAX_MEMORY: Final = 2**48
MAX_SEARCH_WEIGHT: Final = 128

# Hypothesis draws a bounded number of values for one example.
MAX_DRAWN_N: Final = 512
