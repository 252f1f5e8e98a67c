#!/usr/bin/env bash
# Installs the packages that are missing, builds the plugin into build/, and prints the plugin's path.
# Arguments go to CMake, such as -DSGBEM_TESTS=ON or -DParaView_DIR=...
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

"$root/plugin/packages.sh" build

# With ccache, checkouts share their compiled files.
if command -v ccache >/dev/null; then
  export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$root
fi

{
  if [[ $# -gt 0 || ! -f $root/build/build.ninja ]]; then
    cmake -S "$root" -B "$root/build" -G Ninja -Wno-dev --log-level=WARNING "$@"
  fi
  cmake --build "$root/build" --parallel "$(nproc)"
} >&2
find "$root/build/lib"* -name SGBEMContact.so -print -quit
