PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test generate

demo:
	$(PYTHON) demo.py

test: .venv/installed
	$(BIN)/silcheck check specs
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto

# Rewrites schemas/ and the generated pages of docs/ from the models and the rules.
generate: .venv/installed
	$(BIN)/python tests/generated.py

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
