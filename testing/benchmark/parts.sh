#!/usr/bin/env bash
# Compares the random machine parts with GetFEM's stored values: testing/benchmark/parts.sh [tolerance]
# With the argument "regenerate", it computes those values again, which is needed after a change to the generator.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$here/../..

"$root/plugin/packages.sh" build test
"$root/plugin/build.sh" -DSGBEM_TESTS=ON >/dev/null
export OMP_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1
if [[ ${1:-} == regenerate ]]; then
  "$root/plugin/packages.sh" benchmark
  "$root/build/testing/random_parts" 0 100 | /usr/bin/python3 "$here/getfem_parts.py" >"$root/build/getfem_parts.txt"
  mv "$root/build/getfem_parts.txt" "$here/getfem_parts.txt"
else
  "$root/build/testing/random_parts" 0 100 "${1:-0.005}" "$here/getfem_parts.txt"
fi
