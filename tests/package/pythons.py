"""`make pythons`: the function reader's tests and `nlcodes prove`, on every supported Python.

Each gets an environment in .pythons/. Its interpreter comes from conda-forge if micromamba is on
PATH, and is otherwise the one on PATH. Versions may be named, as in `make pythons ONLY=3.15`.
"""

import os
import re
import shutil
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).parents[2]
PROJECT = ROOT / "pyproject.toml"
VERSIONS = re.findall(r"Python :: (3\.\d+)", PROJECT.read_text(encoding="utf-8"))
# One test there reads Verilog, for which these environments have no Yosys.
TESTS = "tests/verify/function", "-k", "not test_a_decoder_pair_counts_symbols_too"
INSTALLING = threading.Lock()  # The environments share the caches of micromamba and pip.


def run(*command):
    """What it printed. It raises if it fails."""
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.run(command, cwd=ROOT, check=True, **output).stdout


def creation(version, home):
    """The command that makes the environment, or None."""
    if shutil.which("micromamba"):
        channel = "--override-channels", "--channel", "conda-forge"
        return (
            "micromamba",
            "create",
            "--yes",
            "--prefix",
            home,
            *channel,
            f"python={version}",
            "pip",
        )
    python = shutil.which(f"python{version}")
    # A version manager leaves commands on PATH that only fail.
    if python and not subprocess.run([python, "-V"], capture_output=True).returncode:
        return python, "-m", "venv", home
    return None


def installed(version):
    """The environment's interpreter, or None if there is no way to get one."""
    home = ROOT / ".pythons" / version
    python, stamp = home / "bin/python", home / ".installed"
    with INSTALLING:
        if not python.exists():
            if not (command := creation(version, home)):
                return None
            run(*command)
        if not stamp.exists() or stamp.stat().st_mtime < PROJECT.stat().st_mtime:
            run(python, "-m", "pip", "install", "--editable", ".[pythons]")
            stamp.touch()
    return python


def passes(version):
    start = time.monotonic()
    try:
        if not (python := installed(version)):
            print(f"FAIL {version}: put micromamba or python{version} on PATH", flush=True)
            return False
        run(python, "-m", "compileall", "-q", "src")
        tests = run(python, "-m", "pytest", "-n0", "-p", "no:cacheprovider", *TESTS)
        run(python, "-m", "nlcodes", "prove")
    except subprocess.CalledProcessError as error:
        print(f"FAIL {version}: {' '.join(map(str, error.cmd))}\n{error.output}", flush=True)
        return False
    counts = tests.splitlines()[-1].strip("= ").partition(" in ")[0]
    print(f"ok   {version}: {counts}; proved ({time.monotonic() - start:.0f} s)", flush=True)
    return True


if __name__ == "__main__":
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(passes, sys.argv[1:] or VERSIONS))
    sys.exit(not results or not all(results))
