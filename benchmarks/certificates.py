"""The size of distance certificates, and the time to write and to check them."""

import gzip
import resource
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks import report
from benchmarks.linear_codes import extended_qr
from benchmarks.sparse_codes import BICYCLES, bicycle, tanner, toric
from nlcodes._fast.exact import Array
from nlcodes.verify import Css, Linear, verify_distance
from nlcodes.verify._checking.file import unpacked


def hsiao(checks: int, n: int) -> Array:
    """A SECDED matrix: different columns of odd weight, the lightest first."""
    odd = sorted((c for c in range(2**checks) if c.bit_count() % 2), key=int.bit_count)
    return np.array([[column >> j & 1 for column in odd[:n]] for j in range(checks)])


def write_and_check() -> None:
    """Writing includes one check. Times are the processor's, with that of the checker's process."""
    codes: list[tuple[str, Css | Linear, int]] = [
        ("Golay [24, 12, 8]", Linear(2, generator=extended_qr(2, 23)), 8),
        ("SECDED [72, 64, 4]", Linear(2, parity_check=hsiao(8, 72)), 4),
        ("SECDED [523, 512, 4]", Linear(2, parity_check=hsiao(11, 523)), 4),
        ("Tanner [155, 64, 20]", Linear(2, parity_check=tanner()), 20),
        ("toric [[288, 2, 12]]", Css(*toric(12)), 12),
    ]
    for n, k, d in [(90, 8, 10), (144, 12, 12), (288, 12, 18)]:
        codes.append((f"bicycle [[{n}, {k}, {d}]]", Css(*bicycle(*BICYCLES[n, k, d])), d))
    columns = "distance", "steps", "bytes", "unpacked", "to write, s", "to check, s"
    report.table(
        "Certificates (each: at most 64 MiB unpacked, and 60 s to check)", "code", *columns
    )
    for name, code, d in codes:
        with TemporaryDirectory() as folder:
            file, start = Path(folder, "proof.cert"), _processor_time()
            written = verify_distance(code, d, write_certificate=file, timeout=600)
            middle = _processor_time()
            if not (written and verify_distance(code, d, certificate=file, timeout=600)):
                raise SystemExit(f"NO CERTIFICATE for {name}: {written.reason}")
            checking, data = _processor_time() - middle, file.read_bytes()
        size = len(gzip.decompress(data))
        cells = (
            f"{unpacked(data).size:,}",
            f"{len(data):,}",
            report.target(f"{size:,}", size <= 2**26),
        )
        times = f"{middle - start:.2f}", report.target(f"{checking:.2f}", checking <= 60)
        report.row(name, d, *cells, *times)


def _processor_time() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)
