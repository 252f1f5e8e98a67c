#!/usr/bin/env bash
# Solves and audits generated models of one family. The last words are explained in random_family.cpp.
# Usage: testing/random/family.sh travel|bonds|revolved|loaded|thick|plain [count [large|many] [tolerance]]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

"$root/plugin/packages.sh" build test
"$root/plugin/build.sh" -DSGBEM_TESTS=ON >/dev/null
OMP_NUM_THREADS=1 "$root/build/testing/random_family" "${1:-}" 0 "${2:-2000}" "${@:3}"
