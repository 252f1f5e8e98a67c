#!/usr/bin/env bash
# Times the solids beside CalculiX.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

"$root/plugin/packages.sh" build benchmark
"$root/plugin/build.sh" >/dev/null
export SGBEM_LIBRARY=$root/build/solver/libsgbem.so PYTHONPATH=$root/plugin:$root/testing/verification
exec /usr/bin/python3 -B "$root/testing/benchmark/solids.py"
