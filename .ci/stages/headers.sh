#!/usr/bin/env bash
# Each header compiles alone.
set -euo pipefail
source .ci/common.sh
configure build
tracked '*.hpp'
python3 .ci/headers_alone.py build "${files[@]}"
