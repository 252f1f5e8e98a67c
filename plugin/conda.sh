#!/usr/bin/env bash
# Creates an environment of conda-forge's packages in the user's cache, unless it exists, and prints its folder.
# Usage: plugin/conda.sh NAME [ARGUMENTS OF MICROMAMBA]...
set -euo pipefail
folder=${XDG_CACHE_HOME:-$HOME/.cache}/sgbem/$1
shift

if [[ $(cat "$folder/arguments" 2>/dev/null) != "$*" ]]; then
  if ! command -v micromamba >/dev/null; then
    echo "This needs packages of conda-forge. Install the program micromamba, and put it on PATH." >&2
    exit 1
  fi
  rm -rf "$folder"
  micromamba create --quiet --yes --prefix "$folder" --channel conda-forge "$@" >&2
  echo "$*" >"$folder/arguments"
fi
echo "$folder"
