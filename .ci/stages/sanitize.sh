#!/usr/bin/env bash
# The readers' tests and a short run of their fuzzer, under ASan and UBSan.
set -euo pipefail
source .ci/common.sh
configure build-sanitize -DKOLLOID_BUILD_SANITIZED=ON -DCMAKE_CXX_COMPILER=clang++ \
  -DCMAKE_BUILD_TYPE=None
cmake --build build-sanitize --target kolloid_reader_tests readers_fuzzer
build-sanitize/bin/kolloid_reader_tests --gtest_brief=1

say "Fuzzing the readers"
corpus=$(mktemp -d build-sanitize/corpus.XXXXXX)
quietly build-sanitize/bin/readers_fuzzer "$corpus" unit_tests/fuzz/seeds -max_total_time=15 \
  -seed=1 -timeout=20 -artifact_prefix=build-sanitize/
rm -r "$corpus"
