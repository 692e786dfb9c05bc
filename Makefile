PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: example examples test benchmark lock

example: $(VENV)/installed
	@tools/system-packages.sh pdf
	$(BIN)/uncdoc build projects/euroloop-liquid

examples: $(VENV)/installed
	@tools/system-packages.sh pdf
	$(BIN)/uncdoc build projects/*/

test: $(VENV)/installed
	@tools/system-packages.sh pdf tests
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/pytest -q -n auto

# suncal is GPL, so it gets an environment of its own and is only ever run.
benchmark: $(VENV)/installed
	test -d build/suncal || { $(PYTHON) -m venv build/suncal && build/suncal/bin/pip install -q -r benchmarks/peers.lock; }
	$(BIN)/python -m compileall -q src
	$(BIN)/python benchmarks/run.py --suncal build/suncal/bin/python

lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-header --no-annotate -o requirements.lock

$(VENV)/installed: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "uncdoc needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q --no-deps -r requirements.lock
	$(BIN)/pip install -q --no-deps --no-build-isolation -e .
	$(BIN)/python -m compileall -q src
	touch $@
