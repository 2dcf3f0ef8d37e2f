"""Speed, as ratios to peers in one run. `make bench` runs it; benchmarks/README.md explains it."""

import os

# Before NumPy or Numba is loaded.
for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"):
    os.environ[name] = "1"
# Unbuffered, a bare loop would be slow; without bytecode, each process would compile nlcodes.
for name in ("PYTHONUNBUFFERED", "PYTHONDONTWRITEBYTECODE"):
    os.environ.pop(name, None)
