# shellcheck shell=bash
# What quickstart, the benchmarks' script and CI share. Sourced from the top of the checkout.

# What is built here serves every clone.
cache=${KOLLOID_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/kolloid}
cache=$(realpath -m "$cache")

# A compiler takes up to 2 GB on a file of kernels.
if [[ -z ${CMAKE_BUILD_PARALLEL_LEVEL-} ]]; then
  CMAKE_BUILD_PARALLEL_LEVEL=$(awk -v cores="$(nproc)" '/^MemAvailable/ {
    fit = int($2 / 2e6); print (fit < 1 ? 1 : fit < cores ? fit : cores) }' /proc/meminfo)
  export CMAKE_BUILD_PARALLEL_LEVEL
fi

say() { printf '==> %s\n' "$*"; }

die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) && return
  printf '%s\n' "$output" >&2
  die "this failed: $*"
}

# once FOLDER COMMAND...: runs COMMAND to fill FOLDER, unless an earlier call got to the end.
once() {
  local folder=$1
  shift
  [[ -e $folder/.complete ]] && return
  mkdir -p "$(dirname "$folder")" || die "cannot write in $cache. Set KOLLOID_CACHE to a folder."
  (
    flock 9
    [[ -e $folder/.complete ]] && exit
    rm -rf "$folder"
    mkdir "$folder"
    "$@"
    touch "$folder/.complete"
  ) 9>"$folder.lock"
}

# python_environment NAME REQUIREMENTS: sets $venv to a virtual environment that holds them.
python_environment() {
  venv=$cache/$1-$(cksum <"$2" | cut -d ' ' -f 1)
  once "$venv" fill_python_environment "$2"
}

fill_python_environment() {
  say "Installing with pip, into $venv: $(grep -v '^#' "$1" | xargs)"
  quietly python3 -m venv "$venv"
  quietly "$venv/bin/pip" install --requirement "$1"
}
