# First: python3 -m pip install -r requirements-gridwire.txt
PYTHON ?= python3
OLD ?= HEAD

.PHONY: generate check verify diff release wheel publish

generate verify release:
	gridwire-gen $@ $(ARGS)

check:
	gridwire-gen check $(ARGS)
	gridwire-gen verify

diff:
	@gridwire-gen diff '$(OLD)' specs $(ARGS)

wheel:
	gridwire-gen check --released
	rm -rf dist
	$(PYTHON) -m build --sdist --wheel --no-isolation --outdir dist generated
	$(PYTHON) -m twine check --strict dist/*

publish: wheel
	$(if $(TWINE_REPOSITORY_URL)$(TWINE_REPOSITORY),,$(error Name the index in TWINE_REPOSITORY_URL))
	$(PYTHON) -m twine upload dist/*
