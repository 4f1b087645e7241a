# Each target sets up what it needs, inside this folder. It takes Python 3.11 or later and a C++17
# compiler. Paths are relative, because the folder's own may hold spaces.
PYTHON ?= python3
WERROR ?= OFF
# Further options for CMake, such as -Ddoctest_ROOT=/opt/doctest.
CMAKE_ARGS ?=

export PATH := $(CURDIR)/.venv/bin:$(PATH)
# Ninja would try to join make's job server, and cannot.
unexport MAKEFLAGS

RUN := .venv/bin/python
CMAKE := .venv/bin/cmake
# Eigen and pybind11 come from pip.
SITE_PACKAGES = $$($(RUN) -c "import sysconfig; print(sysconfig.get_path('purelib'))")
CONFIGURE = $(CMAKE) >/dev/null -G Ninja -DCMAKE_UNITY_BUILD=ON \
  -DCMAKE_PREFIX_PATH="$(SITE_PACKAGES)" -DSPHERECAST_WERROR=$(WERROR) $(CMAKE_ARGS)
BUILD := $(RUN) cmake/build.py
CPP_FILES = $(shell find cpp -name '*.?pp')

# $(call require,TEST,WHAT): stop, and say what to install, unless TEST succeeds.
require = @$(1) >/dev/null 2>&1 || { echo 'This needs $(strip $(2)).' >&2; exit 1; }

.PHONY: demo test test-python test-cpp lint lint-python lint-cpp format sanitize sanitize-threads \
        test-clang test-aarch64 embedding packaging validate paper paper-quick accuracy seasons \
        docs pictures wheel breaks coverage tune bench clean core configure-tests build-sanitize \
        have-clang have-aarch64 have-frechet

demo: core .venv/with-plot
	@$(RUN) -m spherecast demo

# Only this target goes on without doctest. It then ends by saying so, where that is seen.
WITHOUT_DOCTEST := build/tests/without-doctest.txt
test: REQUIRE_DOCTEST := OFF
test: test-cpp test-python
	@[ ! -e $(WITHOUT_DOCTEST) ] || cat $(WITHOUT_DOCTEST)

test-python: core .venv/with-test
	$(RUN) -m pytest -q

test-cpp: configure-tests
	@[ -e $(WITHOUT_DOCTEST) ] || { $(BUILD) build/tests && build/tests/spherecast_tests; }

# --- The manual and the wheel ------------------------------------------------------------------

# From nothing, since Sphinx warns only of the pages that it reads anew.
docs: core .venv/with-docs
	@rm -rf build/docs docs/generated
	$(RUN) -m sphinx --quiet --fail-on-warning --keep-going docs build/docs
	@echo 'The manual is at build/docs/index.html'

pictures: core .venv/with-plot
	$(RUN) docs/pictures.py

wheel: .venv/with-wheel
	$(RUN) .ci/distributions.py dist

# --- Further checks, which .ci/run calls -------------------------------------------------------

lint: lint-python lint-cpp

lint-python: .venv/with-lint
	$(RUN) -m ruff check
	$(RUN) -m ruff format --check
	$(RUN) -m mypy
	.venv/bin/lint-imports --no-logo

lint-cpp: .venv/with-lint configure-tests
	@.venv/bin/clang-format --dry-run --Werror $(CPP_FILES)
	$(RUN) .ci/tidy.py

format: .venv/with-lint
	$(RUN) -m ruff format
	@.venv/bin/clang-format -i $(CPP_FILES)

embedding: core build-sanitize .venv/with-plot
	$(RUN) .ci/embedding.py

# As `wheel`, but barely optimised, and nothing is kept.
packaging: .venv/with-wheel
	$(RUN) .ci/distributions.py

# --- The C++ tests in other builds -------------------------------------------------------------

sanitized = -DCMAKE_BUILD_TYPE=None \
  -DCMAKE_CXX_FLAGS="-Og -fsanitize=$(1) -fno-sanitize-recover=all"

# As a shared library within the example's project, so that this build serves `embedding` too.
build-sanitize: .venv/build-tools
	@$(CONFIGURE) -S cpp/examples -B build/sanitize -DSPHERECAST_CHECKOUT="$$PWD" \
	  -DBUILD_SHARED_LIBS=ON -DSPHERECAST_TESTS=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 \
	  $(call sanitized,address -fsanitize=undefined)
	@$(BUILD) build/sanitize

sanitize: build-sanitize
	@.venv/bin/ctest --test-dir build/sanitize/spherecast --verbose --no-tests=error

sanitize-threads: OPTIONS := $(call sanitized,thread)
test-clang: OPTIONS := -DCMAKE_CXX_COMPILER=clang++
test-clang: have-clang
test-aarch64: OPTIONS := --toolchain cmake/aarch64-linux-gnu.cmake
test-aarch64: have-aarch64

