PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
LOCK := $(BIN)/uv pip compile -q pyproject.toml --universal --python-version 3.11 --no-header --no-annotate

# Python compiles those modules of a library that are imported, which is far quicker than pip compiling them all.
INSTALL := $(BIN)/pip install -q --no-deps --no-compile
unexport PYTHONDONTWRITEBYTECODE

.PHONY: example examples test docs lowest benchmark lock

example: $(VENV)/runtime
	@tools/system-packages.sh pdf
	$(BIN)/uncdoc build projects/euroloop-liquid

examples: $(VENV)/runtime
	@tools/system-packages.sh pdf
	$(BIN)/uncdoc build projects/*/

test: $(VENV)/installed
	@tools/system-packages.sh pdf tests
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/mkdocs build --strict
	$(BIN)/pytest -q -n auto

# The manual as a site, in build/site.
docs: $(VENV)/installed
	$(BIN)/mkdocs build --strict

# The tests again, with the oldest version of each library that pyproject.toml allows. TESTS picks some.
lowest: $(VENV)/installed
	@tools/system-packages.sh pdf tests
	$(BIN)/uv venv -q --clear --python $(PYTHON) build/lowest
	$(BIN)/uv pip install -q --python build/lowest --resolution lowest-direct --only-binary :all: -r pyproject.toml --extra sign
	$(BIN)/uv pip freeze -q --python build/lowest > build/lowest/pins.txt
	$(BIN)/uv pip install -q --python build/lowest -c build/lowest/pins.txt pip -e '.[dev]'
	build/lowest/bin/pytest -q -n auto $(TESTS)

# suncal is GPL, so it gets an environment of its own and is only ever run.
benchmark: $(VENV)/installed
	test -d build/suncal || { $(PYTHON) -m venv build/suncal && build/suncal/bin/pip install -q -r benchmarks/peers.lock; }
	$(BIN)/python -m compileall -q src
	$(BIN)/python benchmarks/run.py --suncal build/suncal/bin/python

# runtime.lock is the part of requirements.lock that uncdoc itself needs. UPGRADE=--upgrade renews every version.
lock: $(VENV)/installed
	$(LOCK) --extra dev --extra sign $(UPGRADE) -o requirements.lock
	$(LOCK) --group build -c requirements.lock -o runtime.lock

# uncdoc and its libraries.
$(VENV)/runtime: runtime.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "uncdoc needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) -r runtime.lock
	$(INSTALL) --no-build-isolation -e .
	$(BIN)/python -m compileall -q src
	touch $@

# The same, with the tools for development.
$(VENV)/installed: $(VENV)/runtime requirements.lock
	$(INSTALL) -r requirements.lock
	touch $@
