#!/usr/bin/env bash
# What a new user types, with warnings as errors.
set -euo pipefail
source .ci/common.sh
./quickstart test "${ci_options[@]}"
