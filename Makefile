# Each target sets up what it needs in .venv.
PYTHON ?= python3
BIN := .venv/bin
DEMO := results/demo
COMPILED := setup.py pyproject.toml $(wildcard data/*.npz) \
            $(addprefix tools/,native_build.py toolchain.py c_headers.py code_paths.py exports.py \
                               forwarders.py embedded_tables.py maths_tables.py) \
            $(shell find csrc cec_native -name '*.pyx' -o -name '*.px[di]' -o -path 'csrc/*' -type f)

# The tests start hundreds of Pythons, which would each compile what they import.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-builds wheels test-wheels test-windows docs lint bench clean

run: .venv/installed
	$(BIN)/python examples/optima.py
	rm -rf $(DEMO)
	for algorithm in random ede; do \
	    $(BIN)/cec-native run g01 g04 g06 g08 g11 g24 --algorithm $$algorithm \
	        --runs 10 --budget 50000 --jobs 2 --out $(DEMO)/$$algorithm || exit; \
	done
	$(BIN)/cec-native report $(DEMO)/ede
	$(BIN)/cec-native compare $(DEMO)/ede $(DEMO)/random --out $(DEMO)/comparison

test: .venv/developer
	OMP_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal

# Sanitizers, other toolchains and installs from scratch. Each compiles the library again.
test-builds: .venv/developer
	$(BIN)/python -m pytest -m builds

wheels: wheels-manylinux wheels-windows

wheels-%: .venv/wheels
	$(BIN)/python tools/wheels.py $*

test-wheels: .venv/developer wheels-manylinux
	$(BIN)/python -m pytest -m wheels tests/wheels/test_manylinux_wheels.py

# It needs Wine and MinGW. OPTIONS=--all runs every test that can run on Windows.
test-windows: .venv/developer wheels-windows
	$(BIN)/python tools/test_windows.py dist/*win_amd64.whl $(OPTIONS)
	$(BIN)/python -m pytest -m wheels tests/wheels/test_windows_wheel.py

docs: .venv/docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/python -m mkdocs build

lint: .venv/developer
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python tools/native_build.py --strict

# docs/performance.md lists the options: make bench OPTIONS="--library ..."
bench: .venv/developer
	$(BIN)/python -m benchmarks $(OPTIONS)

clean:
	rm -rf .venv build dist *.egg-info cec_native/include cec_native/lib cec_native/mex
	find cec_native -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/docs .venv/wheels: $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$(@F)]'
	touch $@ .venv/installed

.venv/developer: $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable \
	    '.[dev,docs,wheels,peers,dask,pymoo,pygmo,nlopt,cma,mealpy,coco]'
	touch $@ .venv/installed .venv/docs .venv/wheels
