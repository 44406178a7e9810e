#!/usr/bin/env bash
# Format, linters, types and the direction of includes.
set -euo pipefail
source .ci/common.sh
python_environment linters .ci/requirements.txt

tracked '*.cpp' '*.hpp'
clang-format --dry-run --Werror "${files[@]}"

tracked '*.sh' quickstart .ci/run perf_tests/run
shellcheck "${files[@]}"

tracked '*.py' '*.pyi'
"$venv/bin/ruff" format --check "${files[@]}"
"$venv/bin/ruff" check "${files[@]}"

tracked '*.py' '*.pyi' ':!:unit_tests'
"$venv/bin/mypy" "${files[@]}"

python3 .ci/include_direction.py
