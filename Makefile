PYTHON ?= python3
WORKERS ?= auto
BENCHMARKS ?= readings large_project start_up check_workbook import_workbook record_render dossier
BIN := .venv/bin
READY := .venv/.ready
DEV_READY := .venv/.dev-ready

.PHONY: demo test test-all lint bench docs requirements

demo: $(READY)
	$(BIN)/siteqa demo

test: $(DEV_READY)
	$(BIN)/pytest -n $(WORKERS) --dist worksteal

test-all: $(DEV_READY)
	$(BIN)/pytest -n $(WORKERS) --dist worksteal --all

lint: $(DEV_READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(DEV_READY)
	for each in $(BENCHMARKS); do $(BIN)/python -m benchmarks.$$each || exit; done

# The pages that are printed from the checks. A test fails while they are stale.
docs: $(READY)
	$(BIN)/siteqa rules > docs/rules.md
	$(BIN)/siteqa validate > docs/validation.md

# Pin what pyproject.toml asks for, for every platform.
requirements: $(DEV_READY)
	$(BIN)/uv pip compile -q --universal --python-version 3.11 --no-header --no-annotate pyproject.toml -o requirements.txt
	$(BIN)/uv pip compile -q --universal --python-version 3.11 --no-header --no-annotate pyproject.toml --extra dev \
		-c requirements.txt -o requirements-dev.txt

$(READY): pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "SiteQA needs Python 3.11 or later: make PYTHON=python3.12 ...")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile -r requirements.txt -e .
	touch $@

$(DEV_READY): $(READY) requirements-dev.txt
	$(BIN)/pip install --quiet --no-compile -r requirements-dev.txt
	touch $@
