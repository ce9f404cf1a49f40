# Each target sets up what it needs in .venv. Only Python 3.11+ and make are required,
# and npm for the site.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint site docs bench

demo: .venv/with-solver
	$(BIN)/armfp solve example1 --alpha 0.6
	@echo
	$(BIN)/armfp compare example1

test: .venv/with-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/with-lint .venv/with-docs
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	MYPYPATH=docs/_build $(BIN)/mypy docs/_build docs/assets/js/bridge.py

site: .venv/with-docs
	$(BIN)/python docs/_build/site.py build

docs: .venv/with-docs
	$(BIN)/python docs/_build/site.py serve

bench: .venv/with-bench
	$(BIN)/python tests/benchmarks/run.py $(ONLY)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"armfp needs Python 3.11 or later. Name one like this: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/with-solver: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/with-%: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@
