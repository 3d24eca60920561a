PYTHON ?= python3
CORES ?= 2
VENV := .venv
BIN := $(VENV)/bin
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
# Installs those of the Debian packages in $(1) that are missing.
apt_install = for package in $(1); do \
		dpkg-query -W -f='$${Status}' $$package 2>/dev/null | grep -q 'ok installed' || missing=1; \
	done; \
	if [ -n "$$missing" ] && command -v apt-get >/dev/null; then \
		$(SUDO) apt-get update -qq && \
		$(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $(1); \
	fi
TEST_PACKAGES := git python3-venv qgis python3-qgis qgis-providers chromium chromium-driver qttools5-dev-tools \
	xvfb xauth

LOCKS := $(wildcard plugin/requirements*.txt)
TESTED := --constraint $(VENV)/constraints.txt

CURRENT_QGIS := $(CURDIR)/build/qgis-3.44
BENCHMARKS := build/benchmarks
RESULTS := $(BENCHMARKS)/results.md
# Adds the command $(1) and its table to the results. $(2) holds further arguments.
benchmark = @printf '\n`python benchmarks/%s`\n' '$(1)' >> $(RESULTS) && \
	$(BENCHMARKS)/venv/bin/python benchmarks/$(1) --seeds $(SEEDS) $(2) >> $(RESULTS)

.PHONY: demo test test-solver test-current-qgis fuzz benchmarks compiled lint lock zip generated system-packages

demo: $(VENV)/.product
	mkdir -p build
	$(BIN)/windcable design examples/horns-rev-1/turbines.geojson \
		examples/horns-rev-1/substations.geojson examples/cables.csv -o build/horns-rev-1.gpkg

# A file's tests stay in one process, as they share fixtures.
test: system-packages $(VENV)/.tests
	$(MAKE) --jobs $(CORES) lint compiled
	$(BIN)/pytest -n $(CORES) --dist loadfile --no-loadscope-reorder

test-solver: compiled
	$(BIN)/pytest -n $(CORES) --dist worksteal tests/algorithms tests/test_architecture.py

# Once, into the cache that all the tests' processes read.
compiled: $(VENV)/.tests
	$(BIN)/python -c 'from windcable.cli.compilers import compile_in_processes; compile_in_processes(); from windcable.algorithms import warmup; warmup.compile_everything(warmup.Control())'

# The tests of the plugin in the long-term release of QGIS. It takes 6 GB in build/.
# The tests of the set-up need the Python that QGIS has, so the environment is built on that.
test-current-qgis: $(CURRENT_QGIS)/bin/qgis
	$(MAKE) VENV=$(CURRENT_QGIS)-venv PYTHON=$(CURRENT_QGIS)/bin/python3 system-packages compiled
	CI=true WINDCABLE_QGIS=$(CURRENT_QGIS) $(CURRENT_QGIS)-venv/bin/pytest -n $(CORES) \
		--dist loadfile --no-loadscope-reorder tests/in_qgis

$(CURRENT_QGIS)/bin/qgis:
	micromamba create --yes --quiet --prefix $(CURRENT_QGIS) --override-channels \
		--channel conda-forge qgis=3.44.7 python=3.12

# The tests of random spellings and damaged files, with many more seeds.
fuzz: SEEDS ?= 2000
fuzz: $(VENV)/.tests
	WINDCABLE_SEEDS=$(SEEDS) $(BIN)/pytest tests/spellings

# The README's figures. OptiWindNet gets an environment of its own, apart from the tests'.
benchmarks: SEEDS ?= 3
benchmarks: DATA ?= $(BENCHMARKS)
benchmarks:
	$(MAKE) VENV=$(BENCHMARKS)/venv $(BENCHMARKS)/venv/.benchmarks
	: > $(RESULTS)
	$(call benchmark,quality.py peer)
	$(call benchmark,quality.py published,--data "$(DATA)")
	$(call benchmark,peer.py)
	$(call benchmark,bounds.py peer)
	$(call benchmark,large_farms.py growth)
	$(call benchmark,large_farms.py rings)
	@cat $(RESULTS)

# mypy needs the root under the package's name.
lint: $(VENV)/.tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p $(VENV)/typing && ln -sfn "$(CURDIR)" $(VENV)/typing/windcable
	cd $(VENV)/typing && ../bin/mypy --config-file windcable/pyproject.toml -p windcable

# What the set-up installs. UV_ARGUMENTS=--upgrade takes the newest versions.
lock: $(VENV)/.tests
	$(BIN)/python tools/lock.py $(UV_ARGUMENTS)

zip:
	@$(call apt_install,qttools5-dev-tools)
	$(PYTHON) tools/make_zip.py

# The translators' files, the page of options and the types of the keywords.
generated: $(VENV)/.product
	$(BIN)/python tools/translations.py
	$(BIN)/python tools/options_page.py
	$(BIN)/python tools/typed_keywords.py

system-packages:
	@$(call apt_install,$(TEST_PACKAGES))

$(BIN)/pip:
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || { $(call apt_install,python3-venv); }
	$(PYTHON) -m venv $(VENV)

# The locks' versions alone: with checksums, pip installs no project from its folder.
$(VENV)/constraints.txt: $(LOCKS) | $(BIN)/pip
	sed -n '/^[a-z]/s/ *\\$$//p' $(LOCKS) > $@

$(VENV)/.product: pyproject.toml $(VENV)/constraints.txt
	$(BIN)/pip install --quiet $(TESTED) --editable .
	touch $@

$(VENV)/.tests: pyproject.toml $(VENV)/constraints.txt
	$(BIN)/pip install --quiet $(TESTED) --editable '.[test]'
	touch $@

$(VENV)/.benchmarks: pyproject.toml $(VENV)/constraints.txt
	$(BIN)/pip install --quiet $(TESTED) --editable '.[benchmark]'
	touch $@
