#!/usr/bin/env bash
# clang-tidy, on every source and the headers that it includes.
set -euo pipefail
source .ci/common.sh
configure build
tracked '*.cpp'
python3 .ci/tidy.py build "${files[@]}"
