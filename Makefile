# Each target sets up what it needs in .venv. It takes Python 3.11 or later and a C++17 compiler.
PYTHON ?= python3
VENV := $(CURDIR)/.venv
export PATH := $(VENV)/bin:$(PATH)
RUN := $(VENV)/bin/python
PIP := $(RUN) -m pip install --quiet --disable-pip-version-check
SITE = $(shell $(RUN) -c "import sysconfig; print(sysconfig.get_path('purelib'))")

BUILD := $(VENV)/bin/cmake --build
WERROR ?= OFF
# Ninja would try to join make's job server, and cannot.
unexport MAKEFLAGS
CPP_FILES := $(shell find cpp -name '*.?pp')

.PHONY: demo test test-python test-cpp lint format sanitize sanitize-threads embedding packaging \
        validate paper paper-quick accuracy seasons coverage bench clean

demo: .venv/with-plot
	$(RUN) -m spherecast demo

test: test-cpp test-python

test-python: .venv/with-test
	$(RUN) -m pytest -q

# They link the library that the package was built from.
test-cpp: .venv/with-test
	$(BUILD) build/python --target spherecast_tests
	build/python/cpp/tests/spherecast_tests

# --- Further checks, which .ci/run calls -------------------------------------------------------

lint: .venv/with-test .venv/with-lint
	$(RUN) -m ruff check
	$(RUN) -m ruff format --check
	$(RUN) -m mypy
	$(VENV)/bin/clang-format --dry-run --Werror $(CPP_FILES)
	$(RUN) .ci/tidy.py

format: .venv/with-lint
	$(RUN) -m ruff format
	$(VENV)/bin/clang-format -i $(CPP_FILES)

sanitize: SANITIZERS := address,undefined
sanitize-threads: SANITIZERS := thread
sanitize sanitize-threads: .venv/tools .venv/doctest
	$(VENV)/bin/cmake -G Ninja -S . -B build/$@ -DCMAKE_PREFIX_PATH="$(SITE)" --log-level=WARNING \
	  -DSPHERECAST_TESTS=ON -DSPHERECAST_WERROR=$(WERROR) -DCMAKE_UNITY_BUILD=ON -DCMAKE_BUILD_TYPE=None \
	  -DCMAKE_CXX_FLAGS="-Og -fsanitize=$(SANITIZERS) -fno-sanitize-recover=all"
	$(BUILD) build/$@
	build/$@/cpp/tests/spherecast_tests

embedding: .venv/with-plot test-cpp
	$(RUN) .ci/embedding.py

packaging: .venv/with-lint
	$(RUN) .ci/distributions.py

# --- Evidence: see docs/ -----------------------------------------------------------------------

validate: .venv/with-test
	@command -v R >/dev/null || { echo 'This needs R (r-project.org) and, in R,' \
	  'install.packages("frechet").' >&2; exit 1; }
	$(MAKE) .venv/with-r
	$(RUN) -m validation.against_r

paper: .venv/with-test
	$(RUN) -m validation.paper

paper-quick: .venv/with-test
	$(RUN) -m validation.paper --quick

accuracy: .venv/with-peers
	$(RUN) -m validation.accuracy

seasons: .venv/with-test
	$(RUN) -m validation.seasons

coverage: .venv/with-test
	$(RUN) -m validation.coverage

bench: .venv/with-peers
	env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE $(RUN) -m validation.bench

clean:
	rm -rf .venv build dist demo-output

# --- Set-up ------------------------------------------------------------------------------------

.venv/tools: pyproject.toml
	$(PYTHON) -m venv .venv
	$(PIP) cmake ninja $$($(RUN) -c "import tomllib; \
	  print(*tomllib.load(open('pyproject.toml', 'rb'))['build-system']['requires'])")
	touch $@

# The package in place, with one of its extras. The build folder is kept, so rebuilds are short.
.venv/with-%: .venv/tools CMakeLists.txt $(filter-out cpp/tests/% cpp/examples/%,$(CPP_FILES))
	$(PIP) --no-build-isolation --editable '.[$*]' --config-settings=build-dir=build/python \
	  --config-settings=cmake.define.SPHERECAST_WERROR=$(WERROR) \
	  --config-settings=cmake.define.CMAKE_EXPORT_COMPILE_COMMANDS=ON \
	  --config-settings=build.targets=_core $(WITH_TESTS)
	touch $@

.venv/with-test: .venv/doctest
.venv/with-test: WITH_TESTS := --config-settings=cmake.define.SPHERECAST_TESTS=ON

# doctest is not on PyPI. Where Debian's package cannot be installed, CMake downloads it.
.venv/doctest: .venv/tools
	-[ -e /usr/include/doctest ] || [ "$$(id -u)" != 0 ] || \
	  { apt-get update -qq && apt-get install -qq -y doctest-dev; }
	touch $@
