# Needs Python 3.11 or later and a C++20 compiler. Everything else is installed into .venv.

PYTHON ?= python3
BIN := .venv/bin
PIP_INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
ENVIRONMENT := $(BIN)/pip
PRINT_REQUIREMENTS := import sys, tomllib; toml = tomllib.load(sys.stdin.buffer); \
	project = toml["project"]; \
	extras = [each for name in sys.argv[1:] for each in project["optional-dependencies"][name]]; \
	print(*toml["build-system"]["requires"], *project["dependencies"], *extras, sep="\n")
CPP_FILES = $(shell find cpp benchmarks -name '*.cpp' -o -name '*.hpp')

# $(call require,extras)
require = $(BIN)/python -c '$(PRINT_REQUIREMENTS)' $(1) <pyproject.toml >.venv/requirements.txt && \
	$(PIP_INSTALL) --requirement .venv/requirements.txt cmake ninja

# $(call install,ON or OFF for the core's self-checks,extras)
# An isolated build would get its tools in a new place each time, and so compile everything again.
# What Lexitour needs is installed first, as some of that can only be built in isolation.
install = @$(call require,$(2)) >&2 && $(PIP_INSTALL) --no-build-isolation --no-deps --editable . \
	--config-settings build-dir=build/asserts-$(1) \
	--config-settings cmake.define.LEXITOUR_ASSERTS=$(1) >&2

.PHONY: demo desk wheel test test-page test-roads test-addresses test-rivals test-installs sanitize bench lint lint-web format clean
# The targets share one environment.
.NOTPARALLEL:

demo: $(ENVIRONMENT)
	$(call install,OFF)
	$(BIN)/lexitour solve examples/dispatch/jobs.csv --team examples/dispatch/team.csv --speed 15 \
		--out build/day.html --out build/handouts.zip
	@echo; echo "Open build/day.html in a browser. docs/dispatch.md goes on from here."

desk: $(ENVIRONMENT)
	$(call install,OFF,web)
	$(BIN)/lexitour serve

# The sdist and the manylinux wheels, in dist/. It needs micromamba, mamba or conda, and no compiler.
wheel:
	@bash .ci/build-wheels

# ARGS goes to pytest, as in: make test ARGS="-k paper"
test: $(ENVIRONMENT)
	$(call install,ON,test)
	@# Many tests start the command, which is slow where Python may not keep its bytecode.
	@$(BIN)/python -m compileall -q src
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 $(ARGS)

# `make test` skips these tests without Playwright and a Chromium. Here they must run.
test-page: $(ENVIRONMENT)
	$(call install,ON,test browser)
	@command -v chromium >/dev/null || $(BIN)/playwright install --only-shell chromium
	LEXITOUR_BROWSER=1 $(BIN)/python -m pytest tests/report/test_page.py tests/web/test_desk_page.py

# `make test` skips these tests until OSRM's programs are there. Those of map files need Python 3.12.
test-roads: $(ENVIRONMENT)
	$(call install,ON,test roads)
	bash .ci/install-osrm
	$(BIN)/python -m pytest tests/roads \
		tests/geocode/test_nominatim.py::test_from_addresses_along_the_streets_to_a_page

# `make test` answers these tests from a recording. Here a real Nominatim does.
test-addresses: $(ENVIRONMENT)
	$(call install,ON,test)
	bash .ci/install-osrm
	bash .ci/with-nominatim $(BIN)/python -m pytest tests/geocode/test_nominatim.py \
		--basetemp build/addresses
	@echo; echo "Open build/addresses/monaco/plan.html in a browser."

# `make test` skips these tests until the rival solvers, a large download, are installed.
test-rivals: $(ENVIRONMENT)
	$(call install,ON,test bench)
	$(BIN)/python -m pytest tests/benchmarks

# Builds the wheels, and uses each without a compiler. Run it before a release.
test-installs:
	@bash .ci/check-installs

# SANITIZER is address, which includes undefined behaviour, or thread. ARGS goes to pytest.
SANITIZER ?= address
sanitize: $(ENVIRONMENT)
	@$(call require,test)
	bash .ci/sanitize $(SANITIZER) $(ARGS)

# ARGS goes to the benchmarks, as in: make bench ARGS="tsplib --no-rivals"
# Silent, so that standard output holds the report alone.
bench: $(ENVIRONMENT)
	$(call install,OFF,$(if $(filter --no-rivals,$(ARGS)),,bench))
	@$(BIN)/python -m benchmarks $(ARGS)

lint: $(ENVIRONMENT)
	$(call install,ON,lint)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	@echo clang-format; $(BIN)/clang-format --dry-run --Werror $(CPP_FILES)
	find cpp -name '*.cpp' | xargs -n 1 -P 2 $(BIN)/clang-tidy --quiet -p build/asserts-ON

# The pages' scripts and styles. ARGS=--write mends what it can.
lint-web:
	bash .ci/install-biome
	PATH="build/biome/bin:$$PATH" biome check --error-on-warnings $(ARGS)

format: $(ENVIRONMENT)
	$(call install,ON,lint)
	$(BIN)/ruff check --fix-only
	$(BIN)/ruff format
	@echo clang-format; $(BIN)/clang-format -i $(CPP_FILES)

clean:
	rm -rf .venv build dist .mypy_cache .pytest_cache .ruff_cache
	find . -name __pycache__ -prune -exec rm -rf {} +

$(ENVIRONMENT):
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Python 3.11 or later is needed. Name it: make PYTHON=python3.12" >&2; false; }
	@echo "Setting up .venv. The first build of the core takes a minute or two." >&2
	@$(PYTHON) -m venv .venv
