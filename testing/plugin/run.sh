#!/usr/bin/env bash
# Runs tests of this folder with a plugin, compiled or portable, in the first pvpython on PATH.
# Usage: testing/plugin/run.sh PLUGIN TEST...    such as test_filter, or test_filter:Errors for one of its classes
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
cores=$(nproc)
export SGBEM_PLUGIN=$1 PYTHONDONTWRITEBYTECODE=1 OMP_NUM_THREADS=1
[[ $1 != *.py ]] || export PYTHONPATH=$here/debian
shift

# Prints a test's output only if it fails.
run() {
  local screen=1600x1200 output
  [[ $2 != *window* ]] || screen=1280x800
  IFS=: read -r file part <<<"$2"
  # Tests that start together must not race for one display.
  if output=$(xvfb-run -n $((100 + BASHPID % 30000)) -a -s "-screen 0 ${screen}x24 -noreset" \
    timeout 900 pvpython --disable-registry "$1/$file.py" ${part:+"$part"} 2>&1); then
    echo "$2 passed in $SECONDS s"
  else
    printf '%s\n%s FAILED\n' "$output" "$2"
    return 1
  fi
}
export -f run
printf '%s\n' "$@" | xargs -P "$cores" -I {} bash -c 'run "$@"' - "$here" {}
