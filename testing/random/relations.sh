#!/usr/bin/env bash
# Tests relations between generated models that need no reference solution.
# Usage: testing/random/relations.sh [family [count [tolerance [relation]]]]
# A family is all, plain, bonds, revolved, loaded, travel or parts. A relation is gap, shank, found, sliding, steps or whole.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

"$root/plugin/packages.sh" build test
"$root/plugin/build.sh" -DSGBEM_TESTS=ON >/dev/null
OMP_NUM_THREADS=1 "$root/build/testing/random_relations" "${1:-all}" 0 "${2:-50}" "${3:-0.01}" "${@:4}"