sanitize-threads test-clang test-aarch64: .venv/build-tools
	@$(CONFIGURE) -S . -B build/$@ -DSPHERECAST_TESTS=ON $(OPTIONS)
	@$(BUILD) build/$@
	@.venv/bin/ctest --test-dir build/$@ --verbose --no-tests=error

have-clang:
	$(call require,command -v clang++,clang++. On Debian: apt install clang)

have-aarch64:
	$(call require,{ command -v aarch64-linux-gnu-g++ && command -v qemu-aarch64; }, \
	  a cross compiler and QEMU. On Debian: apt install g++-aarch64-linux-gnu qemu-user)

# --- Evidence: see docs/ -----------------------------------------------------------------------

LOAD_FRECHET := Rscript -e 'loadNamespace("frechet")'

have-frechet:
	$(call require,$(LOAD_FRECHET),R (r-project.org) and its package: install.packages("frechet"))

validate: have-frechet core .venv-r/ready
	.venv-r/bin/python -m validation.against_r

seasons coverage breaks: core .venv/with-test
	$(RUN) -m validation.$@

paper: core .venv-peers/ready
	.venv-peers/bin/python -m validation.paper $(ARGS)

paper-quick: core .venv/with-test
	$(RUN) -m validation.paper --quick

accuracy: core .venv-peers/ready
	.venv-peers/bin/python -m validation.accuracy $(TASKS)

tune: core .venv/with-tune
	$(RUN) -m validation.tuning

# R is one more peer, where it is installed.
bench: core .venv-peers/ready
	@! $(LOAD_FRECHET) >/dev/null 2>&1 || $(call install,.venv-peers,r) $(FOR_RPY2)
	env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE .venv-peers/bin/python -m validation.bench $(ROWS)

clean:
	rm -rf .venv .venv-peers .venv-r build dist demo-output docs/generated \
	  python/spherecast/_core.*.so

# --- Set-up ------------------------------------------------------------------------------------

# The extension is built here and not by pip, which would hide the progress. It goes beside the
# Python sources, so every environment shares it.
core: .venv/build-tools
	@[ -e build/python/libspherecast.a ] || echo 'Compiling the C++ core, which takes a few minutes'
	@$(CONFIGURE) -S . -B build/python -DSPHERECAST_PYTHON=ON -DSPHERECAST_TESTS=OFF \
	  -DPython_EXECUTABLE="$$PWD/$(RUN)" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
	@$(BUILD) build/python
	@$(CMAKE) --install build/python --component python --prefix python >/dev/null

# The tests link the core's library, from a build folder of their own, so that nothing that goes
# wrong with them can stop the core's next build.
REQUIRE_DOCTEST := ON
configure-tests: core
	@$(CONFIGURE) -S cpp/tests -B build/tests -Dspherecast_DIR="$$PWD/build/python" \
	  -DCMAKE_BUILD_TYPE=Release -DSPHERECAST_REQUIRE_DOCTEST=$(REQUIRE_DOCTEST)

# Most modules are never imported, and compiling them all would take longer than installing them.
PIP := -m pip install --quiet --disable-pip-version-check --no-compile

# $(call install,ENVIRONMENT,EXTRA): a link to the sources, and the packages of one extra.
install = $(1)/bin/python $(PIP) --editable '.[$(2)]' \
  --config-settings=wheel.cmake=false --config-settings=editable.mode=inplace

.venv/build-tools: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit( \
	  "This needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12")'
	@echo 'Installing the build tools in .venv'
	@[ -e .venv/bin/pip ] || $(PYTHON) -m venv .venv
	@$(RUN) $(PIP) cmake ninja $$($(RUN) -c "import tomllib; \
	  print(*tomllib.load(open('pyproject.toml', 'rb'))['build-system']['requires'])")
	@touch $@

# One after another, since two runs of pip cannot share an environment.
.venv/with-plot: .venv/build-tools
.venv/with-test: .venv/with-plot
.venv/with-lint: .venv/with-test
.venv/with-tune .venv/with-docs .venv/with-wheel: .venv/with-plot
$(addprefix .venv/with-,plot test lint tune docs wheel): .venv/with-%:
	@echo 'Installing spherecast[$*] in .venv'
	@$(call install,.venv,$*)
	@touch $@

# All that .ci/run needs, in one run of pip.
.venv/with-dev: .venv/build-tools
	@echo 'Installing spherecast[dev] in .venv'
	@$(call install,.venv,dev)
	@touch $(addprefix .venv/with-,plot test lint docs wheel dev)

# rpy2 is compiled against the installed R, so a wheel that pip kept from before may not fit.
FOR_RPY2 := --no-cache-dir
.venv-r/ready: PIP_OPTIONS := $(FOR_RPY2)
.venv-r/ready: | have-frechet

# The peers hold pandas and others back, so each set has an environment of its own.
.venv-peers/ready .venv-r/ready: .venv-%/ready: .venv/build-tools
	@echo 'Installing spherecast[$*] in $(@D)'
	@$(RUN) -m venv $(@D)
	@$(call install,$(@D),$*) $(PIP_OPTIONS)
	@touch $@
