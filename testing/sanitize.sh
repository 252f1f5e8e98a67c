#!/usr/bin/env bash
# Runs the solver's tests and random models of every family under the address and undefined-behaviour sanitizers, with
# the assertions of Eigen and of the standard library. With the default count, it takes about half an hour on two cores.
# Usage: testing/sanitize.sh [seeds per family [first seed]]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
folder=$root/build/sanitize
count=${1:-32}
first=${2:-0}
if [[ $# -gt 2 || ! $count =~ ^[1-9][0-9]*$ || ! $first =~ ^(0|[1-9][0-9]*)$ ]]; then
  echo "Usage: testing/sanitize.sh [seeds per family [first seed]]" >&2
  exit 2
fi

"$root/plugin/packages.sh" build test
flags="-O1 -g1 -D_GLIBCXX_ASSERTIONS -fsanitize=address,undefined -fno-sanitize-recover=all"
# The build type None leaves NDEBUG undefined.
cmake -S "$root" -B "$folder" -G Ninja --log-level=WARNING -DSGBEM_PLUGIN=OFF -DSGBEM_TESTS=ON \
  -DCMAKE_C_COMPILER=gcc -DCMAKE_CXX_COMPILER=g++ -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="$flags" -DCMAKE_CXX_FLAGS="$flags"
cmake --build "$folder" --parallel "$(nproc)"

# Prints the arguments of random_family, one line for each run. A run has one seed, so that a crash identifies its model.
list_runs() {
  for ((seed = first; seed < first + count; ++seed)); do
    for family in travel loaded bonds revolved plain; do
      echo "$family $seed 1"
      echo "$family $seed 1 tolerance"
      if ((seed % 8 == 0)); then echo "$family $seed 1 large"; fi
      if ((seed % 8 == 4)); then echo "$family $seed 1 large tolerance"; fi
    done
  done
}

# shellcheck disable=SC2317  # called through xargs
run_quietly() {
  local output
  output=$("$@" 2>&1) && return
  printf 'FAILED: %s\n%s\n' "$*" "$output"
  return 1
}

export -f run_quietly
export OMP_NUM_THREADS=1 UBSAN_OPTIONS=print_stacktrace=1 ASAN_OPTIONS=handle_abort=1
status=0
ctest --test-dir "$folder" --parallel "$(nproc)" --output-on-failure --no-tests=error -E '^random_' || status=1
list_runs | xargs -L 1 -P "$(nproc)" bash -c 'run_quietly "$@"' _ "$folder/testing/random_family" || status=1
echo "Ran $(list_runs | wc -l) random models."
exit "$status"
