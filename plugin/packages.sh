#!/usr/bin/env bash
# Installs the Debian packages that are missing for the given uses: build, pictures, test, lint, benchmark, fuzz,
# wheel, windows, emulators.
set -euo pipefail

declare -A needs=(
  # From libopenmpi-dev on, these are what ParaView's CMake package looks for without depending on it.
  [build]="g++ cmake ninja-build ccache paraview paraview-dev python3-paraview python3-dev python3-numpy libeigen3-dev
    libopenblas-dev liblapacke-dev libopenmpi-dev libutfcpp-dev libdouble-conversion-dev liblz4-dev liblzma-dev libexpat1-dev
    zlib1g-dev qtbase5-dev qttools5-dev qttools5-dev-tools qtxmlpatterns5-dev-tools libqt5sql5-sqlite libqt5svg5
    libqt5opengl5-dev libglew-dev libfreetype-dev libpng-dev libjpeg-dev"
  [pictures]="xvfb xauth libgl1-mesa-dri python3-pil python3-matplotlib"
  [test]="libgtest-dev gmsh python3-meshio python3-ezdxf python3-netcdf4 openmpi-bin xdotool git dpkg-dev file locales"
  [lint]="clang-tidy clang-format libomp-dev flake8 mypy shellcheck git"
  [benchmark]="python3-getfem python3-gmsh gmsh calculix-ccx"
  [wheel]="g++ cmake ninja-build ccache python3-venv git zip unzip"
  [windows]="g++-mingw-w64-x86-64-posix"
  [emulators]="wine wine64 qemu-user libc6-arm64-cross libstdc++6-arm64-cross"
  [fuzz]="clang libclang-rt-14-dev libomp-dev"
)

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian, so no packages are installed. docs/installing.md lists what is needed." >&2
  exit 0
fi

missing=()
for use in "$@"; do
  for package in ${needs[$use]}; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
done
[[ ${#missing[@]} -gt 0 ]] || exit 0

echo "Installing missing packages: ${missing[*]}" >&2
as_root=()
[[ $EUID -eq 0 ]] || as_root=(sudo)
"${as_root[@]}" apt-get update -qq >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
