#!/usr/bin/env bash
# Times the Linux wheel beside the native build. It needs micromamba. Usage: testing/benchmark/portable.sh [MODEL]...
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$root/plugin/build.sh" >/dev/null
wheel=$("$root/plugin/bundle.sh" linux-x86_64 | head -n 1)
/usr/bin/python3 -m venv "$work"
"$work/bin/pip" install -q "$wheel"
PYTHONPATH=$root/data PYTHONDONTWRITEBYTECODE=1 "$work/bin/python" "$root/testing/benchmark/portable.py" \
  "$(find "$root/build/solver" -name libsgbem.so)" "$@"
