#!/usr/bin/env bash
# Builds the wheel from the last commit as a user's pip would, and tests the package and its plugin in Debian's ParaView.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
"$root/plugin/packages.sh" build pictures test wheel
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export PYTHONDONTWRITEBYTECODE=1 MPLBACKEND=agg

/usr/bin/python3 -m venv python
CMAKE_BUILD_PARALLEL_LEVEL=$(nproc) python/bin/pip wheel -q --no-deps "git+file://$root#subdirectory=plugin"
wheel=$(echo sgbem-*.whl)

python/bin/pip install -q "$wheel"
if ldd python/lib/*/site-packages/sgbem/lib/libsgbem.so | grep -E 'blas|lapack|gfortran|gomp|stdc\+\+' | grep -v "$work"; then
  echo "The wheel needs these libraries of the system." >&2
  exit 1
fi
python/bin/python -m unittest discover -s "$root/testing/package" -p test_solving.py

python/bin/pip install -q "${wheel}[plot,vtk]" distributed netCDF4
python/bin/python -m unittest discover -s "$root/testing/package"

# The other tests of the plugin check the solver, which is the same in both plugins.
"$root/testing/plugin/run.sh" "$(python/bin/sgbem plugin-path)/SGBEMContact.py" test_portable_window test_{paraview,filter} \
  test_{module,inputs,setup,drawings,meshes,grips,progress,released,schema,solids}
