"""Check distance claims: by the theorem, by algebra, by exact search or by Z3."""

from nlcodes.verify import _pickles  # noqa: F401  (it registers the old names of modules)
from nlcodes.verify._claims import Claim, load_claims
from nlcodes.verify._crc_profile import CrcProfile, crc_profile
from nlcodes.verify._kinds import codec as _codec  # noqa: F401  (an import registers it)
from nlcodes.verify._kinds import imported as _imported  # noqa: F401
from nlcodes.verify._kinds.base import Verifiable
from nlcodes.verify._kinds.checksum import Check, Checksum
from nlcodes.verify._kinds.codebook import Codebook, Metric
from nlcodes.verify._kinds.crc import Crc
from nlcodes.verify._kinds.css import Css
from nlcodes.verify._kinds.decoder import Decoder
from nlcodes.verify._kinds.linear import Linear
from nlcodes.verify._kinds.liu_xing import LiuXing
from nlcodes.verify._kinds.polynomial import Polynomial
from nlcodes.verify._kinds.sample_sheet import SamplePair, SampleSheet, SheetReport
from nlcodes.verify._kinds.scheme import Scheme
from nlcodes.verify._properties import collisions as _collisions  # noqa: F401
from nlcodes.verify._properties.corrects import assert_corrects, verify_corrects
from nlcodes.verify._properties.detects import assert_detects, verify_detects
from nlcodes.verify._properties.distance import assert_distance, minimum_distance, verify_distance
from nlcodes.verify._properties.same import assert_same, verify_same
from nlcodes.verify._readers.crc import Notation
from nlcodes.verify._result import (
    Answer,
    Distance,
    Entry,
    EntryPair,
    Json,
    Method,
    Pair,
    Proved,
    Refuted,
    Result,
    Unknown,
    Verdict,
    Witness,
)
from nlcodes.verify._run.sweep import verify_claims
from nlcodes.verify._shapes import BchCertificate, OrderCertificate, ProfileRow
from nlcodes.verify._typos import Typo

__all__ = [
    "Answer",
    "BchCertificate",
    "Check",
    "Checksum",
    "Claim",
    "Codebook",
    "Crc",
    "CrcProfile",
    "Css",
    "Decoder",
    "Distance",
    "Entry",
    "EntryPair",
    "Json",
    "Linear",
    "LiuXing",
    "Method",
    "Metric",
    "Notation",
    "OrderCertificate",
    "Pair",
    "Polynomial",
    "ProfileRow",
    "Proved",
    "Refuted",
    "Result",
    "SamplePair",
    "SampleSheet",
    "Scheme",
    "SheetReport",
    "Typo",
    "Unknown",
    "Verdict",
    "Verifiable",
    "Witness",
    "assert_corrects",
    "assert_detects",
    "assert_distance",
    "assert_same",
    "crc_profile",
    "load_claims",
    "minimum_distance",
    "verify_claims",
    "verify_corrects",
    "verify_detects",
    "verify_distance",
    "verify_same",
]
