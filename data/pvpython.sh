#!/usr/bin/env bash
# Builds the plugin if need be, and runs a script in pvpython with the plugin loaded and the examples importable.
# Pictures go to a virtual display, so none is needed.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

"$root/plugin/packages.sh" build pictures
plugin=$("$root/plugin/build.sh")
export PV_PLUGIN_PATH=${plugin%/*} PYTHONPATH=$root/data:$root/build/python${PYTHONPATH:+:$PYTHONPATH} PYTHONDONTWRITEBYTECODE=1
exec xvfb-run -a -s "-screen 0 1600x1200x24 -noreset" pvpython --disable-registry "$@"
