PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: verify test lint reference

# The quick suite: an error table, and a report in results/latest/.
verify: .venv/installed
	$(BIN)/tunnelcheck run

test: .venv/installed-test
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist worksteal

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# The full suite, reusing the saved jobs. Its summaries ship with the package, for `tunnelcheck check`.
# Some figures draw on the summaries of other benchmarks, so a second pass follows when one has changed.
reference: .venv/installed
	$(BIN)/tunnelcheck run --suite full --out results/reference
	diff -rq results/reference/summaries benchmarks/data/summaries || { \
		cp results/reference/summaries/*.json benchmarks/data/summaries/ && \
		$(BIN)/tunnelcheck run --suite full --out results/reference; }

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-test .venv/installed-lint: .venv/installed-%: pyproject.toml .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@ .venv/installed
