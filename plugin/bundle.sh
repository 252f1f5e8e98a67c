#!/usr/bin/env bash
# Builds a wheel and a .zip of the portable plugin, and prints their paths. It runs on Debian for x86-64, and the Linux
# bundles need micromamba. Usage: plugin/bundle.sh [linux-x86_64 | linux-aarch64 | windows-x86_64]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
platform=${1:-linux-x86_64}
work=$root/build/bundle/$platform

"$root/plugin/packages.sh" wheel
case $platform in
  linux-x86_64 | linux-aarch64)
    # conda-forge's compilers link against glibc 2.17, so the library loads on any Linux since 2014.
    machine=${platform#linux-}
    tools=$("$root/plugin/conda.sh" "$platform" "gxx_linux-${machine#x86_}=14" "sysroot_linux-${machine#x86_}=2.17")
    compiler=$tools/bin/$machine-conda-linux-gnu system=Linux tag=manylinux2014_$machine
    ;;
  windows-x86_64)
    "$root/plugin/packages.sh" windows
    compiler=x86_64-w64-mingw32 suffix=-posix system=Windows tag=win_amd64
    ;;
  *)
    echo "There is no platform \"$platform\". Name linux-x86_64, linux-aarch64 or windows-x86_64." >&2
    exit 2
    ;;
esac

{
  # The target's build requirements stay in one place, so that a second build compiles only what has changed.
  [[ -d $work/python ]] || /usr/bin/python3 -m venv "$work/python"
  python=$work/python/bin/python
  requirements=$work/requirements.txt
  "$python" -c "import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)['build-system']['requires'], sep='\n')" \
    <"$root/plugin/pyproject.toml" >"$requirements.new"
  if ! cmp -s "$requirements.new" "$requirements"; then
    rm -rf "$work/target"
    "$python" -m pip install -q --platform "$tag" --only-binary :all: --target "$work/target" -r "$requirements.new"
    mv "$requirements.new" "$requirements"
  fi

  rm -rf "$work/wheel" "$work/zip"
  CC=$compiler-gcc${suffix:-} CXX=$compiler-g++${suffix:-} PYTHONPATH=$work/target _PYTHON_HOST_PLATFORM=$tag \
    CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$root CMAKE_BUILD_PARALLEL_LEVEL=$(nproc) \
    SKBUILD_BUILD_DIR=$work/cmake CMAKE_ARGS="-DCMAKE_SYSTEM_NAME=$system -DCMAKE_PREFIX_PATH=$work/target" \
    "$python" -m pip wheel -q --no-build-isolation --no-deps --wheel-dir "$work/wheel" "$root/plugin"

  wheel=$(echo "$work"/wheel/*.whl)
  version=$(basename "$wheel" | cut -d- -f2)
  folder=$work/zip/SGBEMContact
  mkdir -p "$folder"
  unzip -q "$wheel" 'sgbem/*' -d "$folder"
  cp -r "$folder/sgbem/loader/SGBEMContact.py" "$root/README.md" "$root/docs" "$folder"
  mkdir "$folder/data"
  cp "$root"/data/*.{vtp,dxf} "$folder/data"
  archive=$work/zip/sgbem-contact-$version-$platform.zip
  (cd "$work/zip" && zip -qr "$archive" SGBEMContact)
} >&2
printf '%s\n' "$wheel" "$archive"
