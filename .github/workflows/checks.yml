# Untested: this workflow has never been run. Only `make test` on Linux is known to pass.
name: Checks

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Install Pango
        run: sudo apt-get update && sudo apt-get install -y libpango-1.0-0 libpangoft2-1.0-0
      - run: make example
      - run: make test
      - name: Test the oldest libraries that are allowed
        if: matrix.python == '3.11'
        run: make lowest

  # These install uncdoc as docs/installation.md tells users to, and then run the tests.
  conda:
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    defaults:
      run:
        shell: bash -el {0}  # a login shell, or conda does not activate the environment
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: conda-incubator/setup-miniconda@v3
        with:
          miniforge-version: latest
          conda-remove-defaults: "true"
          environment-file: environment.yml
          activate-environment: uncdoc
      - name: Validate the installation, and build a PDF
        run: |
          uncdoc selftest
          uncdoc new build/first --example euroloop-liquid
          uncdoc build build/first --out build/dossier
          test -f build/dossier/report.pdf
          uncdoc verify build/first --out build/dossier
      - name: Install the tools for development
        run: |
          python -m pip install --no-deps -r requirements.lock
          python -m pip install --no-deps --no-build-isolation -e .
      - run: python -m pytest -q -n auto
        env:
          PYTHONUTF8: "1"  # some tests read and write files without naming an encoding
