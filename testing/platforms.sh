#!/usr/bin/env bash
# Builds the bundles, and tests them in ParaView 5.11 and 6.0.1, under Wine and under QEMU. It also builds and tests the
# compiled plugin for 6.0.1. It needs micromamba. Usage: testing/platforms.sh [bundle | compiled | windows | aarch64]...
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
"$root/plugin/packages.sh" build pictures test wheel emulators
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export PYTHONDONTWRITEBYTECODE=1 MPLBACKEND=agg

# Prints the plugin's tests, except those that match the arguments. test_package is about Debian's package.
plugin_tests() { basename -s .py "$root"/testing/plugin/test_*.py | grep -vxE "test_package|$1"; }

# Builds a platform's wheel, and installs it with the further packages into a folder of that name.
install_wheel() {
  local platform=$1 tag=$2 wheel
  shift 2
  wheel=$("$root/plugin/bundle.sh" "$platform" | head -n 1)
  [[ -d python ]] || /usr/bin/python3 -m venv python
  python/bin/pip install -q --platform "$tag" --python-version 3.11 --only-binary :all: --target "$platform" "$wheel" "$@"
}

save_punch() {
  [[ ! -f punch.npz ]] || return 0
  install_wheel linux-x86_64 manylinux2014_x86_64
  PYTHONPATH=linux-x86_64 python/bin/python "$root/testing/package/punch.py" save punch.npz
}

bundle() {
  local tests
  mapfile -t tests < <(plugin_tests test_window)
  unzip -q "$("$root/plugin/bundle.sh" linux-x86_64 | tail -n 1)"
  for programs in /usr/bin "$("$root/testing/paraview6.sh")/bin"; do
    PATH=$programs:$PATH "$root/testing/plugin/run.sh" "$work/SGBEMContact/SGBEMContact.py" "${tests[@]}"
  done
}

compiled() {
  local tests paraview build=$root/build/paraview-6
  mapfile -t tests < <(plugin_tests test_portable_window)
  paraview=$("$root/testing/paraview6.sh")
  CC=$paraview/bin/x86_64-conda-linux-gnu-gcc CXX=$paraview/bin/x86_64-conda-linux-gnu-g++ CMAKE_CXX_COMPILER_LAUNCHER=ccache \
    cmake -S "$root" -B "$build" -G Ninja -Wno-dev --log-level=WARNING -DCMAKE_PREFIX_PATH="$paraview"
  cmake --build "$build" --parallel "$(nproc)" --target SGBEMContact
  SGBEM_BUILD=$build PATH=$paraview/bin:$PATH "$root/testing/plugin/run.sh" \
    "$(find "$build/lib"* -name SGBEMContact.so)" "${tests[@]}"
}

windows() {
  local python
  python=$("$root/plugin/conda.sh" python-windows --platform win-64 python=3.11)/python.exe
  save_punch
  install_wheel windows-x86_64 win_amd64 "numpy<2" matplotlib
  (
    export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES="ucrtbase=n,b" PYTHONPATH=Z:$work/windows-x86_64
    trap 'wineserver --kill || true' EXIT
    wine "$python" "$root/testing/package/punch.py" compare punch.npz 2>&1 </dev/null | cat
    timeout 900 wine "$python" -m unittest discover -s "$root/testing/package" 2>&1 </dev/null | cat
  )
}

aarch64() {
  local python
  python=$("$root/plugin/conda.sh" python-aarch64 --platform linux-aarch64 python=3.11)/bin/python
  save_punch
  install_wheel linux-aarch64 manylinux2014_aarch64
  PYTHONPATH=linux-aarch64 qemu-aarch64 -L /usr/aarch64-linux-gnu "$python" "$root/testing/package/punch.py" compare punch.npz
}

[[ $# -gt 0 ]] || set -- bundle compiled windows aarch64
for part in "$@"; do
  case $part in
    bundle | compiled | windows | aarch64) "$part" ;;
    *) echo "There is no part \"$part\". Name bundle, compiled, windows or aarch64." >&2 && exit 2 ;;
  esac
done
