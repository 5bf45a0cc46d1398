PYTHON ?= python3
BIN := .venv/bin

.PHONY: play test lint bench

play: .venv/.play
	@sh .ci/system-packages libportaudio2
	@$(BIN)/stretto

test: .venv/.test
	@sh .ci/system-packages libportaudio2 jackd2 tmux libfluidsynth3 timgm6mb-soundfont iproute2
	$(BIN)/pytest -q -n auto --dist loadfile -m "not realtime"
	$(BIN)/pytest -q -m realtime

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	@sh .ci/system-packages libportaudio2 jackd2 tmux supercollider-server iproute2
	$(BIN)/python -m benchmarks

$(BIN)/pip:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Stretto needs Python 3.11 or later')"
	@$(PYTHON) -c "import ensurepip" 2>/dev/null || sh .ci/system-packages python3-venv
	$(PYTHON) -m venv .venv

.venv/.play: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/.test .venv/.bench: .venv/.%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@ .venv/.play
