# Settings, as in `make simulate SIZE=paper BACKEND=cuda SCHEDULER=tcp://HOST:8786`.
SIZE ?= default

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
# Nothing is byte-compiled at installation, so Python must keep what it compiles on first use.
unexport PYTHONDONTWRITEBYTECODE

BIN := .venv/bin
SET_UP := -j3 --no-print-directory -f requirements/venv.mk
FOLDER := $(if $(filter default,$(SIZE)),.,sizes/$(SIZE))
PIPELINE := $(if $(filter default,$(SIZE)),,pipeline-of-size)

.PHONY: all report check quick verify simulate plan pipeline pipeline-of-size test test-all lint test-gpu benchmark help always
.PHONY: install install-site install-cuda install-snapshots install-core install-tests
# DVC takes a lock, and a simulation uses every core anyway.
.NOTPARALLEL:

all: install-site $(PIPELINE) ## Every figure and table, and the site, from the shipped moments
	@$(BIN)/replicate stage prepare --size $(SIZE)
	@$(BIN)/replicate build --size $(SIZE)
	@$(BIN)/replicate report --size $(SIZE)

figure-%: install-core $(PIPELINE) always ## One figure: figure-7, or figure-8 OVERLAY=points.csv
	@$(BIN)/replicate build $@ --size $(SIZE)

table-%: install-core $(PIPELINE) always ## One table: table-1, table-2, table-beyond, table-comparison, table-galactic
	@$(BIN)/replicate build $@ --size $(SIZE)

study-%: install-core $(PIPELINE) always ## One of the studies behind the docs, such as study-numerics
	@$(BIN)/replicate build $@ --size $(SIZE)

study-limit: figure-limit
study-gv: figure-gv
study-escape: figure-escape

report: install-site $(PIPELINE) ## The static site, in site/
	@$(BIN)/replicate report --size $(SIZE)

check: install-core $(PIPELINE) ## Our numbers beside the published ones; fails if any is wrong
	@$(BIN)/replicate check --size $(SIZE)

quick: install ## Simulate 12 cells of the tables afresh and compare them (about a minute)
	@$(BIN)/replicate stage pipeline --size quick
	@$(BIN)/dvc --cd sizes/quick repro
	@$(BIN)/replicate check --size quick

verify: install ## Simulate a sample of the shipped runs again, and compare (about a minute)
	@$(BIN)/replicate verify

plan: install-core ## The runs of SIZE, which are cached, and what the rest would cost
	@$(BIN)/replicate plan --size $(SIZE)

simulate: install $(PIPELINE) ## `dvc repro` for SIZE: whatever is missing or has changed
	@$(BIN)/replicate stage prepare --size $(SIZE)
	$(BIN)/dvc --cd $(FOLDER) repro

pipeline: install-core ## Rewrite dvc.yaml and params.yaml from the modules, undoing edits to them
	@$(BIN)/replicate stage pipeline --size $(SIZE)

pipeline-of-size: install-core
	@$(BIN)/replicate stage pipeline --size $(SIZE) --keep-params

test: install-tests ## The quick tests
	$(BIN)/pytest -n 2 --dist loadfile -m "not slow"

test-all: install-tests ## The slow tests too
	$(BIN)/pytest -n 2 --dist loadfile $(if $(ONLY),-m $(ONLY))

lint: install-tests ## ruff and mypy
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-gpu: install-tests ## Check a real GPU against the CPU, and time it
	REPLICATE_NEEDS_GPU=1 $(BIN)/pytest -x tests/transport/test_gpu.py
	$(BIN)/python -m benchmarks gpu

benchmark: install ## Speed and memory, beside CRPropa if it is installed; needs an idle machine
	$(BIN)/python -m benchmarks
	$(BIN)/python benchmarks/traffic.py

install: ## Only create .venv
install-cuda: ## Add CuPy to .venv: CUDA=12 or CUDA=13
install-snapshots: ## Add the readers of simulation codes' own files to .venv
install install-site install-cuda install-snapshots install-core install-tests:
	@$(MAKE) $(SET_UP) $@

help: ## This list
	@awk -F ':.*## ' '/^[a-z%-]+:.*## / {sub("%", "NAME", $$1); printf "make %-17s %s\n", $$1, $$2}' Makefile
	@echo "Settings: SIZE=default|paper  BACKEND=cpu|cuda|auto  WORKERS=N  SCHEDULER=ADDRESS  PYTHON=python3.12"
