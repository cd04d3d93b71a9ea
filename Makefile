# Needs Python 3.11 or later and a C++20 compiler. Everything else is installed into .venv.

PYTHON ?= python3
BIN := .venv/bin
PIP_INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
COMMA := ,
BUILD_TOOLS := .venv/build-tools.txt
PRINT_BUILD_REQUIRES := import sys, tomllib; \
	print(*tomllib.load(sys.stdin.buffer)["build-system"]["requires"], sep="\n")
CPP_FILES = $(shell find cpp -name '*.cpp' -o -name '*.hpp')

# $(call install,ON or OFF for the core's self-checks,[extras])
# Each setting keeps its own build folder, so only the C++ that changed is compiled again.
install = $(PIP_INSTALL) --no-build-isolation --editable '.$(2)' \
	--config-settings build-dir=build/asserts-$(1) \
	--config-settings cmake.define.LEXITOUR_ASSERTS=$(1)

.PHONY: demo test test-page test-rivals bench lint format clean
.DELETE_ON_ERROR:
# The targets share one environment.
.NOTPARALLEL:

demo: $(BUILD_TOOLS)
	$(call install,OFF)
	$(BIN)/lexitour solve examples/towns.csv --team examples/team.csv --out build/towns.html
	@echo; echo "Open build/towns.html in a browser."

# ARGS goes to pytest, as in: make test ARGS="-k paper"
test: $(BUILD_TOOLS)
	$(call install,ON,[test])
	$(BIN)/python -m pytest $(ARGS)

# `make test` skips these tests without Playwright and a Chromium. Here they must run.
test-page: $(BUILD_TOOLS)
	$(call install,ON,[test$(COMMA)browser])
	@command -v chromium >/dev/null || $(BIN)/playwright install --only-shell chromium
	LEXITOUR_BROWSER=1 $(BIN)/python -m pytest tests/report/test_page.py

# `make test` skips these tests until the rival solvers, a large download, are installed.
test-rivals: $(BUILD_TOOLS)
	$(call install,ON,[test$(COMMA)bench])
	$(BIN)/python -m pytest tests/benchmarks

# ARGS goes to the benchmarks, as in: make bench ARGS="tsplib --no-rivals"
# Silent, so that standard output holds the report alone.
bench: $(BUILD_TOOLS)
	@$(call install,OFF,$(if $(filter --no-rivals,$(ARGS)),,[bench])) >&2
	@$(BIN)/python -m benchmarks $(ARGS)

lint: $(BUILD_TOOLS)
	$(call install,ON,[lint])
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	@echo clang-format; $(BIN)/clang-format --dry-run --Werror $(CPP_FILES)
	find cpp -name '*.cpp' | xargs -n 1 -P 2 $(BIN)/clang-tidy --quiet -p build/asserts-ON

format: $(BUILD_TOOLS)
	$(call install,ON,[lint])
	$(BIN)/ruff check --fix-only
	$(BIN)/ruff format
	@echo clang-format; $(BIN)/clang-format -i $(CPP_FILES)

clean:
	rm -rf .venv build dist .mypy_cache .pytest_cache .ruff_cache
	find . -name __pycache__ -prune -exec rm -rf {} +

# An isolated build would get these in a new place each time, and so compile everything again.
$(BUILD_TOOLS): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Python 3.11 or later is needed. Name it: make PYTHON=python3.12" >&2; false; }
	@echo "Setting up .venv. The first build of the core takes a minute or two." >&2
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(BIN)/python -c '$(PRINT_BUILD_REQUIRES)' <$< >$@
	@$(PIP_INSTALL) --requirement $@ cmake ninja >&2
