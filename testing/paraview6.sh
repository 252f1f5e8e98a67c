#!/usr/bin/env bash
# Installs conda-forge's ParaView 6.0.1, with a compiler and what the tests import, and prints its folder.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

folder=$("$root/plugin/conda.sh" paraview-6.0.1 python=3.13 pip numpy matplotlib-base qt6-main=6.10 libprotobuf=6.31.1 \
  libzip libharu=2.4.5 libcurl fmt=12 hdf5=1.14.6 libnetcdf=4.9.3 jsoncpp=1.9.6 proj=9.7 pugixml=1.15 gl2ps libtheora \
  libogg lz4-c double-conversion loguru cli11 utfcpp nlohmann_json libglu xorg-libxcursor tbb-devel ffmpeg=8 \
  libboost-headers libgl-devel libegl-devel libopengl-devel liblzma-devel libxml2-devel libxslt zlib xorg-xorgproto \
  expat freetype eigen=3.4 gxx_linux-64=14 sysroot_linux-64=2.17 'openblas=*=*pthreads*')

if [[ ! -x $folder/bin/pvpython ]]; then
  "$folder/bin/python" -m pip install -q ezdxf meshio netCDF4
  # These builds are installed without their remaining dependencies, such as MPI's and GDAL's, which not every mirror has.
  channel=$(micromamba info --json |
    "$folder/bin/python" -c "import json, sys; print(json.load(sys.stdin)['channels'][0])")
  echo @EXPLICIT >"$folder/builds.txt"
  for build in vtk-base-9.5.2-py313h0134e64_2 vtk-io-ffmpeg-9.5.2-h0227780_0 paraview-6.0.1-py313h2dafebf_5; do
    echo "$channel/$build.conda" >>"$folder/builds.txt"
  done
  micromamba install --quiet --yes --prefix "$folder" --file "$folder/builds.txt"
fi >&2
echo "$folder"
