# Each target sets up .venv itself, from the versions in constraints.txt.
PYTHON ?= python3
BIN := .venv/bin
# Named after what decides its content, so that a fresh checkout's dates reinstall nothing.
READY := .venv/.ready-$(firstword $(shell cat pyproject.toml constraints.txt | cksum))
export PYTHONPATH := $(CURDIR)/generator:$(CURDIR)/generated/src
export PIP_DISABLE_PIP_VERSION_CHECK := 1
# Otherwise pyright asks the internet for its latest version.
export PYRIGHT_PYTHON_IGNORE_WARNINGS := 1

.PHONY: generate check verify diff release test test-wheels lint format wheel publish bench fuzz soundness

generate: $(READY)
	$(BIN)/python -m gridwire_gen generate $(ARGS)
	@test -x $(BIN)/gridwire || $(MAKE) --no-print-directory $(BIN)/gridwire

check: $(READY)
	$(BIN)/python -m gridwire_gen check $(ARGS)
	$(BIN)/python -m gridwire_gen verify

verify: $(READY)
	$(BIN)/python -m gridwire_gen verify $(ARGS)

# The upgrade report, from the revision or specs folder OLD to the working tree.
OLD ?= HEAD
diff: $(READY)
	@$(BIN)/python -m gridwire_gen diff '$(OLD)' specs $(ARGS)

release: $(READY)
	$(BIN)/python -m gridwire_gen release $(ARGS)

test: $(READY)
	$(BIN)/python -m pytest -n auto --dist loadfile $(ARGS)

# Installs the wheels into clean environments, so it is slow and needs the package index.
test-wheels: $(READY)
	$(BIN)/python -m pytest -m wheels $(ARGS)

lint: $(READY)
	$(BIN)/python -m ruff check .
	$(BIN)/python -m black --check --quiet --diff .
	$(BIN)/python -m mypy
	$(BIN)/python -m pyright --pythonpath $(BIN)/python examples
	$(BIN)/lint-imports --no-cache --no-logo

format: $(READY)
	$(BIN)/python -m ruff check --fix-only --quiet --exclude generated .
	$(BIN)/python -m black --quiet --extend-exclude '^/generated/' .

# Only a release is built, so that a file's name always stands for the same bytes.
wheel: $(READY)
	$(BIN)/python -m gridwire_gen check --released
	rm -rf dist
	$(BIN)/python -m build --sdist --wheel --no-isolation --outdir dist .
	$(BIN)/python -m build --sdist --wheel --no-isolation --outdir dist generated
	$(BIN)/python -m twine check --strict dist/*

# Left to itself, twine would upload to the public index.
publish: wheel
	$(if $(TWINE_REPOSITORY_URL)$(TWINE_REPOSITORY),,$(error Name the index in TWINE_REPOSITORY_URL))
	$(BIN)/python -m twine upload dist/*

bench: $(READY)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt -r benchmarks/requirements.txt
	$(BIN)/python -m benchmarks $(ARGS)

fuzz: $(READY)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt -r tests/end_to_end/fuzz/requirements.txt
	$(BIN)/python tests/end_to_end/fuzz/run.py $(ARGS)

# The upgrade report against random changes, for longer than in `make test`.
ROUNDS ?= 10
FIRST ?= 0
soundness: $(READY)
	SOUNDNESS_ROUNDS=$(ROUNDS) SOUNDNESS_FIRST=$(FIRST) $(BIN)/python -m pytest -s tests/generator/diff/soundness $(ARGS)

$(READY):
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@

$(BIN)/gridwire: | $(READY)
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable generated
