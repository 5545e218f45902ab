# Each target makes the virtual environment that it needs.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: example reports test lint benchmarks clean

example: $(VENV)/has-product
	$(BIN)/derive report reports/duplex.yaml -o build/duplex.pdf

reports: $(VENV)/has-product
	for spec in reports/*.yaml; do $(BIN)/derive report $$spec -o build/$$(basename $$spec .yaml).pdf || exit; done

test: $(VENV)/has-test
	$(BIN)/pytest -n auto --dist loadfile $(PYTEST_FLAGS)

lint: $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: $(VENV)/has-peers
	$(BIN)/python -m benchmarks $(ROWS)

clean:
	rm -rf $(VENV) build dist

$(VENV)/has-product: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "derive needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/has-%: $(VENV)/has-product
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@
