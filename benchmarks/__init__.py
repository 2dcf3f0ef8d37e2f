"""Speed, as ratios to peers in one run. `make bench` runs it; docs/performance.md explains it."""

import os

# Before NumPy or Numba is loaded.
for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"):
    os.environ[name] = "1"
