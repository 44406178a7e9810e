"""The benchmarks' measure of memory."""

import subprocess
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "perf_tests"))
from measure import peak_bytes

MEGABYTE = 10**6


def test_a_commands_peak_is_its_own_however_large_the_caller():
    _held = b"x" * (300 * MEGABYTE)
    peak = peak_bytes([sys.executable, "-c", f"b'x' * {100 * MEGABYTE}"])
    assert 100 * MEGABYTE < peak < 130 * MEGABYTE


def test_a_command_that_fails_has_no_peak():
    with pytest.raises(subprocess.CalledProcessError):
        peak_bytes([sys.executable, "-c", "raise SystemExit(3)"])
