PYTHON ?= python3
UV := $(shell command -v uv 2>/dev/null || echo .tools/bin/uv)
BIN := .venv/bin
PORT ?= 8000
DATA ?= section13-data
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile
# These start, stop and kill the whole site as real processes.
SITE_TESTS := tests/browser tests/faults tests/running_site
# The tests start hundreds of processes, and each would otherwise compile the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-site lint format bench css pictures install

run: $(UV)
	@$(UV) sync --frozen --quiet --inexact --no-dev --python $(PYTHON)
	@exec $(BIN)/section13 demo --data "$(DATA)" --port $(PORT)

test: install
	$(PYTEST) $(addprefix --ignore ,$(SITE_TESTS)) $(ARGS)

test-site: install
	$(PYTEST) $(SITE_TESTS) $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djlint templates --check --lint
	$(BIN)/mypy
	$(BIN)/lint-imports
	DATABASE_URL=sqlite://:memory: DJANGO_SETTINGS_MODULE=config.settings \
		$(BIN)/django-admin makemigrations --check --dry-run

format: install
	$(BIN)/ruff format .
	$(BIN)/djlint templates --reformat --quiet || true

bench: $(UV)
	@$(UV) sync --frozen --quiet --inexact --group bench --python $(PYTHON)
	$(BIN)/python -m benchmarks $(ARGS)

pictures: install
	KEEP_SCREENSHOTS=1 $(PYTEST) tests/browser
	$(BIN)/python -m tests.browser.pictures

css:
	cd styles && npm install --no-package-lock && npm run build

install: $(UV)
	@$(UV) sync --frozen --quiet --inexact --python $(PYTHON)

# Debian's Python has no ensurepip until python3-venv is installed, so pip alone is the fallback.
.tools/bin/uv:
	@echo "Installing uv and the dependencies..."
	@($(PYTHON) -m venv .tools && .tools/bin/pip install --quiet --disable-pip-version-check uv) \
		|| (rm -rf .tools && $(PYTHON) -m pip install --quiet --target .tools uv)
