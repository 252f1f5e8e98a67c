#!/usr/bin/env bash
# Compares the estimated and the true error of generated models, and redraws the manual's plot of them:
# testing/random/accuracy.sh [count [work [seconds]]]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

"$root/plugin/packages.sh" build pictures test
"$root/plugin/build.sh" -DSGBEM_TESTS=ON >/dev/null
OMP_NUM_THREADS=1 "$root/build/testing/random_accuracy" 0 "${1:-300}" "${2:-1e9}" "${3:-8}" >"$root/build/accuracy.csv" || status=$?
/usr/bin/python3 "$root/testing/random/plot_accuracy.py" "$root/build/accuracy.csv" "$root/docs/images/estimates.png"
exit "${status:-0}"
