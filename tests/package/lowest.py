"""`make lowest`: every command, on the lowest versions that pyproject.toml allows."""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]
EXTRAS = ("plot", "dask", "hypothesis", "cvc5")
CLAIMS = " ".join(map(str, sorted(ROOT.glob("[pt]*/**/*.claims.toml"))))
ON_DASK = f"""
from distributed import LocalCluster
import subprocess
with LocalCluster(n_workers=1, processes=False, protocol="tcp", dashboard_address=None) as dask:
    flags = ["verify", "{ROOT}/proofs/paper.claims.toml", "--scheduler", dask.scheduler_address]
    subprocess.run(["nlcodes", *flags], check=True)
"""
DRAWS = """
from nlcodes import Code, strategies
from hypothesis import find
find(strategies.codewords(Code(4, 7, 3)), any)
"""
COMMANDS = [
    "nlcodes --help && nlcodes --version",
    "nlcodes verify --help | grep 'To check a CRC'",
    f"nlcodes verify {CLAIMS} --jobs 2 --junit out.xml --timeout 600 | grep -E '^[^o ]'",
    f"nlcodes distance {ROOT}/tests/released/second/every_kind.claims.toml --json",
    "nlcodes verify -q 4 -n 23 -d 3 --confirm --json | grep cvc5",
    "nlcodes verify -q 4 -n 7 -d 3 --method smt",
    "printf 'AAAA\\nCCCC\\n' | nlcodes distance --codebook - --metric edit",
    "nlcodes profile --crc CRC-16/ARC --plot crc.svg",
    "nlcodes profile --scheme luhn -n 8",
    "nlcodes prove --solver both",
    "nlcodes info -q 4 -n 23 -d 3",
    "nlcodes compare -q 4 -d 3 -n 20:30 --plot compare.png",
    "nlcodes design --alphabet decimal -k 8 -d 3 -o ids.toml",
    "nlcodes design --alphabet hex -k 8 -d 5 --shortest -o hex.toml",
    "echo 20261221 | nlcodes encode ids.toml | tr 6 5 | nlcodes decode ids.toml | grep 20261221",
    "echo 12345678 | nlcodes encode hex.toml | sed s/1/2/ | nlcodes decode hex.toml | grep 123",
    f"python -c '{ON_DASK}'",
    f"python -c '{DRAWS}'",
]


def main():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [line for extra in EXTRAS for line in project["optional-dependencies"][extra]]
    pins = [line.replace(">=", "==") for line in (*project["dependencies"], *extras)]
    with tempfile.TemporaryDirectory() as home:
        subprocess.run([sys.executable, "-m", "venv", "env"], cwd=home, check=True)
        subprocess.run(["env/bin/pip", "install", "--quiet", ROOT, *pins], cwd=home, check=True)
        failed = 0
        for command in COMMANDS:
            script = f"set -o pipefail; source env/bin/activate; {command}"
            run = subprocess.run(["bash", "-c", script], cwd=home, capture_output=True, text=True)
            print("FAIL" if run.returncode else "ok  ", " ".join(command.split())[:90], flush=True)
            if run.returncode:
                failed += 1
                print(run.stdout[-2000:], run.stderr[-2000:])
    print(f"{failed} of {len(COMMANDS)} failed with {', '.join(pins)}")
    return failed


if __name__ == "__main__":
    sys.exit(main())
