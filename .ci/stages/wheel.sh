#!/usr/bin/env bash
# A wheel, and pip's install from git, each in a new environment outside the checkout.
set -euo pipefail
source .ci/common.sh

configure build
cmake --build build --target kolloid_driver
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CMAKE_ARGS=-DKOLLOID_WARNINGS_AS_ERRORS=ON
bijel=("$checkout/configs/bijel.yaml" --set 'domain.size=[40, 40, 40]' --set run.steps=20)
quietly build/bin/kolloid run "${bijel[@]}" --output "$scratch/expected"

# try NAME REQUIREMENT
try() {
  local bin=$scratch/$1/bin
  quietly python3 -m venv "$scratch/$1"
  quietly "$bin/pip" install "$2"
  (
    cd "$scratch"
    quietly "$bin/kolloid" run "${bijel[@]}" --output "out-$1"
    quietly mpiexec -n 2 "$bin/python" "$checkout/.ci/same_numbers.py" expected "out-$1"
  )
}

say "Building a wheel"
quietly python3 -m venv "$scratch/builder"
quietly "$scratch/builder/bin/pip" wheel --no-deps --wheel-dir "$scratch" .
try wheel "$scratch"/kolloid-*.whl

say "Installing the last commit through git"
# pip clones into a folder of its own choice, where the compiler's cache still has to find its work.
printf '#!/bin/sh\nCCACHE_BASEDIR=%s exec ccache "$@"\n' "\$(dirname \"\$PWD\")" >"$scratch/launcher"
chmod +x "$scratch/launcher"
CMAKE_CXX_COMPILER_LAUNCHER=$scratch/launcher try git "git+file://$checkout"
