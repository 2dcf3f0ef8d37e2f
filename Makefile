PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
export PATH := $(PATH):$(abspath $(VENV))/icarus/bin

.PHONY: demo test quick lowest pythons reference lint contracts mutants bench reach bytecode icarus

demo: $(VENV)/.installed
	$(BIN)/nlcodes verify proofs/paper.claims.toml

test: lint bytecode icarus
	$(BIN)/pytest

quick: lint bytecode
	$(BIN)/pytest -m "not slow and not long"

lowest:
	$(PYTHON) tests/package/lowest.py

pythons:
	$(PYTHON) tests/package/pythons.py $(ONLY)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

reference: $(VENV)/.installed-dev
	$(BIN)/pdoc --no-show-source --output-directory reference \
		nlcodes nlcodes.verify nlcodes.bounds nlcodes.strategies

contracts: $(VENV)/.installed-dev icarus
	$(BIN)/pytest -m long

mutants: $(VENV)/.installed-dev
	$(BIN)/python -m proofs.mutants

bench: $(VENV)/.installed-bench bytecode
	$(BIN)/python -m benchmarks $(ONLY)

# It has an environment of its own, since one of these packages installs a module named tests.
reach:
	$(MAKE) VENV=.venv-reach .venv-reach/.installed-reach
	.venv-reach/bin/python -m benchmarks.stdnum_reach $(ONLY)
	$(if $(ONLY),,.venv-reach/bin/python -m benchmarks.reach)

# Tests and benchmarks start many processes, and PYTHONDONTWRITEBYTECODE would have each compile anew.
bytecode: | $(BIN)/python
	$(BIN)/python -m compileall -q src

# The reading of Verilog is tested against this simulator. Without it those tests skip, and in CI fail.
icarus: | $(BIN)/python
	@command -v iverilog > /dev/null \
		|| micromamba create --quiet --yes --prefix $(abspath $(VENV))/icarus -c conda-forge iverilog \
		|| echo "Install Icarus Verilog (iverilog) to test the reading of Verilog."

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable ".[$*]"
	touch $@
