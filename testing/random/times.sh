#!/usr/bin/env bash
# Records the times of generated models at a tolerance of 0.01: testing/random/times.sh [count [seconds]]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

"$root/plugin/packages.sh" build test
"$root/plugin/build.sh" -DSGBEM_TESTS=ON >/dev/null
OMP_NUM_THREADS=1 "$root/build/testing/random_times" 0 "${1:-300}" "${2:-7}" >"$root/build/times.csv"
