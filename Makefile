PYTHON ?= python3
VENV ?= .venv
FUZZ ?= 20
BIN = $(VENV)/bin
SYSTEMS = michelson rossler lorenz84 crystal euler painleve1 kdv5 l3 \
	induction-motor charney-devore extended-lorenz84 \
	lazutkin henon quintic-map kink fourth-order pendulum breather swift-hohenberg phi4
CERTS = $(wildcard certificates/*.cert)

.PHONY: demo test lint verify certificates bench mutate fuzz

demo: $(VENV)/installed  ## Prove Θ for Michelson's system, and check the certificate.
	mkdir -p build
	$(BIN)/stokes produce certificates/michelson.toml -o build/michelson.cert > /dev/null
	$(BIN)/stokes check build/michelson.cert --model certificates/michelson.toml --nonzero

test: lint  ## Lint, types and tests.
	$(BIN)/pytest -n auto --dist worksteal

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

verify: $(VENV)/installed  ## Re-check every shipped certificate against its model file.
	set -e; for file in $(CERTS); do \
		$(BIN)/stokes check $$file --model $${file%%.*}.toml; done

certificates: $(VENV)/installed  ## Regenerate the shipped certificates of systems and equations.
	set -e; for name in $(SYSTEMS); do \
		digits=30; [ $$name != phi4 ] || digits=6; \
		$(BIN)/stokes produce certificates/$$name.toml -o certificates/$$name.cert --digits $$digits; done

bench: $(VENV)/installed-dev  ## Time, memory and size.
	$(BIN)/python benchmarks/bench.py $(ARGS)

mutate: $(VENV)/installed-dev  ## Break the checker in every place, and see that a test fails.
	$(BIN)/python tools/mutate.py $(ARGS)

fuzz: $(VENV)/installed-dev  ## The altered-certificate and fuzz tests, at length.
	STOKES_FUZZ=$(FUZZ) $(BIN)/pytest -n auto --dist worksteal -rP tests/format/test_altered.py tests/format/test_fuzz.py \
		tests/arithmetic/test_numbers.py tests/proofs/test_contour_dishonest.py \
		tests/arithmetic/test_series.py tests/proofs/test_borel_lemmas.py tests/models/test_scalar.py

$(VENV)/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	$(BIN)/python -m compileall -q checker producer
	touch $@

$(VENV)/installed-dev: $(VENV)/installed
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
