PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL ?= $(BIN)/python -m pip install --quiet

.PHONY: verify test lint reference speed speed-rods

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

# The full suite in results/full/, reusing the long jobs in results/reference/. It then updates what is committed:
# each problem's maps, docs/formulas.md, and results/reference/ (long jobs, report, and the figures that the docs show).
# Some figures draw on the maps of other benchmarks, so a second pass follows when one has changed.
# A FAIL is a result like any other: everything is written, and then the suite's status is returned.
FULL = results/full
FULL_SUITE = $(BIN)/tunnelcheck run --suite full --out $(FULL); status=$$?; [ $$status -le 1 ] || exit $$status
reference: .venv/installed
	mkdir -p $(FULL) && cp -R results/reference/jobs $(FULL)/
	$(FULL_SUITE); \
	changed=; for summary in $(FULL)/summaries/*.json; do \
		name=$$(basename $$summary .json); maps=$$(dirname benchmarks/problems/*/studies/$$name.toml)/../maps; \
		cmp -s $$summary $$maps/$$name.json || { mkdir -p $$maps; cp $$summary $$maps/; changed=yes; }; \
	done; [ -z "$$changed" ] || { $(FULL_SUITE); }; \
	$(BIN)/tunnelcheck formulas --markdown > docs/formulas.md && \
	$(BIN)/python -m benchmarks.report.reference $(FULL) && exit $$status

# The timings of docs/speed.md, saved in results/speed.json. Run them on an idle machine.
TIMED = closed-forms start fem mesh yielding limit commands
speed: .venv/installed-ngsolve
	for name in $(TIMED); do $(BIN)/tunnelcheck speed $$name || exit; done
	$(BIN)/python -m benchmarks.speed._page $(addprefix results/latest/speed-,$(TIMED))

ROD_OPTIONS = --beds 4 --deep
speed-rods: .venv/installed-lammps
	$(BIN)/tunnelcheck speed rods $(ROD_OPTIONS)
	$(BIN)/python -m benchmarks.speed._page results/latest/speed-rods

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml .venv/pyvenv.cfg
	$(INSTALL) --editable .
	touch $@

$(addprefix .venv/installed-,test lint ngsolve lammps): .venv/installed-%: pyproject.toml .venv/pyvenv.cfg
	$(INSTALL) --editable ".[$*]"
	touch $@ .venv/installed
