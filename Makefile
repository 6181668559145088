# Each target builds the environment that it needs, in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test exhaustive lint docs bench mutation clean

run: $(VENV)/.installed
	$(BIN)/grouptest check $(ARGS)

test: $(VENV)/.installed-dev
	$(BIN)/pytest -m "not exhaustive" -n auto $(ARGS)

exhaustive: $(VENV)/.installed-dev
	$(BIN)/pytest -m exhaustive -n auto $(ARGS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.installed-dev
	$(BIN)/python tools/generate_docs.py

bench: $(VENV)/.installed
	$(BIN)/python -m benchmarks $(ARGS)

mutation: $(VENV)/.installed-mutation
	$(BIN)/python -m tools.mutation $(ARGS)

clean:
	rm -rf $(VENV) build dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
