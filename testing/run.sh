#!/usr/bin/env bash
# Builds everything and runs the GoogleTest and pvpython tests. Arguments go to CTest, such as -R plugin.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

"$root/plugin/packages.sh" build pictures test
"$root/plugin/build.sh" -DSGBEM_TESTS=ON >/dev/null
# One job more than cores, because the test of the window mostly waits.
ctest --test-dir "$root/build" --parallel "$(($(nproc) + 1))" --output-on-failure --no-tests=error "$@"
