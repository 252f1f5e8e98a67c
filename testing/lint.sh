#!/usr/bin/env bash
# Runs the linters on all code, and mypy on the Python source. clang-tidy needs the build that testing/run.sh makes.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

plugin/packages.sh lint
files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

files '*.h' '*.c' '*.cpp' '*.cxx' | xargs -0 clang-format --dry-run --Werror
files '*.sh' .ci/run | xargs -0 shellcheck
files '*.py' | xargs -0 /usr/bin/python3 -m flake8
files 'plugin/*.py' 'data/*.py' | xargs -0 /usr/bin/python3 -m mypy --config-file .mypy.ini
files '*.c' '*.cpp' '*.cxx' | xargs -0 /usr/bin/python3 testing/tidy.py
echo "The linters and the type checker found nothing."
