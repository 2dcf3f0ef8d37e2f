"""How many of the project's own proofs are checked. conftest.py holds each run to this list."""

from pathlib import Path

from nlcodes.verify import load_claims

UNCHECKED = {
    # The argument from order and parity is not in the kernel.
    "CRC-32C: distance 4 at 2,147,483,615 data bits",
    "CRC-32: distance 3 at 4,294,967,263 data bits",
    "CRC-24/INTERLAKEN: distance 4 at 8,388,583 data bits",
    "CRC-64/GO-ISO: distance 3 at 18,446,744,073,709,551,551 data bits",
    # A checker would take more than a second.
    "bicycle [[288, 12, 18]]: distance 18",
    "Tanner [155, 64, 20]: distance 20",
    "CashAddr: distance 5 at 1025",
    "CashAddr: distance 6 at 130",
}


def test_nine_in_ten_are_checked():
    files = Path(__file__).parent.glob("*.claims.toml")
    claims = (claim for file in files for claim in load_claims(file))
    proved = [claim for claim in claims if claim.expect == "proved"]
    assert {claim.check for claim in proved} == {"auto"}
    assert {claim.name for claim in proved} >= UNCHECKED
    assert sum(claim.name not in UNCHECKED for claim in proved) >= max(90, 0.9 * len(proved))
