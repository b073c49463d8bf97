PYTHON ?= python3
VENV ?= .venv
FUZZ ?= 100
BIN = $(VENV)/bin
EXAMPLES = example1 example2 example2-as-stated

.PHONY: demo test lint verify certificates bench mutate fuzz

demo: $(VENV)/installed  ## Produce and check Example 1.
	mkdir -p build
	$(BIN)/stokes produce certificates/example1.toml -o build/example1.cert > /dev/null
	$(BIN)/stokes check build/example1.cert --model certificates/example1.toml --nonzero

test: lint  ## Lint, types and tests.
	$(BIN)/pytest -n auto

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

verify: $(VENV)/installed  ## Re-check every shipped certificate against its model file.
	set -e; for file in certificates/*.cert; do \
		$(BIN)/stokes check $$file --model $${file%%.*}.toml; done

certificates: $(VENV)/installed  ## Regenerate the shipped certificates.
	set -e; for name in $(EXAMPLES); do \
		$(call produce,$$name,.paper.cert) --method paper --rho 16; \
		$(call produce,$$name,.cert) --digits 100; done
	set -e; for name in logarithmic general family-b family-zero; do \
		$(call produce,$$name,.cert); done

produce = $(BIN)/stokes produce certificates/$(1).toml -o certificates/$(1)$(2)

bench: $(VENV)/installed-dev  ## Time, memory and size against digits.
	$(BIN)/python benchmarks/bench.py $(ARGS)

mutate: $(VENV)/installed-dev  ## Break the checker in every place, and see that a test fails.
	$(BIN)/python tools/mutate.py $(ARGS)

fuzz: $(VENV)/installed-dev  ## The altered-certificate and fuzz tests, at length.
	STOKES_FUZZ=$(FUZZ) $(BIN)/pytest -n auto -rP tests/format/test_altered.py tests/format/test_fuzz.py

$(VENV)/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	$(BIN)/python -m compileall -q checker producer
	touch $@

$(VENV)/installed-dev: $(VENV)/installed
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
