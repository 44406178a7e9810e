#!/usr/bin/env bash
# Each header compiles alone.
set -euo pipefail
source .ci/common.sh
configure build
tracked '*.hpp' ':!*/moments/march.hpp' # that one is for a GPU's compiler alone
python3 .ci/headers_alone.py build "${files[@]}"
