PYTHON ?= python3
BIN := .venv/bin
SOLVER := $(wildcard host_sim/solver/csrc/*)
BENCHMARKS ?= $(basename $(notdir $(shell grep -l '^def main' tools/benchmarks/*.py)))

.PHONY: demo test test-slow lint sanitize bench wheel bundle clean

demo: .venv/demo
	$(BIN)/ledboost sim pico-ncp5008

test: .venv/test .venv/stubs/installed
	$(BIN)/pytest -n auto -m "not slow"

test-slow: .venv/test .venv/stubs/installed .venv/kiauto/installed
	$(BIN)/pytest -n auto -m slow

lint: .venv/lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q tests/host_sim/test_structure.py

sanitize: .venv/test
	bash tools/sanitize.sh

bench: .venv/bench
	for name in $(BENCHMARKS); do PYTHONPATH=tools $(BIN)/python -m benchmarks.$$name || exit; done

wheel:
	PYTHON=$(PYTHON) bash .ci/wheel

bundle:
	$(PYTHON) tools/bundle.py dist

clean:
	rm -rf .venv build dist *.egg-info host_sim/solver/*.so

$(BIN)/python:
	$(PYTHON) -m venv .venv

# Each stamp file stands for an editable install, with the solver built and one set of extras.
.venv/demo: setup.cfg setup.py $(SOLVER) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/test .venv/lint .venv/bench: setup.cfg setup.py $(SOLVER) | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[test,emulator,$(@F)]'
	touch $@ .venv/demo .venv/test

# It drives KiCad's windows, and needs the system's own Python, for which KiCad is built.
.venv/kiauto/installed: | $(BIN)/python
	if command -v eeschema >/dev/null; then \
	  /usr/bin/python3 -m venv --system-site-packages $(@D) && \
	  $(@D)/bin/pip install --quiet kiauto && touch $@; fi

# The fakes are checked against these. In site-packages they would shadow real modules.
.venv/stubs/installed: Makefile | $(BIN)/python
	rm -rf $(@D)
	$(BIN)/pip install --quiet --no-deps --target $(@D)/rp2 'micropython-rp2-stubs==1.29.*'
	$(BIN)/pip install --quiet --no-deps --target $(@D)/esp32 'micropython-esp32-stubs==1.29.*'
	$(BIN)/pip install --quiet --no-deps --target $(@D)/circuitpython 'circuitpython-stubs==10.2.*'
	touch $@
