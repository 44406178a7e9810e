"""Random cases that combine features. `--seeds 100:400` draws others than CI's."""

import numpy as np
from cases import changed
from random_cases import Draw
from runs import assert_same_bits, error_of, snapshot, stats_without_speed


def pytest_generate_tests(metafunc):
    first, _, end = metafunc.config.getoption("seeds").rpartition(":")
    metafunc.parametrize("seed", range(int(first or 0), int(end)))


def agreed_run(kolloid, case, *flags, ranks, output):
    """`run`, or None if it refuses the case just as `check` does."""
    result = kolloid.run(case, *flags, ranks=ranks, output=output, status=None)
    check = kolloid("check", kolloid.folder / "input.yaml", "--ranks", ranks, status=None)
    assert result.returncode == check.returncode and check.returncode in (0, 2), result.stderr
    if check.returncode == 0:
        return result
    assert error_of(result).splitlines()[0] == error_of(check).splitlines()[0]
    return None


def test_ranks_restarts_and_conservation(kolloid, seed):
    draw = Draw(seed, kolloid.folder)
    intervals = {"stats_every": 1, "snapshot_every": 1000, "checkpoint_every": 1000}
    case = draw.case | {"output": draw.case["output"] | intervals}
    whole = agreed_run(kolloid, case, ranks=1, output="whole")
    if whole is None:
        return

    stats = {name: np.array(column) for name, column in kolloid.stats("whole").items()}
    # A random walk of the rounding of each site's values, and the fixed point of the sums.
    round_off = np.prod(case["domain"]["size"]) * (1e-7 if case["precision"] == "single" else 1e-11)
    masses = ["mass", "mass_red", "mass_blue"] if draw.keeps_colours else ["mass"]
    for name in masses if draw.keeps_mass else ():
        assert np.ptp(stats.get(name, 0)) < round_off, name
    for axis in "xyz" if draw.keeps_momentum else "":
        assert np.ptp(stats[f"momentum_{axis}"]) < round_off, axis

    # The first part on several ranks, or on one if the box is too thin for them.
    first = changed(case, {"run.steps": draw.chance.randrange(1, draw.steps)})
    if not agreed_run(kolloid, first, ranks=draw.one_of(2, 2, 3), output="first"):
        kolloid.run(first, output="first")
    flags, output = draw.one_of((["--restart"], "first"), (["--from", "first"], "second"))
    out = kolloid.run(case, *flags, output=output, threads=2).out
    assert_same_bits(whole.out / "checkpoint.h5", out / "checkpoint.h5")
    assert_same_bits(snapshot(whole.out, draw.steps), snapshot(out, draw.steps))
    rows = stats_without_speed(out)[1:]
    assert rows == stats_without_speed(whole.out)[-len(rows) :]
