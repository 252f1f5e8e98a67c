#!/usr/bin/env bash
# Solves generated solid models, and audits them, rotates them, or compares them with plane ones.
# Usage: testing/random/solids.sh audit|rotated|swept [count]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

"$root/plugin/packages.sh" build test
"$root/plugin/build.sh" -DSGBEM_TESTS=ON >/dev/null
OMP_NUM_THREADS=1 "$root/build/testing/random_solids" "${1:-}" 0 "${2:-1000}"
