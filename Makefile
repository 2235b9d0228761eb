PYTHON ?= python3
BIN := .venv/bin
CATALOGUES := $(wildcard locale/it/LC_MESSAGES/*.po)

.PHONY: setup demo test test-exhaustive check bench

setup: .venv/.installed locale/it/LC_MESSAGES/django.mo

.venv/.installed: requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Lucerna needs Python 3.11 or later")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

locale/it/LC_MESSAGES/django.mo: $(CATALOGUES) | .venv/.installed
	$(BIN)/python -m foundation.translations compile

demo: setup
	$(BIN)/python manage.py demo $(ARGS)

test: setup
	$(BIN)/pytest -n 2 -m 'not exhaustive' $(ARGS)

test-exhaustive: setup
	$(BIN)/pytest -n 2 -m exhaustive $(ARGS)

check: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

bench: setup
	$(BIN)/python -m benchmarks.bill_run $(or $(ARGS),--contracts 100000)
