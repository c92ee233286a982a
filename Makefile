PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test snapshots lint benchmark docs

run: .venv/.run
	@$(BIN)/lhtui $(GAME)

test: .venv/.dev
	$(BIN)/pytest -q -n 2 --dist worksteal

snapshots: .venv/.dev
	$(BIN)/pytest -q tests/tui/test_snapshots.py --renew-snapshots

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/.benchmark
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/arrays.py
	$(BIN)/python benchmarks/ordinary.py
	$(BIN)/python benchmarks/listing.py
	$(BIN)/python benchmarks/terminal.py

docs: .venv/.dev
	$(BIN)/python scripts/make_docs.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@$(BIN)/python -m compileall -q lhtui
	@touch $@

.venv/.dev .venv/.benchmark: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	@$(BIN)/python -m compileall -q lhtui
	@touch $@
