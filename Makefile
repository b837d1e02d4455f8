# Settings, as in `make simulate SIZE=paper BACKEND=cuda SCHEDULER=tcp://HOST:8786`.
PYTHON ?= python3
SIZE ?= default
CUDA ?= 12

# Settings reach the commands through the environment, so that the shell never parses them.
define pass_on
ifneq ($$(value $1),)
export REPLICATE_$1 := $$(value $1)
unexport $1
endif
endef
$(foreach setting,BACKEND WORKERS SCHEDULER OVERLAY,$(eval $(call pass_on,$(setting))))

export DVC_NO_ANALYTICS := 1
export PATH := $(CURDIR)/.venv/bin:$(PATH)

BIN := .venv/bin
INSTALLED := .venv/installed
TEST_TOOLS := .venv/test-tools
FOLDER := $(if $(filter default,$(SIZE)),.,sizes/$(SIZE))
PIPELINE := $(if $(filter default,$(SIZE)),,pipeline-of-size)

.PHONY: all report check quick verify simulate plan pipeline pipeline-of-size test test-all lint test-gpu benchmark install install-cuda help always
# DVC takes a lock, and a simulation uses every core anyway.
.NOTPARALLEL:

all: $(INSTALLED) $(PIPELINE) ## Every figure and table, and the site, from the shipped moments
	@$(BIN)/replicate stage prepare --size $(SIZE)
	@$(BIN)/replicate build --size $(SIZE)
	@$(BIN)/replicate report --size $(SIZE)

figure-%: $(INSTALLED) $(PIPELINE) always ## One figure: figure-7, or figure-8 OVERLAY=points.csv
	@$(BIN)/replicate build $@ --size $(SIZE)

table-%: $(INSTALLED) $(PIPELINE) always ## One table: table-1, table-2, table-beyond, table-comparison, table-galactic
	@$(BIN)/replicate build $@ --size $(SIZE)

study-%: $(INSTALLED) $(PIPELINE) always ## One of the studies behind the docs, such as study-numerics
	@$(BIN)/replicate build $@ --size $(SIZE)

report: $(INSTALLED) $(PIPELINE) ## The static site, in site/
	@$(BIN)/replicate report --size $(SIZE)

check: $(INSTALLED) $(PIPELINE) ## Our numbers beside the published ones; fails if any is wrong
	@$(BIN)/replicate check --size $(SIZE)

quick: $(INSTALLED) ## Simulate 12 cells of the tables afresh and compare them (about a minute)
	@$(BIN)/replicate stage pipeline --size quick
	@$(BIN)/dvc --cd sizes/quick repro
	@$(BIN)/replicate check --size quick

verify: $(INSTALLED) ## Simulate a sample of the shipped runs again, and compare (about a minute)
	@$(BIN)/replicate verify

plan: $(INSTALLED) ## The runs of SIZE, which are cached, and what the rest would cost
	@$(BIN)/replicate plan --size $(SIZE)

simulate: $(INSTALLED) $(PIPELINE) ## `dvc repro` for SIZE: whatever is missing or has changed
	@$(BIN)/replicate stage prepare --size $(SIZE)
	$(BIN)/dvc --cd $(FOLDER) repro

pipeline: $(INSTALLED) ## Rewrite dvc.yaml and params.yaml from the modules, undoing edits to them
	@$(BIN)/replicate stage pipeline --size $(SIZE)

pipeline-of-size: $(INSTALLED)
	@$(BIN)/replicate stage pipeline --size $(SIZE) --keep-params

test: $(TEST_TOOLS) ## The quick tests
	$(BIN)/pytest -n 2 --dist loadfile -m "not slow"

test-all: $(TEST_TOOLS) ## The slow tests too
	$(BIN)/pytest -n 2 --dist loadfile $(if $(ONLY),-m $(ONLY))

lint: $(TEST_TOOLS) ## ruff and mypy
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-gpu: $(TEST_TOOLS) ## Check a real GPU against the CPU, and time it
	REPLICATE_NEEDS_GPU=1 $(BIN)/pytest -x tests/transport/test_gpu.py
	$(BIN)/python -m benchmarks gpu

benchmark: $(INSTALLED) ## Speed and memory, beside CRPropa if it is installed; needs an idle machine
	$(BIN)/python -m benchmarks
	$(BIN)/python benchmarks/traffic.py

install: $(INSTALLED) ## Only create .venv

install-cuda: $(INSTALLED) ## Add CuPy to .venv: CUDA=12 or CUDA=13
	$(BIN)/pip install --quiet --no-build-isolation --constraint requirements/base.txt --editable ".[cuda$(CUDA)]"

help: ## This list
	@awk -F ':.*## ' '/^[a-z%-]+:.*## / {sub("%", "NAME", $$1); printf "make %-13s %s\n", $$1, $$2}' Makefile
	@echo "Settings: SIZE=default|paper  BACKEND=cpu|cuda|auto  WORKERS=N  SCHEDULER=ADDRESS  PYTHON=python3.12"

.venv/pinned: requirements/base.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: name one in PYTHON.")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r $<
	@touch $@

$(INSTALLED): .venv/pinned pyproject.toml CMakeLists.txt $(wildcard replicate/transport/kernel/* replicate/turbulence/*.cpp)
	$(BIN)/pip install --quiet --no-build-isolation --no-deps --editable .
	@touch $@

$(TEST_TOOLS): requirements/test.txt | $(INSTALLED)
	$(BIN)/pip install --quiet -r requirements/base.txt -r $<
	@touch $@
